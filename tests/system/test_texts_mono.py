"""GET /api/texts of the Misung models and the character LCDs."""
import numpy as np
import pytest
from PIL import Image

from backpack_cases import to_bytes
from bridge import MACHINE_OFF, frame_of
from harness import wait_for
from lcd import fe
from mono import WHITE_ON_BLACK, esc
from test_lcd_marquee import CRYSTALFONTZ, START, STOP
from test_resume import make_older
from texts import Reader

MSMF, MM21CE = ("--model", "msmf320240"), ("--model", "mm21ce")
LCD = "--model", "hd44780-16x2"


@pytest.fixture
def display(start, cleanup, tmp_path):
    return lambda *arguments, **options: Reader(start, cleanup, tmp_path, *arguments, **options)


def at(column, row, text, encoding="euc-kr"):
    return esc("C", 1, column, row) + text.encode(encoding)


def wide_box(code, x1, y1, x2, y2):
    return esc("G", code, 0, x1, y1, 0, x2, y2)


def test_a_misungs_characters_form_texts(display):
    screen = display(*MSMF)
    assert screen.words_after_bytes(
        at(2, 1, "온도 23.5  bar") + esc("P", 2) + at(20, 1, " Menu ") + esc("P", 1)
        + at(4, 2, "2") + at(3, 2, "1") + at(6, 2, "V") + esc("R", 1, 0, 8, 9, 10)
        + esc("P", 7) + at(1, 4, "큰 A") + esc("P", 10) + b"b"
        + esc("K", 1) + at(0, 7, "똠", "johab") + esc("E", 1) + b"\xF8C"
        + esc("K", 2) + b"\xAD\xA1") == ["온도 23.5", "bar", "Menu", "12 V", "큰 A", "b", "똠°C\ufffd"]
    assert screen.box_of("온도 23.5") == (16, 16, 72, 16)
    assert screen.box_of("큰 A") == (8, 64, 64, 32)


def test_what_takes_a_misungs_text_away(display, card):
    Image.new("1", (320, 240)).save(card / "I00001.bmp")
    screen = display(*MSMF)
    for wire, words in [
            (at(4, 1, "8"), ["128"]), (at(4, 1, " "), ["12"]), (b"\b", ["12"]),
            (at(1, 1, "가"), ["가23"]), (at(1, 1, "가") + at(1, 1, "-"), ["- 23"]),
            (esc("D", 1), []), (esc("D", 2, 3, 1, 3, 1), ["1 3"]), (esc("I", 1, 1), []),
            (esc("R", 1, 4, 0, 9, 3), ["12"]), (esc("P", 16), []), (esc("L", 2), []),
            (esc("A", 1), []), (esc("D", 3), ["123"]), (esc("B", 1), ["123"]),
            (wide_box(3, 0, 24, 99, 24), ["123"]), (wide_box(7, 32, 0, 99, 99), ["12"]),
            (wide_box(7, 0, 0, 99, 99) + esc("P", 18), ["123"]), (esc("P", 4), ["123"])]:
        assert screen.words_after_bytes(esc("A", 1) + at(2, 1, "123") + wire) == words, wire


def test_the_mm21ces_graphics_erase_its_text(display):
    screen = display(*MM21CE)
    text = esc("D", 1) + esc("C", 2, 13, 21) + "温度123".encode("gb2312")
    for wire, words in [
            (b"", ["温度123"]), (esc("C", 2, 13, 35) + b"4", ["温度123", "4"]),
            (esc("G", 3, 0, 28, 200, 28), ["温度123"]), (esc("G", 4, 50, 0, 58, 60), ["温度123"]),
            (esc("G", 8, 61, 0, 99, 60), ["温度12"]), (esc("G", 11, 100, 28, 39), ["温度12"]),
            (esc("G", 12, 50, 28, 60), []), (esc("C", 2, 60, 20) + b"8", ["温度12", "8"]),
            (esc("D", 1) + at(0, 0, "-") + esc("D", 3, 0, 0, 9, 20) + esc("G", 7, 0, 7, 7, 9), [])]:
        assert screen.words_after_bytes(text + wire) == words, wire


def test_a_misungs_guess_is_marked_and_resumed(display, tmp_path):
    arguments = *MSMF, "--resume", tmp_path / "state"
    screen = display(*arguments, startup=['? "온도 23"', 'ESC C 01 00 01 "sure"'])
    assert screen.words() == []
    assert screen.words_after_bytes(at(5, 0, "24")) == ["?온도 24", "sure"]
    before = screen.answer()
    screen.daemon.stop()
    screen = display(*arguments)
    assert screen.answer() == before
    assert screen.words_after_bytes(at(0, 0, "온도 ")) == ["온도 24", "sure"]


