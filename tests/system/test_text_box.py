"""TextBox. Its lines are compared with FillText's, broken where Pango or the font's metrics say."""
import json
import subprocess

import numpy as np
import pytest
from fontTools.ttLib import TTFont

from harness import ACK, SANS, binary_frames, frames, nak
from test_shaping import FONTS, install_fonts, load

SIZE = 20
X, Y = 30, 10
SCREEN = "--size", "400x300", "--colors", "full"
FONT = TTFont(SANS)
ALARM = ("The compressor's high-pressure switch (PS-2) opened at 12:45, with 3.5 bar in the "
         "circuit. Is the fan/pump running? Call service!")


def width_of(text):
    glyphs = FONT.getBestCmap()
    return sum(FONT["hmtx"][glyphs[ord(c)]][0] for c in text) * SIZE / FONT["head"].unitsPerEm


def ascent_and_pitch(font):
    lines, scale = font["hhea"], SIZE / font["head"].unitsPerEm
    return (round(lines.ascent * scale),
            round((lines.ascent - lines.descent + lines.lineGap) * scale))


ASCENT, PITCH = ascent_and_pitch(FONT)


@pytest.fixture
def draw(replay):
    def run(*commands, density=1):
        result = replay(frames(f"FontSize {SIZE}", *commands), *SCREEN, "--density", density)
        assert result.replies == ACK * (1 + len(commands)) and not result.log, result.log
        return result.picture
    return run


def box(text, width, height=280, place=""):
    return f'TextBox {X} {Y} {width} {height} "{text}" {place}'.replace("\n", "\u2028")


def rows(lines, x=X, top=Y, font=FONT):
    ascent, pitch = ascent_and_pitch(font)
    return [f'FillText {x} {top + ascent + n * pitch} "{line}"' for n, line in enumerate(lines)]


def agree(picture, expected, width, height=280):
    """Within the box; the hook of a j may reach out of it."""
    inside = np.s_[Y:Y + height, X:X + width]
    return picture[inside].any() and np.array_equal(picture[inside], expected[inside])


@pytest.fixture(scope="module")
def pangos_lines(tmp_path_factory):
    folder = tmp_path_factory.mktemp("pango")
    environment = install_fonts(folder, *FONTS.values())

    def lines(face, text, width, fineness=16):
        subprocess.run(
            ["pango-view", "-q", "--pixels", "--dpi=72", f"--font={face} {SIZE * fineness}",
             "--hinting=none", "--hint-metrics=off", "--subpixel-positions", "--language=en",
             f"--width={width * fineness}", "--wrap=word", f"--serialize-to={folder}/a.json",
             "/dev/stdin"], input=text.encode(), env=environment, check=True)
        layout = json.loads((folder / "a.json").read_text())
        return [text.encode()[line["start-index"]:][:line["length"]].decode().rstrip()
                for line in layout["output"]["lines"]]
    return lines


@pytest.mark.parametrize("face, text, mark", [
    ("Liberation Sans", ALARM, ""),
    ("DejaVu Sans", "הלחץ במיכל Tank 12 (left) גבוה מדי, pump P-3 נעצרה! נא לבדוק valve.",
     "\u200f"),
    ("DejaVu Sans", "Tank: מיכל מספר שלוש מלא, خزان رقم ١٢ ok.", "\u200e"),
    ("DejaVu Sans", "ارتفع الضغط في الخزان إلى 12 بار، لا تفتح الصمام قبل أن يبرد.", "\u200f")],
    ids=["latin", "hebrew", "latin first", "arabic"])
@pytest.mark.parametrize("width", [131, 222])
def test_shaped_lines_end_where_pangos_do_and_keep_their_direction(draw, card, pangos_lines, face,
                                                                   text, mark, width):
    lines = pangos_lines(face, text, width)
    start = load(card, face), "EnableShaping"
    expected = draw(*start, *rows([mark + line for line in lines], font=TTFont(FONTS[face])))
    assert len(lines) > 1 and agree(draw(*start, box(text, width)), expected, width)


@pytest.mark.parametrize("text, widest, lines", [
    ("one two three", "one two", ["one two", "three"]),
    ("one   two", "one", ["one", "two"]),
    ("one\n\n two\u2029x\n \n", "one two", ["one", "", " two", "x"]),
    ("at 12\u00a0bar", "12 bar", ["at", "12 bar"]),
    ("high-pressure", "pressure", ["high-", "pressure"]),
    ("com\u00adpres\u00adsor", "compres-", ["compres-", "sor"]),
    ("com\u00adpres\u00adsor", "compres", ["com-", "pressor"]),
    ("12\u200b3456", "3456", ["12", "3456"]),
    ("1 2345678 9", "234", ["1", "234", "567", "8 9"]),
    ("1q\u0301\u03022", "k", ["1", "q\u0301\u0302", "2"]),
])
@pytest.mark.parametrize("shaping", ["DisableShaping", "EnableShaping"])
def test_where_lines_end(draw, shaping, text, widest, lines):
    width = int(width_of(widest)) + 1
    assert agree(draw(shaping, box(text, width)), draw(shaping, *rows(lines)), width)


def test_a_letter_keeps_a_vowel_that_takes_room(draw, card):
    start, font = (load(card, "Noto Sans Thai"), "EnableShaping"), TTFont(FONTS["Noto Sans Thai"])
    width = 3 * font["hmtx"][font.getBestCmap()[ord("น")]][0] * SIZE // font["head"].unitsPerEm + 1
    assert agree(draw(*start, box("นนนำ", width)), draw(*start, *rows(["นน", "นำ"], font=font)),
                 width)


