"""Limits and exhausted memory, with the daemon's address space capped."""
import shutil

import numpy as np
import pytest
from PIL import Image

from harness import ACK, NANUM, SANITIZED, cap_memory, frames, nak
from hostile import MIB, scribble
from png_files import chunk, png_start


@pytest.mark.parametrize("preparation, command, cause", [
    ([], "FillText 0 0 " + "x" * 40 * MIB, "limit of 64 KiB"),
    ([], "CreateLayer 0 0 4097 4096 1", "limit of 64 MiB"),
    (["CreateLayer 0 0 1 1 1"], "CreateLayer 0 0 4096 4096 2", "limit of 64 MiB"),
    ([], "CreateLayer 0 0 65535 65535 1", "limit of 64 MiB"),
    ([], "Image 0 0 large.png", "limit of 16 Mpixel"),
    ([], "Image 0 0 largest.png", "limit of 16 Mpixel"),
    ([], "RunScript long.txt", "limit of 16 MiB"),
    ([], "LoadFont long.txt 1", "limit of 32 MiB"),
    (["LineTo 1 1"] * 65536, "LineTo 2 2", "limit of 65536 segments"),
], ids=lambda value: str(value)[:30])
def test_each_limit_is_refused_without_the_memory_for_it(start, card, preparation, command, cause):
    for name, size in ("large", (4097, 4096)), ("largest", (2 ** 31 - 1, 2 ** 31 - 1)):
        (card / f"{name}.png").write_bytes(png_start(*size) + chunk(b"IDAT", b""))
    with open(card / "long.txt", "wb") as file:
        file.truncate(2000 * MIB)
    daemon = start()
    cap_memory(daemon, 16 * MIB)
    with daemon.connect() as host:
        host.run(*preparation)
        assert host.ask(command, "FillRectangle 0 0 1 1") == nak(5) + ACK
    assert cause in daemon.log and daemon.snapshot().sum() == 3 * 255


def test_input_just_below_the_limits_needs_no_memory_of_its_size(start, card):
    Image.new("RGB", (4096, 4096), "blue").save(card / "a.png", compress_level=1)
    (card / "a.txt").write_bytes((b"Ping".ljust(63) + b"\n") * (16 * MIB // 64))
    daemon = start()
    cap_memory(daemon, 4 * MIB)
    with daemon.connect() as host:
        host.run("Image -99 -99 a.png", "RunScript a.txt", "FillText 0 -99 ".ljust(65536, "x"))
    assert (daemon.snapshot() == [0, 0, 255]).all()


def test_an_oversized_init_file_gives_the_defaults(replay, card):
    (card / "init.txt").write_text("Protocol Binary\n#".ljust(MIB + 1))
    result = replay(b"Ping\r")
    assert result.replies == ACK and "init.txt: the file is over the limit of 1 MiB" in result.log


WAVE = [f"LineTo {i / 10} {i / 17 + i % 2 * 3:.1f}" for i in range(8000)]


@pytest.mark.parametrize("preparation, command", [
    ([], "CreateLayer 0 0 800 480 1"),
    (WAVE, "FillPath"),
    (["LineWidth 2", "LineJoin Round", *WAVE[::2]], "DrawPath"),
    (["LineWidth 500", "LineJoin Round", *scribble("CurveTo", 9, 6, (-9000, 9000))], "DrawPath"),
    (scribble("LineTo", 3000, 2), "FillPath"),
    (["RadialGradient 0 0 FF 900 FF00"], "FillCircle 400 240 400"),
    (["FontSize 700"], "FillText 0 460 한\u05D0"),
    ([], "Image 0 0 a.png"),
    ([], "LoadFont a.ttf 1"),
], ids=lambda value: str(value)[:30])
def test_a_command_is_refused_until_memory_suffices(start, replay, card, preparation, command):
    Image.effect_mandelbrot((800, 480), (-2, -1, 1, 1), 50).save(card / "a.png")
    shutil.copy(NANUM, card / "a.ttf")
    expected = replay(frames(*preparation, command)).picture
    daemon = start()
    with daemon.connect() as host:
        host.run(*preparation)
        for refusals in range(99):
            cap_memory(daemon, int(8192 * 1.2 ** refusals))
            if (reply := host.ask(command)) == ACK:
                break
            assert reply == nak(5)
    cap_memory(daemon, None)
    assert daemon.log.count("out of memory") == min(refusals, 10) and (refusals > 0 or SANITIZED)
    assert np.array_equal(daemon.snapshot(), expected)
