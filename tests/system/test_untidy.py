"""What real hosts send, through the real binary. tests/unit/test_untidy.c has random commands."""
import os
import shutil
import struct
import subprocess
import unicodedata

import numpy as np
import pytest
from PIL import Image

from harness import ACK, BUILD, NANUM, SERIF, binary_frames, frames, nak, rgb
from workbench import Workbench


def in_parts(text):
    return unicodedata.normalize("NFD", text)


FORMS = {
    "NUL in a text": (b'FillText 10 50 "ok\0\0\0"', "FillText 10 50 ok"),
    "floats for whole numbers": (b"Clear 0.00 0.00 100.00 1.0e+02", "Clear 0 0 100 100"),
    "a stray degree sign": (b'FillText 10 50 "21.5\xB0C"', "FillText 10 50 21.5°C"),
    "a cut label": (b'Button 9 9 200 60 9 404040 FF "' + "시작됨".encode()[:-1] + b'"',
                    "Button 9 9 200 60 9 404040 FF 시작"),
    "letters in parts": (in_parts('FillText 10 50 "한글 Việt"').encode(),
                         'FillText 10 50 "한글 Việt"'),
    "an upward bar": (b"FillRectangle 100 200 50 -80", "FillRectangle 100 120 50 80"),
}


@pytest.mark.parametrize("way", ["host", "script", "page", "mdisplayctl"])
def test_each_way_in_takes_each_form(start, replay, card, tmp_path, way):
    background = "Color 203060", "FillRectangle 0 0 800 480", "Color FFFFFF"
    daemon = start("--web", 0)
    for name, (untidy, clean) in FORMS.items():
        with daemon.connect() as host:
            host.run(*background)
            (card / "a.txt").write_bytes(untidy + b"\r\n\0\0")
            if way in ("host", "script"):
                host.run(untidy if way == "host" else "RunScript a.txt")
        if way == "page":
            assert Workbench(daemon).post("command", untidy)["ok"], name
        if way == "mdisplayctl":
            subprocess.run([BUILD / "client/mdisplayctl", "-p", daemon.link, "run", card / "a.txt"],
                           check=True)
        assert np.array_equal(daemon.snapshot(), replay(frames(*background, clean)).picture), name


def test_the_nul_that_sizeof_counts_is_padding(replay):
    assert replay(b"FillCircle 50 50 20\r\n\0" * 2).replies == ACK * 2
    result = replay(b"\nPing\r\0" * 200 + frames("Image 0 0 none.png"))
    assert result.log.count("\n") == 1 and "none.png" in result.log


def test_one_noisy_cause_never_silences_another(replay):
    noise = [*(b"\nLayer %d\n" % n for n in range(200)), frames("Image 0 0 often.png") * 200,
             *(frames(f"FillCircle 9 9 -{n + 1}") for n in range(200))]
    log = replay(b"".join(noise) + frames("Image 0 0 once.png", "Layer 7")).log
    assert "once.png" in log and "no layer 7" in log and log.count("\n") < 130


def test_a_mended_text_is_noted_once_in_the_log_and_always_in_the_trace(replay):
    wire = frames(b"FillText 9 50 5\xB0", b"FillText 9 50 " + "온도".encode()[:-1]) * 3
    for arguments, count in [((), 1), (("--trace",), 3)]:
        log = replay(wire, *arguments).log
        assert log.count("Latin-1") == log.count("ends inside a character") == count
    assert replay(wire, "--strict").replies == nak(3) * 6


def test_a_refused_binary_frame_runs_as_no_other_command(replay, card):
    (card / "init.txt").write_text("Protocol Binary")
    result = replay(binary_frames(b"\x01\x80", struct.pack("<B4h", 0x19, 100, 400, 528, -255),
                                  struct.pack("<B2h", 0x1A, 100, 528) + b"*"))
    assert result.replies == binary_frames(b"\6\0\0", b"\6\0\0", b"\x15\2\0")
    assert rgb(result.picture, 30, 20) == "808080" and rgb(result.picture, 30, 45) == "000000"


@pytest.mark.parametrize("stored", [lambda name: in_parts(name).encode(),
                                    lambda name: name.encode("cp949")], ids=["macOS", "zip"])
def test_names_match_however_they_are_stored(replay, card, stored):
    (card / os.fsdecode(stored("그림"))).mkdir()
    for name, color, side in [("배경 A.png", "red", 4), ("배경 A@2x.png", "blue", 8),
                              ("호.png", "lime", 4)]:  # whose code page 949 is good UTF-8
        Image.new("RGB", (side, side), color).save(card / os.fsdecode(stored(f"그림/{name}")))
    wire = frames('Image 0 0 "그림/배경 a.png"', in_parts("Image 4 0 그림/호.png"))
    for density, color in [(1, "FF0000"), (2, "0000FF")]:
        result = replay(wire, "--density", density)
        assert result.replies == ACK * 2 and rgb(result.picture, 1, 1) == color
    assert replay(frames("Image 0 0 그림/효.png")).replies == nak(4)


def test_chinese_draws_and_a_character_without_a_font_is_logged_once(replay):
    shapes = {replay(frames(f"FillText 9 50 {character}")).picture.tobytes()
              for character in "你温设\u0378"}
    assert len(shapes) == 4
    log = replay(frames("FillText 9 50 你好\u0378\u0378", "Reset", "FillText 9 90 \u0378")).log
    assert log.count("\n") == 1 and "no font has U+0378" in log and "install" in log


def test_strict_does_what_the_vendors_examples_expect_and_warns(replay, card):
    Image.new("RGB", (9, 9), "blue").save(card / "companylogo.png")
    (card / "init.txt").write_text("BootImage companylogo.png")
    (card / "a.txt").write_text("Color FFFFFFFF\nDrawText 20 90 A\n"
                                "FillRoundedRectangle 99 9 50 50 9")
    strict = replay(frames("RunScript a.txt", "Image 0 0 companylogo.png"), "--strict")
    usual = replay(frames("RunScript a.txt"))
    assert strict.replies == ACK + nak(4) and np.array_equal(strict.picture, usual.picture)
    assert rgb(strict.picture, 120, 30) == "FFFFFF" and rgb(strict.picture, 0, 0) == "0000FF"
    for cure in ["BootImage: the module may", "white is FFFFFF", "write FillText",
                 "write FillRectangle"]:
        assert cure in strict.log
    assert usual.log == ""


def test_strict_has_no_room_for_a_large_font(replay, card):
    shutil.copy(NANUM, card / "large.ttf")
    shutil.copy(SERIF, card / "small.ttf")
    os.truncate(card / "large.ttf", max(NANUM.stat().st_size, 4700000))
    wire = frames("LoadFont large.ttf 1", "LoadFont large.ttf", "LoadFont small.ttf 1")
    assert replay(wire, "--strict").replies == nak(5) + ACK * 2
    assert replay(wire).replies == ACK * 3
