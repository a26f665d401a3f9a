"""Every row of both Misung tables, dot for dot."""
import unicodedata

import numpy as np
import pytest
from PIL import Image

from harness import load, rgb, run
from mono import (WHITE_ON_BLACK, Sheet, enlarged, esc, is_stretched, lit, pcf, same, sans, serif,
                  wide)


class Model:
    def __init__(self, name, replay):
        self.name, self.replay = name, replay
        self.quirks = None
        self.is_msmf = name == "msmf320240"
        self.width, self.height = (320, 240) if self.is_msmf else (240, 128)
        self.sheet = Sheet(self.width, self.height)
        self.fill_all = self.shape(7, 0, 0, self.width - 1, self.height - 1)

    def x(self, value):
        return value.to_bytes(2 if self.is_msmf else 1, "big")

    def shape(self, code, x, y, *rest):
        tail = self.x(rest[0]) + bytes(rest[1:]) if 3 <= code <= 8 else bytes(rest)
        return esc("G", code) + self.x(x) + bytes([y]) + tail

    def pick(self, msmf, mm21ce):
        return msmf if self.is_msmf else mm21ce

    def dots(self, wire, log=""):
        result = self.replay(wire, "--model", self.name, *WHITE_ON_BLACK,
                             *(["--quirks", self.quirks] if self.quirks else []))
        assert log in result.log and bool(log) == bool(result.log), result.log
        assert result.replies == b""
        return lit(result.picture)

    def expect(self, wire, *placed, log=""):
        same(self.dots(wire, log), self.sheet.with_(*placed))


@pytest.fixture(params=["msmf320240", "mm21ce"])
def both(request, replay):
    return Model(request.param, replay)


@pytest.fixture
def msmf(replay):
    return Model("msmf320240", replay)


@pytest.fixture
def mm21ce(replay):
    return Model("mm21ce", replay)


