"""The log names why bytes make no commands, and the line to write."""
import itertools
import random
import re

import pytest

from harness import ACK, binary_frames, frames, nak
from mono import esc
from serial_line import (UART, Cable, as_recorded, as_the_kernel_marks, overhear, readings,
                         with_checksum)
from streams import FAMILIES, fill_card

SETUPS = {
    "text": ("mdp070n", ""),
    "text-checksum": ("mdp070n", "EnableChecksum"),
    "binary": ("mdp070n", "Protocol Binary"),
    "binary-checksum": ("mdp070n", "Protocol Binary\nEnableChecksum"),
    "msmf320240": ("msmf320240", ""),
    "mm21ce": ("mm21ce", ""),
    "hd44780": ("hd44780-20x4", ""),
}


def some(dialect, count=4, seed=0):
    return b"".join(itertools.islice(readings(dialect, seed), count))


def advice(log):
    return [line for line in log.splitlines() if line.startswith("mdisplayd: The ")]


@pytest.mark.parametrize("host, ours", itertools.permutations(SETUPS, 2))
def test_doing_what_the_log_says_cures_each_wrong_set_up(replay, card, host, ours):
    model, init = SETUPS[ours]
    (card / "init.txt").write_text(init)
    cure, = advice(replay(some(host), "--model", model).log)
    lines = init.splitlines()
    for line in re.findall(r'"([^"]*)"', cure):
        if line.startswith("model = "):
            model = line.removeprefix("model = ")
        elif f'emove "{line}"' in cure:
            lines.remove(line)
        else:
            lines.append(line)
    (card / "init.txt").write_text("\n".join(lines))
    assert model == SETUPS[host][0]
    assert replay(some(host), "--model", model).log == ""


@pytest.mark.parametrize("wire, init, said", [
    (binary_frames(b"\x27"), "", 'Write "Protocol Binary" in init.txt'),
    (frames("Ping"), "Protocol Binary", 'Write "Protocol UTF-8" in init.txt'),
    (frames("Ping"), "EnableChecksum", 'Remove "EnableChecksum"'),
    (esc("D", 1) + b"Hello", "", '"model = msmf320240"'),
    (esc("G", 1, 200, 9) + b"A", "", '"model = mm21ce"'),
    (some("plain"), "", "text that is no command. It starts with 'Tank "),
    (random.Random(1).randbytes(300).replace(b"\r", b""), "",
     "another baud rate or parity, or RS-232 without a converter"),
])
def test_a_little_is_enough(replay, card, wire, init, said):
    (card / "init.txt").write_text(init)
    line, = advice(replay(wire).log)
    assert said in line


def test_an_unexpected_checksum_is_named_after_valid_commands_too(replay, card):
    result = replay(frames("Ping", "Ping 01AE"))
    assert result.replies == ACK + nak(2) and 'Ping: it ends with a checksum' in result.log
    passes_for_an_angle = with_checksum("FillText 9 9 H")
    assert passes_for_an_angle[-4:].isdigit()
    assert '"EnableChecksum"' in replay(frames("Ping", passes_for_an_angle)).log
    assert "EnableChecksum" not in replay(frames("Ping", "Ping 01AF")).log
    (card / "init.txt").write_text("Protocol Binary")
    assert '"EnableChecksum"' in replay(binary_frames(b"\x27", b"\x27\x27\0")).log


@pytest.mark.parametrize("baud", [19200, 38400, 57600])
@pytest.mark.parametrize("dialect", ["text", "binary"])
def test_a_recording_at_the_wrong_rate_names_the_right_one(replay, dialect, baud):
    wire = as_recorded(overhear(readings(dialect), (baud, "none"), (115200, "none")))
    assert f'Write "Serial {baud} none 1" in init.txt' in replay(wire).log
    assert f'Write "baud = {baud}"' in replay(wire, "--baud", 115200).log


