"""The manual's links and anchors, in the source and as the package installs it."""
import pytest

from documents import anchors, dead_links, links, pages
from harness import SOURCE
from vm.debian import sh

# Earlier releases installed these directly in docs/.
OLD_PAGES = """architecture backpacks check density extensions hd44780 hosts late-boot limits
    m-display misung network performance raspberry-pi resume running startup status testing
    workbench""".split()


def test_dead_links_are_found(tmp_path):
    (tmp_path / "docs/x").mkdir(parents=True)
    (tmp_path / "docs/x/a.md").write_text("## The `--b`, c\n\n[up](../../README.md) ![no](d.png)")
    (tmp_path / "README.md").write_text("[right](docs/x/a.md#the---b-c) [wrong](docs/x/a.md#b)")
    assert dead_links(tmp_path) == ["README.md: docs/x/a.md#b", "a.md: d.png"]


def test_in_the_source():
    assert dead_links(SOURCE) == []


def test_the_readme_leads_to_every_page():
    linked = {SOURCE / link.partition("#")[0] for link in links(SOURCE / "README.md")}
    assert set(pages(SOURCE)) - linked == {SOURCE / "README.md"}


@pytest.mark.slow
def test_in_the_package(package, tmp_path):
    sh("dpkg", "-x", package, tmp_path)
    manual = tmp_path / "usr/share/doc/mdisplayd"
    for page in pages(SOURCE):
        assert (manual / page.relative_to(SOURCE)).read_text() == page.read_text()
    for name in OLD_PAGES:
        [moved] = SOURCE.glob(f"docs/*/{name}.md")
        assert anchors(manual / f"docs/{name}.md") == anchors(moved)
    assert dead_links(manual) == []
