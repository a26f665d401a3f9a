"""Scripts and init.txt as people save them give the picture of the clean ones, or a cause."""
import numpy as np
import pytest
from PIL import Image

from harness import ACK, frames, nak

INIT = '# 설정\nProtocol UTF-8\nOrientation 90\nBootImage "logo.png"\n'
SCRIPT = ('# 펌프\nColor FFC000\nLineCap Round\nLineWidth 9\nDrawLine 20 200 300.5 400\n'
          'FillText 20 150 "온도  23.5 °C # 1"\n')


def outside_quotes(change):
    return lambda text: '"'.join(part if i % 2 else change(part)
                                 for i, part in enumerate(text.split('"')))


EDITS = {
    "CR LF": lambda text: text.replace("\n", "\r\n"),
    "CR": lambda text: text.replace("\n", "\r"),
    "no last line end": str.rstrip,
    "blank lines": lambda text: "\n" + text.replace("\n", "\n \n\n"),
    "indents and comments": lambda text: text.replace("\n", "  # 주석\n\t"),
    "upper case": outside_quotes(str.upper),
    "lower case": outside_quotes(str.lower),
    "tabs": outside_quotes(lambda part: part.replace(" ", "\t ")),
    "Ctrl-Z at the end": lambda text: text + "\x1a",
}


@pytest.fixture
def show(replay, card):
    Image.new("RGB", (60, 30), "blue").save(card / "logo.png")

    def show_files(save):
        (card / "init.txt").write_bytes(save(INIT))
        (card / "a.txt").write_bytes(save(SCRIPT))
        return replay(frames("RunScript a.txt"), "--model", "mdp043n")
    return show_files


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-be", "cp949"])
def test_the_same_picture(show, encoding):
    clean = show(str.encode).picture
    assert clean.shape == (480, 272, 3) and clean[:30, :60, 2].all() and clean[120:150].any()
    for name, edit in EDITS.items():
        result = show(lambda text: edit(text).encode(encoding))
        assert (result.replies, result.log) == (ACK, ""), name
        assert np.array_equal(result.picture, clean), name


@pytest.mark.parametrize("line, cause", [
    ("FillText 9 50 “Pump”".encode(), "curly quotes"),
    ("FillText 9 50 “Pump”".encode("cp1252"), "encoding"),
    ('FillText 9 50 "Café"'.encode("cp1252"), "encoding"),
    ('FillText 9 50 "Größe"'.encode("cp1252"), "encoding"),
    ('FillText 9 50 "Насос"'.encode("cp1251"), "encoding"),
    (b"DrawLine 0 0 9,5 9", "'9,5' is not a finite number"),
])
def test_or_a_cause(replay, card, line, cause):
    (card / "a.txt").write_bytes(b"Ping\r\n" + line)
    result = replay(frames("RunScript a.txt"))
    assert result.replies == nak(3) and "a.txt:2" in result.log and cause in result.log
