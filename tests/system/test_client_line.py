"""The library and mdisplayctl over a line that is paced at 9600 baud and spoils replies."""
import ctypes
import os
import select
import subprocess
import threading
import time
import tty

import pytest

from harness import BUILD, SOURCE
from vm.debian import sh

BYTE_TIME = 10 / 9600
TIMEOUT, BAD_REPLY = 0xFF01, 0xFF02


class PacedLine:
    """Carries bytes between a PTY of its own and the daemon. `spoil` changes the next reply."""

    def __init__(self, daemon, cleanup, frame_end=b"\r"):
        self.display = cleanup.enter_context(daemon.connect()).fd
        self.master, slave = os.openpty()
        tty.setraw(slave)
        self.path = os.ttyname(slave)
        self.spoil, self.frame_end, self.is_open = None, frame_end, True
        cleanup.callback(os.close, self.master)
        cleanup.callback(os.close, slave)
        for way in [(self.master, self.display, False), (self.display, self.master, True)]:
            thread = threading.Thread(target=self.carry, args=way)
            thread.start()
            cleanup.callback(thread.join)
        cleanup.callback(setattr, self, "is_open", False)

    def carry(self, source, target, are_replies):
        data = b""
        while self.is_open:
            if select.select([source], [], [], 0.02)[0]:
                data += os.read(source, 1)
            if are_replies and not data.endswith(self.frame_end):
                continue
            if are_replies and self.spoil:
                spoil, self.spoil = self.spoil, None
                data = spoil(data)
            for byte in data:
                time.sleep(BYTE_TIME)
                os.write(target, bytes([byte]))
            data = b""


def late(reply):
    time.sleep(0.5)
    return reply


def lost(reply):
    return b""


def garbled(reply):
    return reply[:-3] + b"?" + reply[-2:]


@pytest.fixture(scope="module")
def library(tmp_path_factory):
    """The firmware file with the POSIX port, for Python to call."""
    path = tmp_path_factory.mktemp("library") / "libmdisplay.so"
    sh("cc", "-shared", "-fPIC", "-D_GNU_SOURCE", "-I", SOURCE, "-I", SOURCE / "client",
       BUILD / "client/mdisplay.c", SOURCE / "client/posix.c", "-o", path)
    return path


class Host:
    def __init__(self, library):
        self.library = ctypes.CDLL(str(library))

    def __getattr__(self, name):
        function = getattr(self.library, f"MD_{name}")
        function.restype = ctypes.c_uint16
        return function

    def statuses(self):
        """Of calls that each have another."""
        self.SetTimeout(60000)
        return [self.Layer(9), self.Ping(), self.Image(0, 0, b"none.png"), self.Ping()]


@pytest.mark.parametrize("binary", [False, True], ids=["text", "binary with checksums"])
def test_each_call_gets_its_own_status(library, start, card, cleanup, binary):
    (card / "init.txt").write_text("Protocol Binary\nEnableChecksum" * binary)
    (card / "slow.txt").write_text("Delay 500\nNonsense")
    line = PacedLine(start(), cleanup, b"\x10\x03" if binary else b"\r")
    host = Host(library)
    assert host.OpenDevice(line.path.encode(), 9600, 0) == 0
    cleanup.callback(host.CloseCom)
    host.SetProtocol(binary)
    (host.EnableChecksum if binary else host.DisableChecksum)()

    for reopens in [False, True]:
        host.SetTimeout(50)
        assert host.RunScript(b"slow.txt") == TIMEOUT
        assert not reopens or host.OpenDevice(line.path.encode(), 9600, 0) == 0
        assert host.statuses() == [3, 0, 4, 0]
    for line.spoil, timeout, status in [(late, 50, TIMEOUT), (lost, 50, TIMEOUT),
                                        (garbled, 60000, BAD_REPLY)]:
        host.SetTimeout(timeout)
        assert host.LoadFont(b"none.ttf") == status
        assert host.statuses() == [3, 0, 4, 0]


def test_mdisplayctl_gets_its_own_status_at_the_prompt_and_in_its_next_run(
        start, card, cleanup, tmp_path):
    line = PacedLine(start(), cleanup)
    (tmp_path / "run").mkdir()

    def ctl(*arguments, **options):
        return subprocess.run([BUILD / "client/mdisplayctl", "-p", line.path, *arguments],
                              env={**os.environ, "XDG_RUNTIME_DIR": str(tmp_path / "run")},
                              capture_output=True, text=True, **options)

    (card / "slow.txt").write_text("Delay 1500\nNonsense")
    answers = ctl("-t", "1000", "prompt", input="RunScript slow.txt\nLayer 9\nPing\n").stdout
    assert answers.index("no reply") < answers.index("Nak 0003") < answers.index("Ack 0000")
    assert "Nak 0001" not in answers

    assert ctl("-t", "50", "send", "RunScript slow.txt").returncode == 3
    assert "Nak 0003" in ctl("-t", "60000", "send", "Layer 9").stderr
    assert ctl("-t", "60000", "ping").returncode == 0 and not list((tmp_path / "run").iterdir())