def test_korean_breaks_between_syllables(draw):
    assert agree(draw(box("압력이 높습니다.", 60)), draw(*rows(["압력이", "높습니", "다."])), 60)


@pytest.mark.parametrize("text, widest, count, lines", [
    ("12 34 56 789", "12 34", 2, ["12 34", "56…"]),
    ("12 34 56 78", "12 34", 2, ["12 34", "56 78"]),
    ("12 3456789", "12 345…", 1, ["12 345…"]),
    ("12\n34", "12 34", 1, ["12…"]),
    ("12\n", "12 34", 1, ["12"]),
    ("12345", "…", 1, ["…"]),
])
def test_an_ellipsis_ends_what_does_not_fit_and_gets_no_note(draw, text, widest, count, lines):
    width, height = int(width_of(widest)) + 1, (count + 1) * PITCH - 1
    assert np.array_equal(draw(box(text, width, height)), draw(*rows(lines)))


def test_the_ellipsis_of_a_right_to_left_text_is_at_its_left(draw, card):
    start = load(card, "DejaVu Sans"), "EnableShaping"
    expected = draw(*start, *rows(["שלום…"], font=TTFont(FONTS["DejaVu Sans"])))
    assert agree(draw(*start, box("שלום\nעולם", 200, 30)), expected, 200)


@pytest.mark.parametrize("align, place, x, top", [
    ("Left", "Top", 0, 0), ("Center", "middle", 50, (100 - 2 * PITCH) // 2),
    ("Right", "Bottom", 100, 100 - 2 * PITCH)])
@pytest.mark.parametrize("density", [1, 3])
def test_alignment(draw, align, place, x, top, density):
    start = f"TextAlign {align}", "LinearGradient 0 0 FF0000 200 0 00FF00"
    assert np.array_equal(draw(*start, box("Tank 12  overflows", 100, 100, place), density=density),
                          draw(*start, *rows(["Tank 12", "overflows"], X + x, Y + top),
                               density=density))


@pytest.mark.parametrize("place", ["Top", "Bottom"])
def test_a_box_lower_than_a_line_shows_its_middle_and_a_cut_gets_a_note(draw, replay, place):
    assert agree(draw(box("Tag", 99, SIZE, place)), draw(*rows(["Tag"], top=Y - 2)),
                 99, SIZE)
    for width, height in (99, 9), (3, 99), (0, 0):
        result = replay(frames(f"FontSize {SIZE}", box("Wag", width, height, place)))
        assert "the box cuts through letters" in result.log


@pytest.mark.parametrize("mark", ["", "? "])
@pytest.mark.parametrize("density", [1, 2, 3])
def test_no_pixel_leaves_the_box(replay, tmp_path, mark, density):
    boxes = [(10.5, 10.2, 70, 30.7), (100, 10, 30, 40), (150.9, 10, 9.3, 200), (200, 50, 150, 200),
             (-20, 100, 70, 55), (70, 280, 99, 60)]
    (tmp_path / "startup").write_text("FontSize 50\n" + "".join(
        f'{mark}TextBox {x} {y} {width} {height} "jÅW\u0302\u0302\u0302 fj_ Wg j"\n'
        for x, y, width, height in boxes))
    picture = replay(frames("Ping"), *SCREEN, "--density", density,
                     "--startup", tmp_path / "startup").picture.any(axis=2)
    for x, y, width, height in boxes:
        inside = np.s_[int(np.ceil(y * density)):int((y + height) * density),
                       max(0, int(np.ceil(x * density))):int((x + width) * density)]
        assert picture[inside].any()
        picture[inside] = False
    assert not picture.any()


def test_lf_starts_a_line_in_binary_and_in_a_learnt_script(replay, draw, card, tmp_path):
    expected = draw(*rows(["12", "34"]))
    (card / "init.txt").write_text("Protocol Binary")
    numbers = np.array([X, Y, 200, 200], "<i2") * 10
    wire = binary_frames(b"\x1b\xc8\0", b"\x88" + numbers.tobytes() + b"1\r2\r\n34\0")
    script = tmp_path / "startup"
    assert np.array_equal(replay(wire, *SCREEN, "--learn", "--startup", script).picture, expected)
    assert f'? TextBox {X} {Y} 200 200 "12\u202834"\n' in script.read_text()


@pytest.mark.parametrize("commands, status, cause", [
    (["TextBox 0 0 -1 9 a"], 3, "TextBox: width: -1 is negative"),
    (["TextBox 0 0 99 99 Two words"], 3, "Top|Middle|Bottom: 'words' is not one of these"),
    (["EnableShaping", box("a " * 1025, 99)], 5, "2048 characters for shaping"),
    (["EnableShaping", box("a\n" * 15000, 99, 1e9)], 5, "over the work limit"),
])
def test_refusals(replay, commands, status, cause):
    result = replay(frames(*commands))
    assert result.replies.endswith(nak(status)) and cause in result.log
    assert not result.picture.any()


def test_what_comes_after_the_ellipsis_costs_nothing(draw):
    assert np.array_equal(draw(box("1" * 60000, 99)), draw(box("1" * 200, 99)))
    assert np.array_equal(draw("EnableShaping", box("a\n" * 15000, 99)), draw(box("a\n" * 20, 99)))
