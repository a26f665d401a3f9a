"""The code blocks and links of the manual, as a Markdown reader sees them."""
import re
import textwrap
from urllib.parse import unquote, urlsplit

from markdown_it import MarkdownIt


def pages(root):
    return [root / "README.md", *sorted(root.glob("docs/**/*.md"))]


def tokens(page):
    return MarkdownIt().enable("table").parse(page.read_text())


def code_blocks(root):
    """Pairs of a file's name and a block, from the manual and the examples' heading comments."""
    for page in pages(root):
        for token in tokens(page):
            if token.type in ("code_block", "fence"):
                yield str(page.relative_to(root)), token.content
    for path in sorted(root.glob("examples/**/*")):
        if path.suffix in (".c", ".ino", ".py", ".txt"):
            head = re.match(r'(?:#!.*\n)?(?:"""(?s:.*?)"""|/\*(?s:.*?)\*/|(?:(?:#|//).*\n)*)',
                            path.read_text())[0]
            for block in re.findall(r"(?:^    .*\n)+", re.sub(r"(?m)^(#| \*|//)", "", head), re.M):
                yield str(path.relative_to(root)), textwrap.dedent(block)


def links(page):
    for token in tokens(page):
        for part in token.children or []:
            if part.type in ("link_open", "image"):
                yield part.attrGet("href") or part.attrGet("src")


def anchors(page):
    """As GitHub makes them from the headings."""
    parts = tokens(page)
    return {re.sub(r"[^\w -]", "", title.content.lower()).replace(" ", "-")
            for opening, title in zip(parts, parts[1:]) if opening.type == "heading_open"}


def dead_links(root):
    dead = []
    for page in pages(root):
        for link in map(urlsplit, links(page)):
            target = page.parent / unquote(link.path) if link.path else page
            if not link.scheme and not (target.exists() and (
                    not link.fragment or unquote(link.fragment) in anchors(target))):
                dead.append(f"{page.name}: {link.geturl()}")
    return dead
