"""With a boot folder, a cure is something to do to the SD card."""
import fcntl
import os
import re

import pytest

from harness import PATIENCE, TcpHost, wait_for
from serial_line import UART, Cable, as_the_kernel_marks, overhear, readings
from test_diagnosis import some
from test_language import NOISE
from test_status_screen import BINARY
from workbench import Workbench

CONFIGURATION, INIT = "mdisplayd.conf on the SD card", "card/init.txt on the SD card"
POWER, DETECT = "switch the Pi off and on", 'an empty file named "detect" on the SD card'


@pytest.fixture
def boot(start, tmp_path):
    def start_from_folder(*lines, **options):
        (tmp_path / "mdisplayd.conf").write_text("\r\n".join(lines))
        return start("--boot-folder", tmp_path, "--state", tmp_path / "outbox", "--web", 0,
                     *options.pop("arguments", ()), **options)
    return start_from_folder


def await_cure(daemon, patience=PATIENCE):
    page = Workbench(daemon)
    cure = wait_for(lambda: page.update()["notice"], "the notice", patience)["cure"]
    assert not re.search(r"--[a-z]|/etc|restart mdisplayd|systemctl|fuser|\b[Rr]un\b|\.\.\.", cure)
    return cure


@pytest.mark.parametrize("model, wire, said", [
    ("mdp070n", BINARY, [f'"Protocol Binary" in {INIT}', POWER]),
    ("mdp070n", some("hd44780"), [f'"model = hd44780-20x4" in {CONFIGURATION}', POWER]),
    ("mdp070n", some("plain"), [f'"model = msmf320240" in {CONFIGURATION}', POWER]),
    ("mdp070n", NOISE, ["The workbench shows"]),
    ("mm21ce", some("binary"), [INIT, CONFIGURATION, POWER])], ids=range(5))
def test_a_wrong_set_up(boot, model, wire, said):
    daemon = boot(f"model = {model}")
    with daemon.connect() as host:
        host.write(wire)
        cure = await_cure(daemon)
    assert all(words in cure for words in said), cure


@pytest.mark.parametrize("wire, said", [
    (overhear(readings("text"), (38400, "none"), (115200, "none")),
     [f'"Serial 38400 none 1" in {INIT}', POWER, DETECT]),
    (NOISE, [DETECT, POWER])], ids=["slower", "garbled"])
def test_a_wrong_line(boot, tmp_path, wire, said):
    with Cable(tmp_path / "uart") as cable:
        daemon = boot(serial=cable.path, env=UART)
        cable.write(as_the_kernel_marks(wire))
        cure = await_cure(daemon)
    assert all(words in cure for words in said), cure


def test_a_locked_port(boot, tmp_path, cleanup):
    with Cable(tmp_path / "uart") as cable:
        rival = os.open(cable.path, os.O_RDWR | os.O_NOCTTY)
        cleanup.callback(os.close, rival)
        fcntl.flock(rival, fcntl.LOCK_EX)
        cure = await_cure(boot(serial=cable.path))
    assert "another program has locked" in cure and CONFIGURATION in cure and POWER in cure


def test_a_refused_address(boot):
    daemon = boot("allow = 127.0.0.1", arguments=["--listen", "127.0.0.1:0"])
    with TcpHost(daemon, "127.0.0.2"), TcpHost(daemon) as host:
        host.write(NOISE)
        cure = await_cure(daemon)
    assert '127.0.0.2 was refused, since "allow"' in cure and CONFIGURATION in cure


def test_the_longest_korean_cure_is_whole(boot, tmp_path, card):
    (card / "init.txt").write_text("Serial 115200 even 1")  # which a PTY does not apply
    with Cable(tmp_path / "uart") as cable:
        daemon = boot("language = ko", serial=cable.path)
        cable.write(NOISE)
        cure = await_cure(daemon)
    assert "미니 UART" in cure and cure.endswith("바꾼 뒤에는 Pi의 전원을 껐다가 켜십시오.")
    assert f"{cure}\n" in daemon.log
