"""The manual's links and anchors, in the source and as the package installs it."""
import pytest

from documents import dead_links, pages
from harness import SOURCE
from vm.debian import sh


def test_dead_links_are_found(tmp_path):
    (tmp_path / "docs/x").mkdir(parents=True)
    (tmp_path / "docs/x/a.md").write_text("## The `--b`, c\n\n[up](../../README.md) ![no](d.png)")
    (tmp_path / "README.md").write_text("[right](docs/x/a.md#the---b-c) [wrong](docs/x/a.md#b)")
    assert dead_links(tmp_path) == ["README.md: docs/x/a.md#b", "a.md: d.png"]


def test_in_the_source():
    assert dead_links(SOURCE) == []


@pytest.mark.slow
def test_in_the_package(package, tmp_path):
    sh("dpkg", "-x", package, tmp_path)
    manual = tmp_path / "usr/share/doc/mdisplayd"
    assert [page.name for page in pages(manual)] == [page.name for page in pages(SOURCE)]
    assert dead_links(manual) == []
