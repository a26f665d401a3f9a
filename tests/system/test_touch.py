"""Touches for the MSMF320240-2: from the workbench, and from a tablet under QEMU."""
import subprocess
import sys

import numpy as np
import pytest

from harness import SOURCE, run, wait_for
from mono import WHITE_ON_BLACK, enlarged, esc, lit, serif
from vm.scenes import bochs, centred
from workbench import Workbench

MSMF = "--model msmf320240"


def ask_for_touches(host, code):
    assert host.exchange(esc("T", code) + esc("A", 3), 1) == b"\6"


def test_a_touch_reaches_a_client_that_did_not_ask_for_it_itself(start):
    daemon = start(*MSMF.split(), "--web", "0")
    page = Workbench(daemon)
    with daemon.connect() as host:
        ask_for_touches(host, 1)
    daemon.wait_until_idle()
    with daemon.connect() as host:
        daemon.wait_until_idle()
        assert page.post("command", "ESC A 03")["ok"]
        page.post("touch?x=300&y=7")
        assert host.read_at_least(7) == b"300,007"
    for query in ("x=320&y=0", "x=1", "x=-1&y=1"):
        assert page.request("POST", f"/api/touch?{query}").status == 400


def test_the_example_answers_its_buttons(start, cleanup):
    daemon = start(*MSMF.split(), *WHITE_ON_BLACK, "--web", "0")
    host = cleanup.enter_context(subprocess.Popen(
        [sys.executable, SOURCE / "examples/misung/msmf320240.py", daemon.link]))
    cleanup.callback(host.kill)
    page = Workbench(daemon)
    for shown, x in [("60", 240), ("65", 240), ("70", 80), ("65", 80)]:
        wait_for(lambda: np.array_equal(lit(page.screen())[64:96, 128:160],
                                        enlarged(serif(shown), 2, 2)), shown)
        daemon.wait_until_idle()
        page.post(f"touch?x={x}&y=190")


@pytest.mark.parametrize("option", ["--touch=screen", "--touch-matrix=1,0,0,0,1",
                                    "--touch-matrix=1,0,0,0,1,0,0", "--mono-colors=FFF,000"])
def test_bad_options(option):
    result = run(*MSMF.split(), "--replay", "/dev/null", option)
    assert result.returncode == 2 and b"expected" in result.stderr


def point(guest, x, y, down=None):
    guest.point((x + 0.5) / 800, (y + 0.5) / 600, down)


def tap(guest, x, y):
    point(guest, x, y, True)
    point(guest, x, y, False)


@pytest.mark.slow
def test_a_tablets_touch_comes_out_of_the_uart(boot):
    guest = boot([bochs(800, 600), "virtio-tablet-pci"], "bochs evdev")
    guest.start(MSMF)
    guest.uart.write(b"Touch" + esc("G", 9, 0, 160, 120, 99))
    ask_for_touches(guest.uart, 1)
    guest.expect_screen(centred(enlarged(guest.snapshot(), 2, 2), 800, 600))

    guest.sh("modprobe virtio_input")
    guest.wait_for_log("taking touches")
    assert "Virtio Tablet" in guest.attempt(f"mdisplayd {MSMF} --check")[1]
    point(guest, 300, 300)
    tap(guest, 10, 300)
    point(guest, 80 + 2 * 25, 60 + 2 * 200, True)
    assert guest.uart.read(7) == b"025,200"
    point(guest, 719, 60, None)
    assert guest.uart.read(7) == b"319,001"
    point(guest, 719, 60, False)

    guest.sh("rmmod virtio_input")
    guest.wait_for_log("lost the touchscreen")
    guest.expect_idle(seconds=0.5)
    guest.sh("modprobe virtio_input")
    wait_for(lambda: guest.log.count("taking touches") == 2, "the tablet's return")
    ask_for_touches(guest.uart, 3)
    tap(guest, 400, 300)
    tap(guest, 200, 200)
    assert guest.uart.read_at_least(7, quiet=1) == b"160,120"

    # Turned by 90 degrees the picture is 240x320 at 280,140, and its top edge is on the right.
    for options, place, report in [("--rotate 90", (519 - 30, 140 + 250), b"250,030"),
                                   ("--scale stretch", (201, 501), b"080,200"),
                                   ("--touch-matrix -1,0,1,0,1,0", (799 - 100, 80), b"010,010")]:
        guest.stop()
        guest.start(f"{MSMF} {options}")
        ask_for_touches(guest.uart, 1)
        tap(guest, *place)
        assert guest.uart.read(7) == report
