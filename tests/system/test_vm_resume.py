"""The screen survives crashes, an upgrade and a late boot, under real systemd."""
import contextlib
import fcntl
import itertools
import re
import struct
import termios
import threading

import numpy as np
import pytest

import streams
from firmware import FIRMWARES
from harness import ACK, frames, load, wait_for
from marks import is_grey
from vm.appliance import copy_of, power_on

pytestmark = pytest.mark.slow

FIRMWARE = FIRMWARES["mdp070n"]
SCRIPT = "/var/lib/mdisplayd/state/startup.txt"


@pytest.fixture(scope="module")
def disk(tmp_path_factory, installed_disk):
    with copy_of(installed_disk, tmp_path_factory.mktemp("disk")) as copy:
        yield copy


@contextlib.contextmanager
def repeating(action, pause):
    """In the background. What it raises is raised at the end."""
    errors, done = [], threading.Event()

    def repeat():
        try:
            while not done.wait(pause):
                action()
        except BaseException as error:
            errors.append(error)
    thread = threading.Thread(target=repeat)
    thread.start()
    try:
        yield
    finally:
        done.set()
        thread.join()
    if errors:
        raise errors[0]


class Host:
    """Sends a few bytes at a time, wherever its commands end, and never waits for a reply."""

    def __init__(self, port, first, pieces):
        self.port, self.pieces = port, iter(pieces)
        self.waiting, self.sent, self.replies = first, b"", b""

    def take(self):
        if len(self.waiting) < 24:
            self.waiting += next(self.pieces)
        data, self.waiting = self.waiting[:23], self.waiting[23:]
        self.sent += data
        self.replies += self.port.read_until_quiet(0)
        return data

    def send(self):
        self.port.write(self.take())

    def send_into_the_void(self):
        """QEMU would keep what no guest reads, as a wire does not."""
        data = self.take()
        unread, = struct.unpack("i", fcntl.ioctl(self.port.fd, termios.TIOCOUTQ, bytes(4)))
        if ACK in self.replies or not unread:
            self.port.write(data)

    def finish(self, last):
        """Sends the rest, and waits until the display has got through it."""
        self.port.write(self.waiting + last + frames("Clear 1"))
        self.sent += self.waiting + last
        while not self.replies.endswith(b"\nNak 0002\r"):
            self.replies += self.port.read(1)

    def wait_for_progress(self):
        """Only Acks count: a terminal echoes from its opening until it is set to raw."""
        count = self.replies.count(ACK)
        wait_for(lambda: self.replies.count(ACK) > count + 2, "replies")


def install_card(guest):
    streams.fill_card(guest.share / "card")
    guest.sh("cp /share/card/* /var/lib/mdisplayd/card; chmod a+r /var/lib/mdisplayd/card/*")


def test_a_streaming_host_sees_nothing_of_kills_a_hang_and_an_upgrade(
        disk, kernel, initramfs, package, replay, card):
    streams.fill_card(card)
    # Each is its own translucent cell, so one that is lost or doubled shows.
    cells = (frames(f"FillRectangle {i % 200 * 4} {330 + i // 200 % 50 * 3} 3 {2 + i // 10000}")
             for i in itertools.count())
    set_up = FIRMWARE.set_up + FIRMWARE.update(1) + frames("Layer 0", "Color A0FFFFFF")
    top = replay(set_up).picture[:320]
    dumps = []

    def watch():
        dumps.append(np.array_equal(guest.screendump()[:320], top))

    with power_on(disk, kernel, initramfs, "ro") as guest:
        guest.sh("! touch /var/lib/mdisplayd/state/x && mount -o remount,rw /")
        install_card(guest)
        guest.sh("mount -o remount,ro /")
        guest.uart.write(set_up)
        guest.expect_screen(top, view=lambda picture: picture[:320])
        guest.uart.read_until_quiet()
        host = Host(guest.uart, b"", cells)

        def survive(action):
            pid = guest.service("MainPID")
            action(pid)
            guest.wait_for_restart(pid)
            host.wait_for_progress()

        with repeating(host.send, 0.02), repeating(watch, 0.05):
            for kill in range(20):
                if kill > 5:  # the back-off has counted them, and would only make the test longer
                    guest.sh("rm /run/mdisplayd/failures")
                survive(lambda pid: guest.sh(f"kill -KILL {pid}"))
            survive(lambda pid: guest.sh(f"kill -STOP {pid}"))
            survive(lambda pid: guest.sh("systemctl restart mdisplayd"))
            guest.sh("mount -o remount,rw /")
            survive(lambda pid: guest.upgrade(package))
        host.finish(FIRMWARE.update(2))

        log = guest.log
        assert "Watchdog timeout" in log and log.count("resumed from") == 23
        assert "starting cold" not in log and "no panel" not in log.partition("resumed from")[2]
        assert len(dumps) > 100 and all(dumps), f"{dumps.count(False)} of {len(dumps)} are wrong"
        # The hang may have begun inside a command, which then counts as its cause.
        blamed = re.findall(r"(FillRectangle [\d ]+): mdisplayd died", log)
        assert len(blamed) <= 1 and host.replies.count(b"Nak") == len(blamed) + 1
        guest.expect_screen(replay(set_up + host.sent.replace(frames(*blamed), b"")).picture)

        assert guest.service("NFileDescriptorStore") == "2"
        guest.sh("mount -t debugfs none /sys/kernel/debug || true")
        assert guest.sh("cat /sys/kernel/debug/dri/0/framebuffer").count("= mdisplayd") == 2

        guest.sh("systemctl stop mdisplayd; ! test -e /run/mdisplayd")
        guest.show_console()
        guest.sh("systemctl start mdisplayd; sync")
        guest.expect_screen(np.zeros((480, 800, 3), int))


