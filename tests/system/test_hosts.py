"""What firmware in the field does, over a PTY."""
import random
import re
import runpy
import sys
import time
import types

import numpy as np
from PIL import Image

from harness import ACK, SOURCE, frames, nak, rgb, run, wait_for


def test_a_host_that_never_reads_its_replies(start):
    daemon = start()
    with daemon.connect() as host:
        host.write(b"".join(b"SetPixel %d %d FFFFFF\r\n\r\n" % (i % 800, i // 800)
                            for i in range(40000)))
        wait_for(lambda: daemon.snapshot()[:50].min() == 255, "every pixel")
        daemon.wait_until_idle()
        late = host.read_until_quiet()
    assert late == ACK * (len(late) // len(ACK)) and 0 < len(late) < 40000 * len(ACK)
    daemon.stop()
    dropped = int(re.search(r"(\d+) replies that the host did not read", daemon.log)[1])
    assert dropped + len(late) // len(ACK) == 40000


def test_commands_sent_while_a_large_png_loads(start, card):
    Image.new("RGB", (4096, 4096), "red").save(card / "big.png", compress_level=1)
    daemon = start()
    with daemon.connect() as host:
        replies = host.ask("Image 0 0 big.png",
                           *["FillRectangle 0 0 9 9", "Layer 9", "Ping 1"] * 50)
    assert replies == ACK + (ACK + nak(3) + nak(2)) * 50
    picture = daemon.snapshot()
    assert (rgb(picture, 0, 0), rgb(picture, 799, 479)) == ("FFFFFF", "FF0000")


def test_destroying_absent_layers_at_boot(start):
    with start().connect() as host:
        assert host.ask(*(f"DestroyLayer {i}" for i in range(16))) == nak(3) * 16
        host.run("CreateLayer 0 0 9 9 1")


def test_noise_and_modem_probes_come_first(start, card):
    daemon = start()
    with daemon.connect() as host:
        host.write(random.Random(1).randbytes(5000) + b"AT\rAT+GCAP\r\x7e\x00\x78\xf0\x7e")
        daemon.wait_until_idle()
        assert b"Ack" not in host.read_until_quiet()
        host.run("FillRectangle 0 0 1 1")
    assert daemon.snapshot().sum() == 3 * 255 and not list(card.iterdir())


def test_a_reset_at_any_byte_of_a_command(start):
    command = '\nFillText 9 50 "안녕"'.encode()
    daemon = start()
    with daemon.connect() as host:
        for cut in range(len(command) + 1):
            host.write(command[:cut])
            host.run("Ping")
    assert not daemon.snapshot().any()


def test_characters_and_doubled_bytes_split_across_reads(start, replay, card):
    (card / "init.txt").write_text("Protocol Binary")
    wire = bytes.fromhex("1002 1a 101000 101002") + "한".encode() + bytes.fromhex("00 1003")
    daemon = start()
    with daemon.connect() as host:
        for byte in wire:
            host.write(bytes([byte]))
            daemon.wait_until_idle(0.01)
        assert host.read(7) == bytes.fromhex("1002 060000 1003")
    picture = daemon.snapshot()
    assert picture.any() and np.array_equal(picture, replay(wire).picture)


def test_delay_replies_when_done_and_shows_what_came_before(start):
    daemon = start()
    with daemon.connect() as host:
        began = time.monotonic()
        host.run("Delay 300")
        assert time.monotonic() - began >= 0.3
        host.write(frames("FillRectangle 0 0 9 9", "Delay 4294967295", "Clear"))
        assert host.read_at_least(len(ACK), quiet=0.5) == ACK
        assert rgb(daemon.snapshot(), 0, 0) == "FFFFFF"
        daemon.wait_until_idle()


def test_input_beyond_the_bound_waits_and_is_not_lost(start):
    with start().connect() as host:
        host.run("Delay 500", *["Ping" + " " * 200] * 10000)


def test_a_host_that_wrote_before_the_link_was_there(tmp_path):
    (tmp_path / "tty").write_bytes(frames("Ping"))
    result = run("--pty", tmp_path / "tty", "--output", "none")
    assert result.returncode == 1 and b"remove it and have the host wait" in result.stderr


def test_the_example_dashboard_fits_its_line(start, tmp_path, monkeypatch):
    """Its clock moves only while it sleeps, so this is its pace on a line of any speed."""
    example, sent, pauses = SOURCE / "examples/dashboard", [], []

    def sleep(seconds):
        sent.append((tmp_path / "wire").stat().st_size)
        pauses.append(seconds)
    daemon = start("--card", example / "card", "--record", tmp_path / "wire")
    main = runpy.run_path(example / "host.py")["main"]
    main.__globals__["time"] = types.SimpleNamespace(sleep=sleep, monotonic=lambda: sum(pauses))
    monkeypatch.setattr(sys, "argv", ["host.py", str(daemon.link), "--frames", "60"])
    main()
    loads = np.diff(sent) * 10 / np.array(pauses[1:]) / 115200
    assert len(loads) == 59 and 0 < loads.min() and loads.max() < 0.6
