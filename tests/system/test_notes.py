"""Commands that are carried out, but were probably not meant."""
import pytest
from PIL import Image

from harness import ACK, frames
from mono import esc

LAYER = ["CreateLayer 300 200 100 100 1", "Layer 1"]
DRAWINGS = ["FillCircle {} 50 20", "DrawLine {0} 10 {0} 90", "FillText {} 50 Hi",
            "Image {} 9 a.png", "SetPixel {} 9 FF0000", "GlossyButton {} 9 60 40 5 FF 0 OK"]


def notes(replay, *commands):
    """On the last command."""
    result = replay(frames(*commands), "--trace")
    assert result.replies == ACK * len(commands)
    return result.log.splitlines()[-1].partition("Ack 0000")[2]


@pytest.fixture(autouse=True)
def picture(card):
    Image.new("RGB", (30, 30), "red").save(card / "a.png")


@pytest.mark.parametrize("command, note", [
    ("Color FFFF0000", "invisible"), ("LinearGradient 0 0 FF000000 9 9 FFFFFFFF", "invisible"),
    ("FillText 280 240 Tank temperature", "is dropped; put a text with spaces in quotes")])
def test_invisible_paint_and_dropped_words(replay, command, note):
    assert note in notes(replay, command)


@pytest.mark.parametrize("drawing", DRAWINGS)
def test_drawing_that_cannot_be_seen(replay, drawing):
    assert notes(replay, *LAYER, drawing.format(90)) == ""
    assert "wholly off" in notes(replay, *LAYER, drawing.format(350))
    assert "hidden" in notes(replay, *LAYER, "DisableLayer 1", drawing.format(9))
    assert "off the screen" in notes(replay, *LAYER, "MoveLayer 800 0", drawing.format(9))


def test_a_slow_drawing_gets_its_note_when_it_is_done(replay, card):
    Image.effect_noise((2000, 2000), 50).save(card / "large.png", compress_level=1)
    assert "hidden" in notes(replay, *LAYER, "DisableLayer 1", "Image -1900 -1900 large.png")


@pytest.mark.parametrize("command", [
    "Color FFFFFFFF", "Color FE000000", "RadialGradient 9 9 FF0000 50 FF000000",
    "FillText 9 90 Tank 45", 'FillText 9 90 " "', 'FillText 9 90 ""', "FillRectangle 9 9 0 50",
    "FillPath", "Clear 900 0 9 9", "Ping"])
def test_what_hosts_do_on_purpose_has_none(replay, command):
    assert notes(replay, "FillCircle 900 0 9", command) == ""


def test_without_the_trace_each_is_logged_once(replay):
    log = replay(frames("Color FFFF0000", "FillCircle 900 0 9") * 50).log
    assert len(log.splitlines()) == 2 and "Color FFFF0000: this paint is invisible" in log


@pytest.mark.parametrize("model, text", [
    ("msmf320240", "안녕하세요"), ("msmf320240", "온도"), ("msmf320240", "21도 "), ("mm21ce", "温度")])
def test_utf8_on_a_misung_model_is_named(replay, model, text):
    assert "looks like UTF-8" in replay(esc("D", 1) + text.encode(), "--model", model).log


@pytest.mark.parametrize("before, encoding", [(b"", "euc-kr"), (esc("K", 1), "johab")])
def test_korean_after_the_english_set_names_the_quirk(replay, before, encoding):
    wire = before + esc("E", 1) + "현재 온도 설정".encode(encoding)
    assert '"quirks = keep-korean"' in replay(wire, "--model", "msmf320240").log
    assert replay(wire, "--model", "msmf320240", "--quirks", "keep-korean").log == ""


def test_a_misung_models_own_text_has_no_note(replay):
    syllables = [bytes([high, low]) for high in range(0xB0, 0xC9) for low in range(0xA1, 0xFF)]
    korean = b" ".join(b"".join(syllables[i:i + 3]) for i in range(len(syllables)))
    lines = esc("E", 1) + "├──┤ ░░▒▒▓▓██ ╔══╗ 21°C Größe".encode("cp437")
    parameters = esc("G", 3, 0, 0xEC, 0x98, 0xA8, 0, 9)
    assert replay(korean + parameters + lines, "--model", "msmf320240").log == ""