class Guide:
    def __init__(self, guest):
        self.guest = guest
        guest.sh("rm -f /tmp/keys; mkfifo /tmp/keys; exec 7<>/tmp/keys; : >/tmp/guide; "
                 "mdisplayd --learn </tmp/keys >/tmp/guide 2>&1 & guide=$!")
        self.expect("Switch the machine off")
        assert guest.service("ActiveState") == "active"
        self.press_enter()
        self.expect("switch the machine on")
        assert guest.service("ActiveState") == "inactive"

    def expect(self, text):
        return wait_for(lambda: text in (said := self.guest.sh("cat /tmp/guide")) and said, text)

    def press_enter(self):
        self.guest.sh("echo >&7")

    def wait(self):
        status = self.guest.attempt("wait $guide")[0]
        wait_for(lambda: self.guest.service("ActiveState") == "active", "the service")
        return status


def test_a_learnt_start_up_makes_up_for_a_late_boot(disk, kernel, initramfs, replay, card):
    streams.fill_card(card)

    def new_host(guest):
        return Host(guest.uart, FIRMWARE.set_up, map(FIRMWARE.update, itertools.count()))

    with power_on(disk, kernel, initramfs) as guest:
        install_card(guest)
        status, said = guest.attempt("setpriv --reuid=nobody mdisplayd --learn")
        assert status == 1 and "run it with sudo" in said

        for signal in "TERM", "KILL":
            guide = Guide(guest)
            guest.uart.run("Clear")
            guest.sh(f"kill -{signal} $guide")
            assert guide.wait() != 0 and guest.attempt(f"test -e {SCRIPT}")[0] == 1

        guide = Guide(guest)
        guest.uart.run("Color FF")
        guide.press_enter()
        assert guide.wait() == 0

        guide, host = Guide(guest), new_host(guest)
        with repeating(host.send, 0.02):
            assert guide.wait() == 0
        said = guide.expect("A picture")
        print(said)
        assert re.search(r'"silence = \d+"', said)
        assert "Color 0000FF" in guest.sh(f"cat {SCRIPT}.old; cp {SCRIPT}.png /share; sync")
        assert is_grey(load(guest.share / "startup.txt.png")).all()
        guest.sh(f"sed -i 's/^?//' {SCRIPT}; sync")  # the installer vouches for all of it

    with contextlib.ExitStack() as hosting:
        hosts = []

        def start_host(guest):
            hosts.append(new_host(guest))
            hosting.enter_context(repeating(hosts[0].send_into_the_void, 0.02))
        with power_on(disk, kernel, initramfs, while_booting=start_host) as guest:
            hosts[0].wait_for_progress()
            hosting.close()
            hosts[0].finish(FIRMWARE.update(1234))
            assert hosts[0].replies.count(ACK) < hosts[0].sent.count(b"\r") - 100  # it was late
            guest.expect_screen(replay(FIRMWARE.set_up + FIRMWARE.update(1234)).picture)
