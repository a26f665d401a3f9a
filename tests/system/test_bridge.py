"""--backpack bridge in the daemon, with frames that are spelled out as the manual has them."""
import itertools
import random
import signal
import termios

import numpy as np
import pytest

from boot_folder import Service
from bridge import (EXACT, MACHINE_OFF, NO_START_UP, OUT_OF_STEP, OVERRUN, SHORT_PULSE, STARTING,
                    frame_of, frames_in)
from harness import SOURCE, TcpHost, run, wait_for
from lcd import fe, screen
from marks import is_grey
from memory_panel import Panel
from mono import WHITE_ON_BLACK, lit, same
from serial_line import Cable
from test_detect import detect, lines_to_write
from test_jobs import asking_for
from test_status_screen import await_notice, has_notice
from workbench import Workbench

COLOURED = "--model", "hd44780-16x2", "--backpack", "bridge"
BRIDGE = *COLOURED, *WHITE_ON_BLACK
HELLO, HELLO_DOTS = frame_of(b"HELLO", b"TO"), screen(16, "HELLO", "TO")


def keep_sending(host, frame, until, what):
    """As the bridge does, so that a slow test machine does not make it look silent."""
    return wait_for(lambda: host.write(frame) or until(), what)


def shows(daemon, dots):
    return np.array_equal(daemon.snapshot()[:, :, 0] == 255, dots)


def cause_of(page):
    return (page.view("/api/screen")["notice"] or {"cause": ""})["cause"]


def test_the_first_firmwares_frames_are_still_read(replay):
    """Bridges are not flashed again when the Pi is upgraded."""
    wire = bytes.fromhex((SOURCE / "tests/system/samples/bridge-1.txt").read_text())
    same(lit(replay(wire, *BRIDGE).picture), screen(16, "HELLO", " TO█_"))


def test_a_damaged_frame_changes_nothing_and_costs_only_itself(replay):
    chance = random.Random(1)
    other = frame_of(b"\xF5HB1\xF5HB", b"LOL")  # a frame's start may be text too
    damaged = [other[:at] + other[at + 1:] for at in range(len(other) - 1)]
    damaged += [other[:at] + bytes([other[at] ^ 1 << chance.randrange(8)]) + other[at + 1:]
                for at in range(len(other))]
    damaged += [other[:at] for at in range(len(other))] + [other[at:] for at in range(1, 30)]
    wire = b"".join(piece + frame_of(b"HELLO", b"TO", activity=number % 256)
                    for number, piece in enumerate(damaged))
    result = replay(wire + damaged[-40], *BRIDGE, "--trace")
    same(lit(result.picture), HELLO_DOTS)
    assert result.log.count("of the bridge) -> done") == len(damaged)
    assert "a frame of the bridge fails its check" in result.log


def test_a_condition_that_no_bridge_sends_is_refused(replay):
    result = replay(HELLO + frame_of(b"LOL", condition=7), *BRIDGE)
    same(lit(result.picture), HELLO_DOTS)


@pytest.mark.parametrize("condition, words", [
    (MACHINE_OFF, "The machine is off"), (NO_START_UP, "not heard the machine start"),
    (SHORT_PULSE, "too short"), (OVERRUN, "faster than"), (OUT_OF_STEP, "out of step")])
def test_the_panel_says_why_there_is_no_text(start, condition, words):
    panel = Panel()
    daemon = start(*panel.arguments, *BRIDGE, "--web", "0", "--web-view-only",
                   env=panel.environment)
    page, frame = Workbench(daemon), frame_of(b"WRONG", condition=condition)
    with daemon.connect() as host:
        host.write(HELLO)
        keep_sending(host, frame, lambda: words in cause_of(page), "the notice")
        await_notice(panel, daemon)
        assert np.ptp(daemon.snapshot()) == 0 and words in daemon.log
        keep_sending(host, HELLO, lambda: shows(daemon, HELLO_DOTS) and not has_notice(panel),
                     "the text")


def test_a_machine_that_is_starting_shows_blank_glass_and_no_notice(replay):
    result = replay(HELLO + frame_of(b"WRONG", condition=STARTING), *BRIDGE)
    assert not lit(result.picture).any() and result.log == ""


def test_a_bridge_that_falls_silent_greys_the_picture(start, tmp_path):
    with Cable(tmp_path / "uart") as cable:
        daemon = start(*COLOURED, "--web", "0", serial=cable.path)
        assert "115200 8N1" in daemon.log
        cable.write(HELLO)
        wait_for(lambda: "The bridge does not report" in cause_of(Workbench(daemon)), "the notice")
        assert is_grey(daemon.snapshot()).all() and np.ptp(daemon.snapshot()) > 0
        keep_sending(cable, HELLO, lambda: not is_grey(daemon.snapshot()).all(), "the colours")
        assert not cable.has_input()


def test_a_nano_with_other_firmware_is_noticed(start):
    daemon = start(*BRIDGE)
    with daemon.connect() as host:
        keep_sending(host, b"Hello\r\n", lambda: "that it has its firmware" in daemon.log, "advice")


def test_the_port_is_left_so_that_closing_it_does_not_reset_the_nano(start, tmp_path):
    """Without HUPCL, DTR stays as it is. Only the first opening then makes a pulse."""
    with Cable(tmp_path / "uart") as cable:
        modes = termios.tcgetattr(cable.slave)
        modes[2] |= termios.HUPCL
        termios.tcsetattr(cable.slave, termios.TCSANOW, modes)
        start(*BRIDGE, serial=cable.path).stop()
        assert not termios.tcgetattr(cable.slave)[2] & termios.HUPCL