@pytest.mark.parametrize("ours, host, inverted, said", [
    ("text", (115200, "none"), True, "The signal is inverted: RS-232 without a converter"),
    ("binary", (115200, "none"), True, "The signal is inverted"),
    ("msmf320240", (57600, "none"), True, "The signal is inverted"),
    ("hd44780", (9600, "none"), True, "The signal is inverted"),
    ("text", (115200, "even"), False, 'Write "Serial 115200 even 1"'),
    ("binary", (115200, "odd"), False, 'Write "Serial 115200 odd 1"'),
    ("text", (9600, "none"), False, "another baud rate"),
    ("text", (230400, "none"), False, "another baud rate"),
    ("msmf320240", (19200, "none"), False, 'Write "baud = 19200"'),
    ("msmf320240", (115200, "none"), False, "another baud rate"),
    ("hd44780", (2400, "none"), False, 'Write "baud = 2400"'),
    ("hd44780", (19200, "none"), False, "another baud rate"),
])
def test_a_uart_that_is_set_or_wired_wrong(start, tmp_path, card, ours, host, inverted, said):
    model, init = SETUPS[ours]
    (card / "init.txt").write_text(init)
    port = {"msmf320240": 57600, "hd44780": 9600}.get(ours, 115200), "none"
    with Cable(tmp_path / "uart") as cable:
        daemon = start("--model", model, serial=cable.path, env=UART)
        cable.write(as_the_kernel_marks(overhear(readings(ours), host, port, inverted)))
        daemon.wait_until_idle(0.05)
        daemon.stop()
    line, = advice(daemon.log)
    assert said in line


@pytest.mark.parametrize("ours", SETUPS)
def test_a_boot_loaders_noise_before_a_healthy_host_raises_no_alarm(start, tmp_path, card, ours):
    model, init = SETUPS[ours]
    (card / "init.txt").write_text(init)
    port = {"msmf320240": 57600, "mm21ce": 57600, "hd44780": 9600}.get(ours, 115200), "none"
    noise = overhear(readings("plain"), (74880, "none"), port, length=200)
    with Cable(tmp_path / "uart") as cable:
        daemon = start("--model", model, serial=cable.path, env=UART)
        cable.write(as_the_kernel_marks([*noise, *some(ours)]))
        daemon.wait_until_idle(0.05)
        daemon.stop()
    assert advice(daemon.log) == []


@pytest.mark.parametrize("wire", [
    b"Hello", b"Reset\r\n", b"\xFF" * 20, b"\xFE\x40" + bytes(64), b"\xFE\x80\xB1\xB2\xB3 21\xDFC",
    b"Hi" + b"\xFE\x18" * 40, "온도 21 습도 40".encode("euc-kr")])
@pytest.mark.parametrize("model", ["hd44780-16x2", "msmf320240"])
def test_a_mono_display_on_a_clean_line_takes_odd_bytes_calmly(start, tmp_path, model, wire):
    with Cable(tmp_path / "uart") as cable:
        daemon = start("--model", model, serial=cable.path)
        cable.write(wire)
        daemon.wait_until_idle(0.05)
        daemon.stop()
    assert advice(daemon.log) == []


@pytest.mark.parametrize("family", FAMILIES)
def test_seeded_healthy_streams_get_no_advice(replay, card, family):
    model, init, make = FAMILIES[family]
    fill_card(card)
    (card / "init.txt").write_text(init)
    for seed in range(5):
        assert advice(replay(make(seed), "--model", model).log) == [], seed


def test_the_settings_are_logged_at_the_start_and_on_reset(start, card):
    daemon = start()
    assert "starting as mdp070n, 800x480, 115200 8N1, text protocol, no checksum" in daemon.log
    (card / "init.txt").write_text("Serial 9600 odd 2\nProtocol Binary\nEnableChecksum")
    with daemon.connect() as host:
        host.run("Reset")
    daemon.wait_for_log("reset as mdp070n, 800x480, 9600 8O2, binary protocol, with checksum")
    daemon.stop()
    daemon = start("--model", "msmf320240")
    with daemon.connect() as host:
        host.write(esc("P", 0x0C) + esc("S"))
        daemon.wait_for_log("reset as msmf320240, 320x240, 9600 8N1")
