"""--host-power. The quick tests stage a PTY's modem lines. The slow one has a real kernel's UART
and the service's sandbox, and test_cross.py has a real kernel's GPIO."""
import os
import termios
import time
import tty

import numpy as np
import pytest

from harness import ACK, BUILD, Port, frames, nak, rgb, run, wait_for
from lcd import fe
from marks import is_grey
from memory_panel import Panel
from mono import esc
from serial_line import UART
from test_status_screen import rule_row
from vm.appliance import copy_of, power_on
from workbench import Workbench

CTS, DSR, DCD = termios.TIOCM_CTS, termios.TIOCM_DSR, termios.TIOCM_CD
SET_UP = "CreateLayer 0 0 99 99 1", "Layer 1", "Color 00FF00", "FillRectangle 0 0 9 9"
ALARM = "Layer 0", "Color FF0000", "FillRectangle 200 0 50 50"


class Machine(Port):
    """A host, and the modem lines of its cable."""

    def __init__(self, folder, lines):
        master, self.slave = os.openpty()
        tty.setraw(self.slave)
        super().__init__(master)
        self.path, self.lines = os.ttyname(self.slave), folder / "lines"
        os.mkfifo(folder / "changes")
        self.changes = os.open(folder / "changes", os.O_RDWR)
        self.environment = {"LD_PRELOAD": str(BUILD / "tests/modem_lines.so"),
                            "ASAN_OPTIONS": "verify_asan_link_order=0",
                            "MODEM_LINES": str(self.lines),
                            "MODEM_CHANGES": str(folder / "changes")}
        self.set(lines, tell=False)

    def set(self, lines, tell=True):
        self.lines.with_suffix(".new").write_text(str(lines))
        self.lines.with_suffix(".new").replace(self.lines)
        os.write(self.changes, b"!" * tell)

    def close(self):
        for fd in self.fd, self.slave, self.changes:
            os.close(fd)


@pytest.fixture
def machine(tmp_path, cleanup):
    return cleanup.enter_context(Machine(tmp_path, CTS))


@pytest.fixture
def sense(start, machine):
    def start_sensing(*arguments, line="cts", env={}):
        preload = f"{machine.environment['LD_PRELOAD']} {env.get('LD_PRELOAD', '')}"
        return start("--host-power", line, *arguments, serial=machine.path,
                     env={**machine.environment, **env, "LD_PRELOAD": preload})
    return start_sensing


def switch_off(machine, daemon, lines=0):
    count = daemon.log.count("the host is off")
    machine.set(lines)
    daemon.wait_for_log("the host is off", count=count + 1)


@pytest.mark.parametrize("line, on, off",
                         [("cts", CTS, DSR | DCD), ("DSR", DSR, CTS), ("!dcd", DSR, DCD)])
def test_the_display_goes_off_and_on_with_the_machine(sense, machine, replay, line, on, off):
    panel = Panel()
    machine.set(on, tell=False)
    daemon = sense(*panel.arguments, "--web", "0", line=line, env=panel.environment)
    machine.run(*SET_UP, *ALARM)
    switch_off(machine, daemon, off)
    wait_for(lambda: rule_row(panel.picture()) == 0, "the panel to say so")
    assert Workbench(daemon).update()["notice"]["cause"] == "The machine is off"
    daemon.wait_until_idle(0.5)
    machine.set(on)
    machine.run(*SET_UP)
    wait_for(lambda: np.array_equal(panel.picture(), replay(frames(*SET_UP)).picture),
             "the new picture")
    daemon.wait_until_idle(1.2)


@pytest.mark.parametrize("model, before, after", [
    ("mdp043n", frames(*ALARM, "Delay 3600000", *ALARM) + b"\nFillCi", frames(*SET_UP)[1:]),
    ("msmf320240", esc("P", 7) + b"ALARM" + esc("G", 7, 0), b"Pump"),
    ("hd44780-16x2", b"ALARM" + fe(0x18) + b"\xFE", b"Pump")])
@pytest.mark.parametrize("lead", [0, 0.02])
def test_noise_is_dropped_and_no_first_byte_is_lost(sense, machine, replay, tmp_path, model, before,
                                                    after, lead):
    """With a lead, the host speaks before its supply is seen."""
    (tmp_path / "startup").write_text("?")
    daemon = sense("--model", model, "--startup", tmp_path / "startup")
    machine.write(before)

    def comes_on_in_time():
        daemon.wait_until_idle()
        switch_off(machine, daemon)
        machine.write(frames(*ALARM))
        daemon.wait_until_idle(0.25)
        machine.read_until_quiet(0)
        began = time.monotonic()
        machine.write(after)
        time.sleep(lead)
        machine.set(CTS)
        return time.monotonic() - began < 0.09
    wait_for(comes_on_in_time, "a turn in which this test is not held up")
    expected = replay(after, "--model", model)
    assert machine.read(len(expected.replies)) == expected.replies
    wait_for(lambda: np.array_equal(daemon.snapshot(), expected.picture), "the new picture")


def test_a_framing_error_as_the_line_wakes_up_costs_no_command(sense, machine):
    daemon = sense(env=UART)
    switch_off(machine, daemon)
    machine.set(CTS)
    assert machine.exchange(b"\xFF\0\0Ping\r", len(ACK)) == ACK


def test_a_glitch_is_no_cut(sense, machine):
    daemon = sense()
    machine.run(*ALARM)
    for _ in range(20):
        began = time.monotonic()
        machine.set(0)
        time.sleep(0.005)
        machine.set(CTS)
        was_short = time.monotonic() - began < 0.02
        daemon.wait_until_idle()
        if was_short and "the host is off" not in daemon.log:
            assert rgb(daemon.snapshot(), 210, 10) == "FF0000"
            return
        daemon.stop()
        daemon = sense()
        machine.run(*ALARM)
    pytest.fail("each glitch was taken for a cut")