def test_a_nano_that_sends_nothing_gets_no_advice_on_a_serial_hosts_wires(tmp_path):
    config = f"serial = {tmp_path}/uart\nmodel = hd44780-16x2\nbackpack = bridge"
    folder = asking_for(tmp_path, config=config)
    with Cable(tmp_path / "uart"), Service(folder, speed=60) as service:
        service.wait_for_log("Nothing has come from the host. The bridge reports even while")
        assert "swap" not in service.log


def test_repeats_are_not_traced_and_are_no_sign_that_the_machine_lives(start):
    daemon = start(*BRIDGE, "--silence", "1", "--trace", "--web", "0")
    page = Workbench(daemon)
    with daemon.connect() as host:
        keep_sending(host, HELLO, lambda: "no command for over 1 s" in cause_of(page), "silence")
        assert daemon.log.count("of the bridge) -> done") == 1
        rounds = itertools.cycle(range(1, 256))
        wait_for(lambda: host.write(frame_of(b"HELLO", b"TO", activity=next(rounds)))
                 or not cause_of(page), "the same text, written again")


def test_a_repeat_undoes_what_was_typed(start):
    daemon = start(*BRIDGE, "--web", "0")
    with daemon.connect() as host:
        keep_sending(host, HELLO, lambda: shows(daemon, HELLO_DOTS), "the text")
        Workbench(daemon).post("command", 'FE 80 "TO"')
        wait_for(lambda: (daemon.snapshot()[:, :, 0] > 0).tobytes()
                 == screen(16, "TOLLO", "TO").tobytes(), "the typed text")
        keep_sending(host, HELLO, lambda: shows(daemon, HELLO_DOTS), "the machine's text")


def test_a_start_up_script_that_was_left_over_leaves_no_trace(start, tmp_path):
    (tmp_path / "startup.txt").write_text('? FE 40 1F FE 80 "GUESS"\n?\n')
    daemon = start(*BRIDGE, "--startup", tmp_path / "startup.txt", "--web", "0")
    with daemon.connect() as host:
        keep_sending(host, HELLO, lambda: shows(daemon, HELLO_DOTS)
                     and not cause_of(Workbench(daemon)), "the text without a strip")


@pytest.mark.parametrize("condition", [EXACT, OVERRUN])
def test_a_restart_keeps_the_state_and_still_misses_the_bridge(supervise, condition):
    service, following = supervise(*BRIDGE, "--web", "0"), frame_of(b"LOT")
    with service.start().connect() as host:
        host.write(frame_of(b"HELLO", condition=condition) + following[:99])
        wait_for(lambda: Workbench(service.daemon).update()["wireEnd"] == len(following) + 99,
                 "the bytes")
        service.restart()  # from the journal
        daemon = service.restart(signal.SIGHUP)  # and from a checkpoint
        assert (np.ptp(daemon.snapshot()) > 0) == (condition == EXACT)
        daemon.wait_for_log("The bridge does not report")
        host.write(following[99:])
        wait_for(lambda: np.array_equal(daemon.snapshot()[:, :, 0] > 127, screen(16, "LOT", "")),
                 "the frame that the restart cut")


def test_over_tcp(start):
    daemon = start(*BRIDGE, "--listen", "127.0.0.1:0")
    with TcpHost(daemon) as host:
        host.write(HELLO[70:])
        keep_sending(host, HELLO, lambda: shows(daemon, HELLO_DOTS), "the text")


def test_the_workbench_steps_through_a_recordings_frames(start):
    page = Workbench(start(*BRIDGE, "--web", "0"))
    page.open_recording(HELLO * 3 + frame_of(b"LOT") * 2)
    same(lit(page.place(1)["picture"]), HELLO_DOTS)
    same(lit(page.place()["picture"]), screen(16, "LOT", ""))


def test_there_is_nothing_to_learn(tmp_path):
    result = run(*BRIDGE, "--replay", "-", "--learn", "--startup", tmp_path / "s.txt", input=HELLO)
    assert result.returncode != 0 and b"nothing to learn" in result.stderr
    config = f"pty = {tmp_path}/tty\nmodel = hd44780-16x2\nbackpack = bridge"
    with Service(asking_for(tmp_path, "learn", config=config)) as service:
        assert "nothing to learn" in service.result("learn").lower()


def screens():
    chance = random.Random(1)
    while True:
        yield frame_of(b"Tank %d" % chance.randrange(99), bytes(chance.choices(range(8), k=16)))


@pytest.mark.parametrize("port", ["full", "ch340"])
def test_detect_knows_it(tmp_path, port):
    status, printed, _ = detect(tmp_path, screens(), (115200, "none"), port=port)
    assert status == 0 and "Certain: the host talks to an LCD through the bridge" in printed
    assert lines_to_write(printed) == ["model = hd44780-20x4", "backpack = bridge", "baud = 115200"]


@pytest.mark.parametrize("ours", [(), ("--model", "mm21ce"), ("--model", "hd44780-16x2"),
                                  ("--model", "hd44780-16x2", "--backpack", "parallax")])
def test_another_set_up_is_told_of_it(replay, ours):
    assert '"backpack = bridge"' in replay(next(screens())[40:] + next(screens()), *ours).log


def test_a_serial_host_is_told_of_its_backpack(replay):
    wire = b"".join(fe(0x01) + b"Pump 2" + fe(0xC0) + b"Temp %d" % n for n in range(20))
    assert not frames_in(wire) and '"backpack = plain"' in replay(wire, *BRIDGE).log