def test_ascii(both):
    text = "".join(map(chr, range(32, 127)))
    columns = both.width // 8
    both.expect(text.encode(), *((0, 16 * (at // columns), serif(text[at:at + columns]))
                                 for at in range(0, len(text), columns)))


def test_code_sets(both):
    both.expect(esc("K", 1) + "A한글漢★".encode("johab") + esc("K", 2) + "한글漢★z".encode("euc-kr"),
                (0, 0, serif("A")), (8, 0, wide("한글漢★" * 2)), (136, 0, serif("z")))
    both.expect(esc("E", 1) + "éA≥".encode("cp437"), (0, 0, serif("éA")), (16, 0, sans("≥")))
    symbols = b"\xa1\xa2\xa1\xfe\xa2\xa1\xa2\xc2".decode("euc-kr")
    both.expect(esc("E", 2) + b"\x81\xdd\xde\xffA", (0, 0, wide(symbols)), (64, 0, serif("A")))
    both.expect(b"\xb0\xa2", (0, 0, both.pick(wide("각"), wide("阿", "gb16st", "gb2312"))))


def test_gb2312_with_and_without_its_code(mm21ce):
    mm21ce.expect(esc("K", 2) + esc("J", 1) + b"\xd6\xd0" + esc("K", 2)
                  + esc("J", 0xB0, 0xA2, 0xCE, 0xC4),
                  (0, 0, wide("中阿文", "gb16st", "gb2312")))


def test_typefaces(msmf):
    text = "한".encode("euc-kr")
    msmf.expect(esc("K", 4) + esc("E", 4) + text + esc("K", 3) + esc("E", 3) + text + b"g",
                (0, 0, wide("한", "hanglm16")), (16, 0, wide("한")), (32, 0, serif("g")))


def cells_of(dots):
    return dots.reshape(15, 16, 40, 8).swapaxes(1, 2).reshape(-1, 16, 8)


def test_gothic_latin_is_as_high_as_myeongjo(msmf):
    text = "".join(map(chr, range(33, 127))) + "ÉñΣ"
    cells = dict(zip(text, cells_of(msmf.dots(esc("E", 1) + esc("E", 4) + text.encode("cp437")))))
    assert all(is_stretched(cell, sans(character)) for character, cell in cells.items())
    for capital in "ABCDEFGHIJKLMNOPRSTUVWXYZ0123456789":
        assert np.flatnonzero(cells[capital].any(axis=1)).tolist() == list(range(2, 14)), capital
    assert cells["g"][15].any() and cells["E"].sum(axis=1).tolist().count(1) == 12 - 3


@pytest.mark.parametrize("style, font", [(3, "hanglg16"), (4, "hanglm16")])
def test_every_johab_syllable_has_a_shape_of_its_own(msmf, style, font):
    syllables = "".join(map(chr, range(0xAC00, 0xD7A4)))
    shapes = set()
    for at in range(0, len(syllables), 300):
        page = syllables[at:at + 300]
        dots = msmf.dots(esc("K", 1) + esc("K", style) + page.encode("johab"))
        for syllable, cell in zip(page,
                                  dots.reshape(15, 16, 20, 16).swapaxes(1, 2).reshape(-1, 16, 16)):
            shapes.add(cell.tobytes())
            assert cell.sum() > 12
            if len(syllable.encode("euc-kr")) == 2:
                same(cell, wide(syllable, font))
            elif style == 3:
                same(cell, pcf("18x18ko")(ord(syllable))[1:17, 1:17])
    assert len(shapes) == 11172


def test_all_of_code_page_437_draws(msmf):
    cells = msmf.dots(esc("E", 1) + bytes(range(0x7F, 0xFF))).reshape(15, 16, 40, 8).swapaxes(1, 2)
    cells = cells.reshape(-1, 16, 8)[:128]
    assert len({cell.tobytes() for cell in cells if cell.any()}) == 128
    assert cells[0xDB - 0x7F].all()
    msmf.expect(esc("E", 1, 0x18, 0x19, 0x10, 0x11, 0x1E, 0x1F, 0, 1, 0x0D, 0x1A),
                (0, 0, sans("↑↓►◄▲▼☺")), (0, 16, sans("→")))
    codes = bytes(code for code in range(1, 32) if code not in b"\b\n\r\x1b")
    cells = cells_of(msmf.dots(esc("E", 1) + codes))
    assert len({cell.tobytes() for cell in cells if cell.any()}) == 27


def test_keep_korean_leaves_the_two_byte_set_on(msmf):
    msmf.quirks = "keep-korean"
    msmf.expect(esc("K", 1) + esc("E", 1) + "A한".encode("johab") + esc("E", 2) + b"\x81"
                + esc("E", 1) + "글".encode("johab"), (0, 0, serif("A")), (8, 0, wide("한、글")))


def test_special256_supplies_every_code_that_is_no_control(both, card):
    cells = np.random.default_rng(1).random((256, 16, 16)) < 0.5
    Image.fromarray(~cells.reshape(16, 16, 16, 16).swapaxes(1, 2).reshape(256, 256)).save(
        card / "special256.bmp")
    both.expect(esc("E", 2, 1, 0x1F, 0x41, 0, 0x80, 0xFF, 0x0D, 0x20) + esc("E", 1) + b"A",
                (0, 0, np.hstack(cells[[1, 0x1F, 0x41, 0x80, 0xFF]])), (0, 16, cells[0x20]),
                (16, 16, serif("A")))


def test_inverse_and_underline_belong_to_the_characters_that_follow(both):
    on, off = both.pick((5, 6), (3, 4))
    underlined = serif("D")
    underlined[15] = True
    both.expect(b"A" + esc("P", 2) + b"B" + esc("P", 1) + b"C" + esc("P", on) + b"D"
                + esc("P", off) + b"E",
                (0, 0, serif("ABCDE")), (8, 0, ~serif("B")), (24, 0, underlined))


@pytest.mark.parametrize("offset, across, down", [(0, 2, 2), (1, 2, 1), (2, 1, 2)])
def test_double_sizes(both, offset, across, down):
    first = both.pick(7, 5)
    both.expect(esc("K", 2) + esc("P", first + offset) + "A가\rB".encode("euc-kr")
                + esc("P", first + 3) + b"C",
                (0, 0, enlarged(np.hstack([serif("A"), wide("가")]), across, down)),
                (0, 16 * down, enlarged(serif("B"), across, down)),
                (8 * across, 16 * down, serif("C")))


def test_new_lines_backspace_and_wrapping(both):
    last_column, last_row = both.width // 8 - 1, both.height // 16 - 1
    both.expect(b"A\rB\nC\r\nD\0\r\r\nE",
                *((0, 16 * row, serif(letter)) for row, letter in enumerate("ABCD E")))
    both.expect(esc("K", 2) + "\bAB가\b\bC".encode("euc-kr"), (0, 0, serif("AC")))
    both.expect(b"ABC" + esc("C", 1, 2, 0) + b"\b", (0, 0, serif("A C")))
    both.expect(esc("C", 1, last_column, 0) + b"A\r\nB" + esc("C", 1, last_column, last_row)
                + b"CD",
                (8 * last_column, 0, serif("A")), (0, 16, serif("B")),
                (8 * last_column, 16 * last_row, serif("C")), (0, 0, serif("D")))
    both.expect(esc("K", 2) + esc("C", 1, last_column, 1) + "가".encode("euc-kr"),
                (0, 32, wide("가")))
    both.expect(b"W" + esc("C", 1, 0, 0) + b"." + esc("C", 1, last_column + 1, 0) + b"i",
                (0, 0, serif(".i")), log="off the screen")


def test_the_cursor_can_stand_on_any_dot(mm21ce):
    mm21ce.expect(esc("C", 2, 27, 5) + b"Ab" + esc("C", 2, 100, 120) + b"C",
                  (27, 5, serif("Ab")), (100, 120, serif("C")))


@pytest.mark.parametrize("code, box", [(2, (16, 63, 16, 63)), (3, (16, 63, 23, 63)),
                                       (4, (16, 48, 23, 63))])
def test_cursor_shapes(msmf, code, box):
    wire = esc("C", 1, 2, 3) + b"g" + esc("C", code) + esc("C", 1, 2, 3)
    letter = msmf.sheet.with_((16, 48, serif("g")))
    same(msmf.dots(wire), letter ^ msmf.sheet.box(*box))
    same(msmf.dots(wire + esc("C", 5)), letter)


def test_text_boxes(msmf):
    left, top, right, bottom = 5 * 8 + 3, 3 * 16 + 8, 35 * 8 + 3, 12 * 16 + 8
    frame = msmf.sheet.frame
    inside = esc("C", 1, 6, 4) + b"A"
    letter = msmf.sheet.with_((48, 64, serif("A")))
    same(msmf.dots(inside + esc("R", 1, 5, 3, 35, 12)), frame(left, top, right, bottom) | letter)
    same(msmf.dots(inside + esc("R", 2, 35, 12, 5, 3)), letter
         | frame(left - 1, top - 1, right + 1, bottom + 1)
         | frame(left + 1, top + 1, right - 1, bottom - 1))
    same(msmf.dots(esc("R", 1, 5, 3, 255, 255)), frame(left, top, 999, 999))


def test_layers_combine_and_hide(both):
    both.quirks = both.pick(None, "two-layers")
    show, hide = both.pick((0x0F, 0x10), (0x0D, 0x0E))
    wire = b"AB" + both.shape(7, 4, 4, 30, 8)
    text, graphic = both.sheet.with_((0, 0, serif("AB"))), both.sheet.box(4, 4, 30, 8)
    same(both.dots(wire + esc("P", hide)), graphic)
    same(both.dots(esc("P", hide) + wire + esc("P", show)), text | graphic)
    same(both.dots(wire + esc("D", 1) + b"C"), both.sheet.with_((0, 0, serif("C"))) | graphic)
    if both.is_msmf:
        same(both.dots(wire + esc("P", 0x12)), text)
        same(both.dots(esc("P", 0x12) + wire + esc("P", 0x11)), text | graphic)
        same(both.dots(wire + esc("D", 3)), text)
        same(both.dots(wire + esc("P", 4)), text ^ ~graphic)
        same(both.dots(wire + esc("P", 4) + esc("P", 0x12)), text)
        same(both.dots(esc("P", 4) + wire + esc("P", 3)), text | graphic)


def test_the_mm21ce_has_one_bitmap(mm21ce):
    box, text = mm21ce.shape(7, 0, 0, 99, 99), mm21ce.sheet.with_((0, 0, serif("A")))
    cell = mm21ce.sheet.box(0, 0, 7, 15)
    for wiping in [esc("D", 1), esc("D", 2, 0, 0, 29, 7), esc("P", 0x0E)]:
        assert not mm21ce.dots(box + wiping).any()
    assert not mm21ce.dots(b"A" + esc("D", 3, 0, 0, 7, 15)).any()
    same(mm21ce.dots(box + b"A"), mm21ce.sheet.box(0, 0, 99, 99) & ~cell | text)


def test_prose_codes(mm21ce):
    mm21ce.quirks = "prose-codes,two-layers"
    mm21ce.expect(esc("L", 1) + esc("L", 2) + esc("P", 3)
                  + b"".join(esc("P", code) + b"A" for code in range(4, 8)),
                  (0, 0, enlarged(serif("A"), 2, 2)), (16, 0, enlarged(serif("A"), 2, 1)),
                  (32, 0, enlarged(serif("A"), 1, 2)), (40, 0, serif("A")))


@pytest.mark.parametrize("model, quirks, cause", [
    ("mm21ce", "two-layer", "expected none, or"), ("msmf320240", "two-layers", "mm21ce only"),
    ("mdp070n", "keep-korean", "Misung models only")])
def test_a_quirk_that_does_not_fit_is_refused(model, quirks, cause):
    result = run("--replay", "/dev/null", "--model", model, "--quirks", quirks)
    assert result.returncode == 2 and cause in result.stderr.decode()


@pytest.mark.parametrize("script, wire", [
    ('"你好 温度"'.encode("gbk"), "你好 温度".encode("gb2312")),
    ('ESC K 02 "온도 ℃"'.encode("euc-kr"), esc("K", 2) + "온도 ℃".encode("euc-kr")),
    ('ESC K 01 "온도 똠"'.encode("cp949"), esc("K", 1) + "온도 똠".encode("johab")),
    (unicodedata.normalize("NFD", 'ESC K 02 "온도"').encode(), esc("K", 2) + "온도".encode("euc-kr")),
    ('ESC E 01 "↑⌂" d:65.00'.encode(), esc("E", 1, 0x18, 0x7F, 65)),
])
def test_a_scripts_text_is_read_in_the_code_page_of_its_set(mm21ce, tmp_path, script, wire):
    (tmp_path / "script").write_bytes(script)
    result = run("--model", "mm21ce", "--script", tmp_path / "script", *WHITE_ON_BLACK,
                 "--snapshot", tmp_path / "a.png")
    assert result.returncode == 0, result.stderr
    same(lit(load(tmp_path / "a.png")), mm21ce.dots(wire))


def test_clearing_a_range(both):
    spaces = esc("P", 2) + b" " * (both.width * both.height // 128)
    same(both.dots(spaces + esc("D", 2, 5, 0, 20, 11)), ~both.sheet.box(40, 0, 167, 191))
    wire, box = both.pick((esc("D", 4, 0, 10, 25, 1, 0x2C, 0xD2), (10, 25, 300, 210)),
                          (esc("D", 3, 10, 25, 0xC8, 0x6E), (10, 25, 200, 110)))
    same(both.dots(both.fill_all + wire), ~both.sheet.box(*box))


@pytest.mark.parametrize("code, arguments, geometry", [
    (1, (50, 80), lambda s: s.box(50, 80, 50, 80)),
    (1, (27, 27), lambda s: s.box(27, 27, 27, 27)),
    (3, (0, 10, 211, 120), lambda s: s.line(0, 10, 211, 120)),
    (3, (90, 255, 99, 2), lambda s: s.line(90, 255, 99, 2)),
    (3, (7, 7, 7, 7), lambda s: s.box(7, 7, 7, 7)),
    (5, (10, 10, 100, 100), lambda s: s.frame(10, 10, 100, 100)),
    (5, (255, 13, 8, 255), lambda s: s.frame(8, 13, 255, 255)),
    (7, (100, 10, 10, 100), lambda s: s.box(10, 10, 100, 100)),
    (9, (100, 100, 50), lambda s: s.rim(100, 100, 50, 50)),
    (9, (9, 9, 0), lambda s: s.box(9, 9, 9, 9)),
    (11, (100, 100, 50), lambda s: s.ellipse(100, 100, 50, 50)),
    (11, (3, 3, 120), lambda s: s.ellipse(3, 3, 120, 120)),
    (13, (150, 120, 50, 20), lambda s: s.rim(150, 120, 50, 20)),
    (13, (60, 60, 2, 40), lambda s: s.rim(60, 60, 2, 40)),
    (15, (150, 120, 50, 20), lambda s: s.ellipse(150, 120, 50, 20)),
    (15, (60, 60, 40, 0), lambda s: s.box(20, 60, 100, 60)),
])
def test_shapes_are_drawn_and_erased(both, code, arguments, geometry):
    expected = geometry(both.sheet)
    same(both.dots(both.shape(code, *arguments)), expected)
    same(both.dots(both.fill_all + both.shape(code + 1, *arguments)), ~expected)


def test_x_takes_two_bytes(msmf):
    same(msmf.dots(esc("G", 3, 0, 0, 0x0A, 1, 0x3F, 0xE5)), msmf.sheet.line(0, 10, 319, 229))
    same(msmf.dots(esc("G", 1, 1, 0x36, 0x50) + esc("G", 1, 0x80, 5, 5)),
         msmf.sheet.box(310, 80, 310, 80))


def test_backlight(both, replay):
    unlit = replay(b"A" + esc("L", 2), "--model", both.name, *WHITE_ON_BLACK).picture
    same(unlit[..., 0], both.sheet.with_((0, 0, serif("A"))) * both.pick(0, 140))
    both.expect(esc("L", 2) + b"A" + esc("L", 1), (0, 0, serif("A")))


def test_bias_is_contrast(replay):
    def colors(wire):
        picture = replay(esc("G", 1, 0, 0, 0) + wire, "--model", "MSMF320240",
                         "--mono-colors", "000000,c8c8c8").picture
        return rgb(picture, 0, 0), rgb(picture, 1, 0)
    assert colors(b"") == colors(esc("V", 1) + esc("V", 2)) == ("000000", "C8C8C8")
    assert colors(esc("V", 3, 0, 0) + esc("V", 3, 1, 129) + esc("V", 3, 4, 0)) == colors(b"")
    assert colors(esc("V", 3, 0, 0)) == colors(esc("V", 2) * 99) == ("AAAAAA", "C8C8C8")
    assert colors(esc("V", 3, 3, 255)) == colors(esc("V", 1) * 99) == ("000000", "1E1E1E")
    assert colors(esc("V", 1) * 3) == colors(esc("V", 3, 1, 153)) != colors(b"")


def test_only_the_echo_is_answered(replay):
    wire = b"A" + esc("A", 3) + esc("D", 1) + esc("A", 3)
    assert replay(wire, "--model", "msmf320240").replies == b"\6\6"


def test_a_reboot_restores_everything(both):
    changes = (both.fill_all + b"text" + esc("K", 1) + esc("P", 2) + esc("P", 5) + esc("L", 2)
               + both.pick(esc("P", 4) + esc("P", 7) + esc("P", 0x10) + esc("C", 4) + esc("K", 4)
                           + esc("E", 4) + esc("V", 2) + esc("V", 1), esc("P", 0x0E)))
    for reboot in both.pick([esc("S"), esc("A", 1)], [esc("S")]):
        same(both.dots(changes + reboot + b"A\xb0\xa2"), both.dots(b"A\xb0\xa2"))


def test_reserved_codes_do_nothing(mm21ce):
    mm21ce.expect(b"".join(esc("P", code) for code in range(9, 13)) + b"A", (0, 0, serif("A")))


@pytest.mark.parametrize("wire, log", [
    (esc("Z"), "ESC Z: this model has no such command"),
    (esc("G", 0x55), "ESC G 55: this model has no such command"),
    (esc("G") + esc("P", 1), "ESC G: cut off by another ESC"),
    (b"\x1b" + esc("P", 1), "ESC: cut off by another ESC"),
    (b"\x07", "07: this control code"),
    (b"\x90", "90: no character of"),
    (b"\xb0", "B0: half a character of"),
])
def test_the_stream_recovers(both, wire, log):
    both.expect(b"A" + wire + b"B", (0, 0, serif("AB")), log=log)


def test_each_model_has_only_its_own_commands(msmf, mm21ce):
    mm21ce.expect(esc("P", 0x13) + esc("K", 3) + esc("C", 5), log="ESC C 05: this model has no")
    msmf.expect(esc("J"), log="ESC J: this model has no")
    msmf.expect(esc("G", 3, 0), log="ESC G 03 00: the input ends inside it")


def test_an_undefined_character_is_a_hollow_box(msmf):
    same(msmf.dots(b"\xc9\xa1", log="does not define C9A1"), msmf.sheet.frame(1, 1, 14, 14))


def test_the_trace_decodes_into_lines_that_draw_the_same(replay, tmp_path):
    wire = (esc("G", 3, 0, 27, 10, 1, 0x3F, 0xE5) + 'a"한\r'.encode("euc-kr") + esc("K", 1)
            + "똠".encode("johab") + esc("R", 2, 1, 2, 9, 9))
    result = replay(wire, "--model", "msmf320240", "--trace")
    lines = [line.split("host: ")[1].removesuffix(" -> done") for line in result.log.splitlines()]
    assert lines[:3] == ["ESC G 03 w:27 d:10 w:319 d:229  # draw a line", r'"a\"한"',
                         "0D  # new line"]
    (tmp_path / "script").write_text("\n".join(lines))
    script = run("--model", "msmf320240", "--script", tmp_path / "script", "--snapshot",
                 tmp_path / "a.png")
    assert script.returncode == 0, script.stderr
    assert np.array_equal(load(tmp_path / "a.png"), result.picture)