def test_a_daemon_that_starts_before_the_machine_runs_no_script(sense, machine, tmp_path):
    (tmp_path / "startup").write_text("FillCircle 50 50 9")
    machine.set(0, tell=False)
    daemon = sense("--startup", tmp_path / "startup")
    daemon.wait_for_log("the host is off")
    machine.set(CTS)
    machine.run("Ping")
    assert not daemon.snapshot().any()
    daemon.stop()
    daemon = sense("--startup", tmp_path / "startup")
    daemon.wait_until_idle()
    machine.run("Ping")
    assert daemon.snapshot().any()


def test_a_restart_knows_that_the_host_was_off(sense, machine, start, tmp_path):
    def kill(daemon):
        daemon.wait_until_idle(0.25)
        daemon.process.kill()
        daemon.process.wait()

    resume = "--resume", tmp_path / "resume"
    daemon = sense(*resume)
    machine.run(*SET_UP, *ALARM)
    switch_off(machine, daemon)
    machine.write(frames(*ALARM))
    kill(daemon)
    daemon = sense(*resume)
    assert is_grey(daemon.snapshot()).all()
    kill(daemon)
    machine.set(CTS, tell=False)
    daemon = sense(*resume)
    machine.run(*SET_UP)
    kill(daemon)
    daemon = sense(*resume)
    assert daemon.snapshot().any(axis=2).sum() == 81
    switch_off(machine, daemon)
    kill(daemon)
    start(*resume, serial=machine.path)  # the option was taken out
    machine.run("Ping")


def test_learning_starts_anew_with_the_machine(sense, machine, tmp_path):
    daemon = sense("--learn", "--startup", tmp_path / "startup")
    machine.run(*ALARM)
    switch_off(machine, daemon)
    machine.set(CTS)
    machine.run(*SET_UP)
    switch_off(machine, daemon)
    daemon.stop()
    script = (tmp_path / "startup").read_text()
    assert "CreateLayer" in script and "FF0000" not in script


def test_a_line_that_is_the_wrong_way_round_is_named(sense, machine):
    daemon = sense(line="!cts")
    daemon.wait_for_log("the host is off")
    machine.write(frames("Ping") * 50)
    daemon.wait_for_log("whether --host-power needs a !")


@pytest.mark.parametrize("missing, cause", [("MODEM_LINES", "the port has no modem lines"),
                                            ("MODEM_CHANGES", "cannot watch !cts")])
def test_a_line_that_cannot_be_watched_is_named_and_stops_nothing(sense, machine, missing, cause):
    del machine.environment[missing]
    daemon = sense(line="!cts")
    daemon.wait_until_idle()
    machine.run("Ping")
    daemon.stop()
    assert "the host counts as on" in daemon.log and cause in daemon.log


def test_check_reads_the_line(machine):
    for line, state in ("cts", "on"), ("dsr", "off"):
        report = run("--check", "--serial", machine.path, "--host-power", line,
                     env=machine.environment)
        assert f"host-power: {line} says that the machine is {state}" in report.stdout.decode()
    assert b"PROBLEM: host-power: " in run("--check", "--pty", "a", "--host-power",
                                           "gpio:1023").stdout


def test_without_it_a_restarted_host_is_told_of_it_once(replay):
    result = replay(frames(*SET_UP) * 3)
    assert result.replies.count(nak(3)) == 2 and result.log.count("--host-power") == 1


@pytest.mark.parametrize("arguments, cause", [
    (["--serial", "a", "--host-power", "17"], "expected gpio:N, cts"),
    (["--serial", "a", "--host-power", "!gpio:"], "expected gpio:N, cts"),
    (["--pty", "a", "--host-power", "dsr"], "needs --serial"),
    (["--replay", "a", "--host-power", "gpio:17"], "needs a host"),
    (["--serial", "a", "--rtscts", "--host-power", "!cts"], "--rtscts needs CTS")])
def test_bad_usage(arguments, cause):
    result = run(*arguments)
    assert result.returncode == 2 and cause in result.stderr.decode()


@pytest.mark.slow
def test_a_real_uarts_line_in_the_service(installed_disk, kernel, initramfs, machine, tmp_path):
    """QEMU passes the staged lines on to its 16550, which raises interrupts for them."""
    port = ["-chardev", f"serial,id=cable,path={machine.path}", "-device",
            "isa-serial,chardev=cable,index=2"]
    with copy_of(installed_disk, tmp_path) as disk, power_on(
            disk, kernel, initramfs, options=port, env=machine.environment) as guest:
        for option, value in ("serial", "/dev/ttyS2"), ("host-power", "cts"):
            guest.configure(option, value)
        guest.sh("systemctl restart mdisplayd")
        assert "gpio" in guest.sh("id mdisplayd")
        for count, baud in enumerate([9600, 57600], 1):
            # The reset sets the UART anew, after which the kernel has its modem interrupts off.
            guest.sh(f"echo Serial {baud} None 1 >/var/lib/mdisplayd/card/init.txt")
            machine.run("Reset", *SET_UP, *ALARM)
            guest.wait_for_log(f"changes to {baud}")
            guest.expect_idle(f"{guest.service('MainPID')}/task/*")
            machine.set(0, tell=False)
            wait_for(lambda: guest.log.count("the host is off") == count, "the cut")
            wait_for(lambda: rule_row(guest.screendump()) == 0, "the panel to say so")
            machine.set(CTS, tell=False)
            machine.run(*SET_UP)
            assert guest.snapshot().any(axis=2).sum() == 81
