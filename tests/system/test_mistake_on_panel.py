"""A service that cannot run says why on the panel, since its owner may have no shell."""
import re
import signal
import socket

import numpy as np
import pytest

from boot_folder import Service, as_the_unit, make_boot_folder
from harness import PATIENCE, run, wait_for
from memory_panel import Panel
from test_status_screen import AMBER, rule_row


def has_line_to_write(picture):
    return (picture[20:] == AMBER).all(axis=2).any()


def test_the_mistake_stays_on_the_panel_and_the_service_stays_up(tmp_path):
    folder = make_boot_folder(tmp_path, "# mine\r\nbaudrate = 9600\r\n")
    with Service(folder, speed=100, env={"WATCHDOG_USEC": "30000000"}) as service:
        picture = service.await_notice()
        assert rule_row(picture) == 0 and has_line_to_write(picture)
        service.process.send_signal(signal.SIGUSR1)
        wait_for(lambda: service.messages().count("WATCHDOG=1") > 5, "the watchdog to be fed")
        assert "STATUS=Line 2 of mdisplayd.conf has a mistake\nREADY=1" in service.messages()
        assert "mdisplayd.conf:2: unknown option 'baudrate'; you may mean" in service.log


def test_the_lines_after_it_apply_and_its_own_does_not(tmp_path):
    folder = make_boot_folder(tmp_path, "modle = mm21ce\nrotate = 90\nrotate = 45\nscale = big")
    with Service(folder, size=(480, 800)) as service:
        assert rule_row(np.rot90(service.await_notice())) == 0


def test_a_later_line_chooses_its_language(tmp_path):
    folder = make_boot_folder(tmp_path, "rotate = 45\nlanguage = ko")
    with Service(folder) as service:
        service.await_notice()
        assert re.search("mdisplayd.conf:1: rotate: .*[가-힣]", service.log)


@pytest.mark.parametrize("config, status", [
    (None, "There is a problem with"), ("model = mm21ce", "There is a problem with"),
    ("\nlisten = 0.0.0.0:7000\n", "Line 2 of")])
def test_so_does_a_missing_file_or_line(tmp_path, config, status):
    folder = make_boot_folder(tmp_path, config or "")
    if not config:
        (folder / "mdisplayd.conf").unlink()
    with Service(folder) as service:
        assert has_line_to_write(service.await_notice())
        assert f"STATUS={status} mdisplayd.conf" in service.messages()


@pytest.mark.parametrize("argument", ["--check", "--detect", "--frobnicate", "--replay=/dev/null"])
def test_a_tool_or_a_bad_command_line_still_exits_2(tmp_path, argument):
    folder = make_boot_folder(tmp_path, "rotate = 45")
    result = run(*as_the_unit(folder), argument, "--output", "none",
                 env={"NOTIFY_SOCKET": str(tmp_path / "absent")})
    assert result.returncode == 2


@pytest.mark.parametrize("line, cause", [
    ("card = absent", "cannot read the card folder"), ("record = absent/a", "cannot record"),
    ("web = {}", "Address already in use")])
def test_a_failure_to_start_is_shown_before_the_exit(tmp_path, line, cause):
    with socket.create_server(("127.0.0.1", 0)) as rival:
        config = f"pty = {tmp_path}/tty\n" + line.format(rival.getsockname()[1])
        with Service(make_boot_folder(tmp_path, config), speed=5) as service:
            assert rule_row(service.await_notice()) == 0
            assert service.process.wait(PATIENCE) == 1 and cause in service.log
            assert "STATUS=The display cannot start" in service.messages()
            assert "READY" not in service.messages()


def test_the_screen_is_resumed_after_such_a_failure(supervise, tmp_path):
    supervisor, panel = supervise(), Panel()
    with supervisor.start().connect() as host:
        host.run("Color 00FF00", "FillCircle 100 100 50")
    picture = supervisor.daemon.snapshot()
    supervisor.end(signal.SIGHUP)
    fast = {"LD_PRELOAD": panel.environment["LD_PRELOAD"].replace("framebuffer", "fast_clock")
            + " " + panel.environment["LD_PRELOAD"], "CLOCK_SPEED": "10"}
    for broken in [["--card", tmp_path / "absent"], ["--record", tmp_path / "absent/a"]]:
        supervisor.start(*panel.arguments, *broken, env={**panel.environment, **fast})
        assert supervisor.wait_for_death() == 1 and "showing on" in supervisor.daemon.log
    with supervisor.start().connect() as host:
        host.run("Ping")
    assert picture.any() and np.array_equal(supervisor.daemon.snapshot(), picture)
