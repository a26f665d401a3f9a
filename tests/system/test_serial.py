"""--serial, with a PTY standing in for the UART. test_vm_*.py have real UART drivers."""
import fcntl
import os
import termios

import pytest

from harness import ACK, frames, nak, rgb, wait_for, with_faults
from serial_line import Cable


@pytest.fixture
def cable(tmp_path):
    with Cable(tmp_path / "uart") as plugged:
        yield plugged


def test_the_card_sets_the_line_and_reset_changes_it_after_replying(cable, start, card):
    (card / "init.txt").write_text("Serial 9600 none 2")
    start(serial=cable.path)
    assert cable.speed() == termios.B9600
    assert termios.tcgetattr(cable.slave)[2] & termios.CSTOPB
    (card / "init.txt").write_text("Serial 4000000 none 1")
    cable.run("Reset", "Ping")
    wait_for(lambda: cable.speed() == termios.B4000000, "the new rate")


def test_the_baud_option_wins(cable, start, card):
    (card / "init.txt").write_text("Serial 9600 none 1\nProtocol Binary")
    daemon = start("--baud", 57600, serial=cable.path)
    wire = bytes.fromhex("1002 2c 0000 0000 ff00ff00 1003  1002 2a 1003")
    assert cable.exchange(wire[:13], 7) == bytes.fromhex("1002 060000 1003")
    assert rgb(daemon.snapshot(), 0, 0) == "FF00FF"  # FF 00 is data here, not an error mark
    cable.exchange(wire[13:], 7)
    daemon.wait_until_idle()
    assert cable.speed() == termios.B57600


def test_parity_that_the_port_ignores_is_reported(cable, start, card):
    (card / "init.txt").write_text("Serial 9600 even 1")  # a PTY drops it, as the mini UART does
    daemon = start(serial=cable.path)
    assert "did not apply parity" in daemon.log and "disable-bt" in daemon.log
    cable.run("Ping")


def test_flow_control_is_applied_and_a_refusal_of_rs485_is_reported(cable, start):
    daemon = start("--rtscts", "--rs485", serial=cable.path)
    assert termios.tcgetattr(cable.slave)[2] & termios.CRTSCTS
    assert "refused RS-485" in daemon.log
    cable.run("Ping")


def test_an_overrun_spoils_only_its_frame(cable, start, tmp_path):
    flag = tmp_path / "overrun"
    daemon = start(serial=cable.path, env=with_faults(FAULTS_OVERRUN_ONCE_EXISTS=str(flag)))
    cable.write(b"\nFillRectangle 0 0 9")
    daemon.wait_until_idle()
    flag.touch()
    assert cable.exchange(b" 9\r" + frames("Ping"), 20) == nak(6) + ACK
    assert not daemon.snapshot().any()


def test_an_absent_port_is_awaited_idly_and_the_picture_outlasts_it(start, tmp_path):
    path = tmp_path / "serial/by-id/adapter"
    daemon = start(serial=path)
    for plugging in range(1, 4):
        daemon.wait_until_idle(0.5)
        with Cable(path) as cable:
            daemon.wait_for_log("listening on", count=plugging)
            cable.run(f"SetPixel {plugging} 0 FFFFFF")
        daemon.wait_for_log("lost ", count=plugging)
    daemon.wait_until_idle(2.5)
    assert daemon.snapshot()[0, 1:4].min() == 255


def test_the_ports_folder_may_appear_while_the_watch_is_set(start, tmp_path):
    path = tmp_path / "late/adapter"
    daemon = start(serial=path, env=with_faults(FAULTS_MKDIR_BEFORE_WATCH=str(path.parent)))
    assert path.parent.exists()
    daemon.wait_until_idle()
    with Cable(path) as cable:
        daemon.wait_for_log("listening on")
        cable.run("Ping")


@pytest.mark.parametrize("remove", [os.rmdir, lambda folder: folder.rename(f"{folder}.old")],
                         ids=["deleted", "renamed"])
def test_the_ports_folder_may_go_and_return(start, tmp_path, remove):
    path = tmp_path / "ports/adapter"
    path.parent.mkdir()
    daemon = start(serial=path)
    remove(path.parent)
    daemon.wait_until_idle()
    with Cable(path) as cable:
        daemon.wait_for_log("listening on")
        cable.run("Ping")


def test_advice_on_an_absent_port_comes_only_if_it_stays_away(start, tmp_path):
    daemon = start(serial=tmp_path / "late")
    with Cable(tmp_path / "late"):
        daemon.wait_for_log("listening on")
        daemon.stop()
    assert "config.txt" not in daemon.log
    daemon = start(serial=tmp_path / "never")
    daemon.stop()
    assert "never is absent; plug the adapter in" in daemon.log


def test_a_locked_port_is_taken_when_it_is_free(cable, start):
    fcntl.flock(cable.slave, fcntl.LOCK_EX)
    daemon = start(serial=cable.path)
    daemon.wait_for_log("another program has locked")
    fcntl.flock(cable.slave, fcntl.LOCK_UN)
    daemon.wait_for_log("listening on")
    cable.run("Ping")


@pytest.mark.parametrize("model, speed",
                         [("mm21ce", termios.B57600), ("hd44780-8x1", termios.B9600)])
def test_mono_models_set_their_own_rate(cable, start, model, speed):
    start("--model", model, serial=cable.path)
    assert cable.speed() == speed


def test_a_misung_host_changes_the_rate(cable, start):
    start("--model", "msmf320240", serial=cable.path)
    assert cable.exchange(b"\x1bA\3\x1bP\x0b", 1) == b"\6"
    wait_for(lambda: cable.speed() == termios.B4800, "the new rate")


def test_a_ports_bare_name_is_one_in_dev_unless_it_is_here(start, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    daemon = start(serial="ttyUSB99")
    daemon.stop()
    assert "/dev/ttyUSB99 is absent" in daemon.log
    with Cable(tmp_path / "ttyUSB99") as cable:
        start(serial="ttyUSB99")
        cable.run("Ping")