def test_an_lcd_lists_what_its_glass_shows(display):
    screen = display(*LCD, *WHITE_ON_BLACK)
    wire = b"T 23.5\xDFC  \\5\xCA\xDF" + fe(0xC3) + b'"\x01\x02\x09' + fe(0x90) + b"far"
    custom = fe(0x48) + b"\x1F" * 8
    assert screen.words_after_bytes(custom + fe(1) + wire) == ["T 23.5°C", "¥5ﾊﾟ", '"\ue001 \ue001']
    assert screen.box_of("T 23.5°C") == (1, 1, 47, 8)
    assert screen.words_after_bytes(fe(0x18) * 4) == [".5°C", "¥5ﾊﾟ", "far", "\ue001 \ue001"]
    assert screen.box_of("far") == (73, 1, 17, 8)
    assert screen.words_after_bytes(fe(8)) == []
    assert screen.words_after_bytes(fe(0x0F, 2, 0x30)) == ["T 23.5°C", "¥5ﾊﾟ"]  # one line
    assert screen.words_after_bytes(fe(1)) == []


@pytest.mark.parametrize("backpack, model, wire, words", [
    *((name, "20x4", '"One  two 2"', ["One", "two 2"]) for name in [
        "plain", "openlcd", "serlcd", "matrix-orbital", "adafruit", "newhaven", "parallax",
        "crystalfontz", "comfile", "pertelian", "los-panel", "picanlcd", "lcdterm"]),
    ("matrix-orbital", "40x4", 'FE 47 27 04 "up"', ["up"]),
    ("plain", "16x1-split", '"left hal" FE C0 "f"', ["left half"])])
def test_every_backpack(display, backpack, model, wire, words):
    screen = display("--model", f"hd44780-{model}", "--backpack", backpack)
    screen.host.write(to_bytes(wire))
    wait_for(lambda: screen.words() == words, words)


def test_a_backpacks_message_hides_the_text_for_a_while(display):
    screen = display(*LCD, "--backpack", "openlcd")
    assert screen.words_after_bytes(b"23.5") == ["23.5"]
    wait_for(lambda: screen.host.write(b"\x7C\x18\x28") or screen.words() == ["Contrast: 40"],
             "the message")
    wait_for(lambda: screen.words() == ["23.5"], "the text")


def test_a_marquees_box_follows_its_dots(display):
    screen = display(*CRYSTALFONTZ)
    screen.host.write(b"\x04\x14\x11\x0A\x00HHH" + START)
    wait_for(lambda: screen.words() == ["HHH"] and screen.box_of("HHH")[0] % 6 != 1, "a step")
    wait_for(lambda: screen.words_after_bytes(STOP) == ["HHH"], "the text")
    columns = np.nonzero((screen.page.screen()[:, :, 0] > 127).any(axis=0))[0]
    assert screen.box_of("HHH")[::2] == (columns.min() - 1, 18)  # its cells are 6 dots wide


def test_an_lcds_guess_is_marked_cell_by_cell_and_old_state_is_covered(display, tmp_path):
    arguments = *LCD, "--resume", tmp_path / "state"
    screen = display(*arguments, startup=['? "Temp  23.5"'])
    assert screen.words() == []
    assert screen.words_after_bytes(fe(0x86) + b"24") == ["?Temp", "?24.5"]
    assert screen.words_after_bytes(b".0") == ["?Temp", "24.0"]
    screen.daemon.stop()
    make_older(tmp_path / "state/state", 70)
    screen = display(*arguments)
    assert screen.answer() == {"texts": [], "doubt": None}
    assert screen.words_after_bytes(b"V") == ["?Temp", "24.0V"]


def test_the_bridges_doubts_are_passed_on(display):
    screen = display(*LCD, "--backpack", "bridge")

    def answers(frame, words, doubt):
        screen.host.write(frame)
        return screen.words() == words and screen.answer()["doubt"] == doubt
    for case in [(frame_of(b"23.5", condition=MACHINE_OFF), [], "The machine is off"),
                 (frame_of(b"23.5", b"bar"), ["23.5", "bar"], None),
                 (b"", ["?23.5", "?bar"], "The bridge does not report")]:
        wait_for(lambda: answers(*case), case)
