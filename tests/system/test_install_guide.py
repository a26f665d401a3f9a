"""The installer's guide is printed and taken to the machine, in English or in Korean."""
import base64
import re

import pytest
from markdown_it import MarkdownIt

from documents import links, tokens
from harness import SOURCE

ENGLISH, KOREAN = SOURCE / "docs/guides/install.md", SOURCE / "docs/guides/install.ko.md"
PRINT_STYLE = """
    body { margin: 0; font: 10pt/1.3 Liberation Sans, NanumGothic; }
    h1, h2, p, ol, ul, table { margin: 0.5em 0; }
    h2 { break-after: avoid; }
    table { border-collapse: collapse; }
    td, th { border: 1px solid #999; padding: 2px 6px; text-align: left; }
    img { max-width: 100%; }"""


def print_on_a4(browser, page, folder):
    from selenium.webdriver.common.print_page_options import PrintOptions
    html = folder / "page.html"
    html.write_text(f'<!doctype html><meta charset="utf-8"><base href="{page.as_uri()}">'
                    f"<style>{PRINT_STYLE}</style>"
                    + MarkdownIt().enable("table").render(page.read_text()))
    browser.get(html.as_uri())
    assert browser.execute_script("return document.images[0].naturalWidth"), "no diagram"
    options = PrintOptions()
    options.page_width, options.page_height = 21, 29.7
    options.margin_top = options.margin_bottom = options.margin_left = options.margin_right = 1.5
    pdf = folder / "page.pdf"
    pdf.write_bytes(base64.b64decode(browser.print_page(options)))
    return pdf


@pytest.mark.slow
@pytest.mark.parametrize("page", [ENGLISH, KOREAN], ids=["en", "ko"])
def test_it_fits_two_pages(browser, tmp_path, page):
    pdf = print_on_a4(browser, page, tmp_path).read_bytes()
    assert len(re.findall(rb"/Type\s*/Page\b", pdf)) == 2


def test_both_languages_have_the_same_steps_settings_and_links():
    def outline(page):
        parts = tokens(page)
        code = {child.content for part in parts for child in part.children or []
                if child.type == "code_inline"}
        others = [link for link in links(page) if not re.search("^#|^install|wiring", link)]
        return [part.type for part in parts], code, others
    assert outline(KOREAN) == outline(ENGLISH)
