"""A boot folder, and the daemon as systemd starts it on one: with a panel, and a clock at will."""
import os
import socket
import subprocess
import time

import numpy as np

from harness import BUILD, MDISPLAYD, Daemon, wait_for
from memory_panel import Panel
from test_status_screen import BACKGROUND


def make_boot_folder(tmp_path, config):
    (tmp_path / "boot").mkdir()
    (tmp_path / "outbox").mkdir()
    (tmp_path / "boot/mdisplayd.conf").write_text(config)
    (tmp_path / "etc.conf").write_text("model = mdp056n\ntrace = yes\n")
    return tmp_path / "boot"


def as_the_unit(folder):
    return ["--config", folder.parent / "etc.conf", "--boot-folder", folder,
            "--state", folder.parent / "outbox"]


class Service(Daemon):
    """Its kernel started 4 s ago, and its clock runs `speed` times as fast as ours."""

    def __init__(self, folder, *arguments, speed=1, size=(800, 480), preload=(), env=None):
        here = folder.parent
        self.link, self.snapshot_path = here / "tty", here / "screen.png"
        self.log_path = here / f"log-{time.monotonic_ns()}"
        self.outbox, self.panel, self.heard = here / "outbox", Panel(*size), ""
        self.socket = socket.socket(socket.AF_UNIX, socket.SOCK_DGRAM | socket.SOCK_NONBLOCK)
        self.socket.bind(f"{self.log_path}.socket")
        libraries = [BUILD / f"tests/{name}.so" for name in [*preload, "framebuffer", "fast_clock"]]
        with open(self.log_path, "wb") as log:
            self.process = subprocess.Popen(
                [MDISPLAYD, *as_the_unit(folder), "--resume", here / "resume", "--snapshot",
                 self.snapshot_path, *self.panel.arguments, *arguments], stderr=log,
                env={**os.environ, **self.panel.environment,
                     "LD_PRELOAD": " ".join(map(str, libraries)), "CLOCK_START": "4",
                     "CLOCK_SPEED": str(speed), "NOTIFY_SOCKET": self.socket.getsockname(),
                     **(env or {})})

    def __enter__(self):
        return self

    def __exit__(self, *_):
        with self.socket:
            self.stop()

    def messages(self):
        """All that it has told systemd."""
        while True:
            try:
                self.heard += self.socket.recv(1024).decode() + "\n"
            except BlockingIOError:
                return self.heard

    def has_notice(self):
        return (self.panel.picture() == BACKGROUND).all(axis=2).any()

    def await_notice(self, other_than=None):
        """Returns the panel's picture, once that has a new notice and holds still."""
        def finished():
            before = self.panel.picture()
            time.sleep(0.05)
            return (self.has_notice() and np.array_equal(before, self.panel.picture())
                    and not np.array_equal(before, other_than)) and [before]
        return wait_for(finished, f"a notice, with the log in {self.log_path}")[0]

    def result(self, job):
        wait_for((self.outbox / f"{job}-result.txt").exists, f"the result in {self.log_path}")
        return (self.outbox / f"{job}-result.txt").read_text()
