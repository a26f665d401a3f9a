"""--margins keeps the picture, the notices and the touches inside a bezel."""
import os
import struct

import numpy as np
import pytest

from harness import BUILD, nak, wait_for
from memory_panel import Panel
from mono import WHITE_ON_BLACK, enlarged, esc
from test_lcd_look import BLOCK, GREEN, cells, expected_look, snapshot_after
from test_status_screen import BINARY, has_notice, rule_row
from workbench import Workbench

TOP, RIGHT, BOTTOM, LEFT = 10, 24, 50, 96
MARGINS = ["--margins", f"{TOP},{RIGHT},{BOTTOM},{LEFT}"]
DRAWING = ["Color 3060C0", "FillRectangle 0 0 800 800", "Color FFC000", "FillCircle 150 100 90"]


class Bezel:
    """A daemon on a touch panel whose opening has the given size. All places and pictures are as
    the viewer sees them."""

    def __init__(self, start, cleanup, folder, opening, *arguments, turns=0):
        self.turns = turns
        self.size = opening[0] + LEFT + RIGHT, opening[1] + TOP + BOTTOM
        self.panel = Panel(*(self.size[::-1] if turns % 2 else self.size))
        self.soil()
        os.mkfifo(folder / "touch")
        self.sensor = cleanup.enter_context(open(folder / "touch", "r+b", buffering=0))
        environment = dict(self.panel.environment)
        environment["LD_PRELOAD"] = f"{BUILD}/tests/touchscreen.so {environment['LD_PRELOAD']}"
        self.daemon = start(*self.panel.arguments, *MARGINS, "--rotate", 90 * turns,
                            "--touch", folder / "touch", *arguments, env=environment)
        self.host = cleanup.enter_context(self.daemon.connect())

    def soil(self):
        """So that black has to be drawn."""
        np.frombuffer(self.panel.pixels, np.uint8)[:] = 0x5A

    def opening(self):
        """What shows inside the margins, which must be black."""
        self.daemon.wait_for_log("showing on")
        self.daemon.wait_until_idle(0.05)
        whole = np.rot90(self.panel.picture(), self.turns)
        inside = whole[TOP:-BOTTOM, LEFT:-RIGHT]
        assert whole.sum() == inside.sum()
        return inside

    def expect(self, picture):
        wait_for(lambda: np.array_equal(self.opening(), picture), "the picture")

    def tap(self, x, y):
        """From the opening's corner."""
        across, down = (LEFT + x + 0.5) / self.size[0], (TOP + y + 0.5) / self.size[1]
        for _ in range(self.turns):
            across, down = 1 - down, across
        abs_x, abs_y, touch, report = (3, 0), (3, 1), (1, 0x14A), (0, 0, 0)
        events = [(*abs_x, int(across * 65536)), (*abs_y, int(down * 65536)), (*touch, 1), report,
                  (*touch, 0), report]
        self.sensor.write(b"".join(struct.pack("llHHi", 0, 0, *event) for event in events))

    def expect_touch(self, x, y):
        events = b"\nTouch Down %d %d\r\nTouch Up %d %d\r" % (x, y, x, y)
        assert self.host.read_at_least(len(events), quiet=0.05) == events


@pytest.fixture
def bezel(start, cleanup, tmp_path):
    return lambda *arguments, **options: Bezel(start, cleanup, tmp_path, *arguments, **options)


@pytest.mark.parametrize("turns", range(4))
def test_the_picture_fills_the_opening_and_touch_follows(bezel, turns):
    unit = bezel((800, 480), turns=turns)
    unit.host.run(*DRAWING, "EnableTouch")
    unit.expect(unit.daemon.snapshot())
    for x, y in [(0, 0), (799, 479), (200, 77)]:
        for beside in [(-1, 200), (800, 200), (300, -1), (300, 480)]:
            unit.tap(*beside)
        unit.tap(x, y)
        unit.expect_touch(x, y)


def test_the_hosts_orientation_does_not_move_the_margins(bezel, card):
    (card / "init.txt").write_text("Orientation 90")
    unit = bezel((800, 480))
    unit.host.run(*DRAWING)
    unit.expect(np.rot90(unit.daemon.snapshot(), -1))


def test_an_unscaled_picture_is_cropped_and_what_is_hidden_takes_no_touch(bezel):
    unit = bezel((700, 400), "--scale", "none")
    unit.host.run(*DRAWING, "EnableTouch")
    unit.expect(unit.daemon.snapshot()[40:440, 50:750])
    unit.tap(-1, 100)
    unit.tap(0, 100)
    unit.expect_touch(50, 140)
    unit.host.run("Backlight 128")  # which redraws the whole panel
    unit.expect(unit.daemon.snapshot()[40:440, 50:750])


@pytest.mark.parametrize("opening, density", [((800, 480), 1), ((1600, 960), 2)])
def test_the_density_is_that_of_the_opening(bezel, opening, density):
    unit = bezel(opening, "--web", "0")
    unit.host.run(*DRAWING)
    assert Workbench(unit.daemon).update(dense=True)["density"] == density


def test_a_mono_model_is_enlarged_by_what_the_opening_allows(bezel):
    unit = bezel((940, 700), "--model", "msmf320240", *WHITE_ON_BLACK)  # the panel would allow 3
    shown = snapshot_after(unit.daemon, unit.host, b"Margins" + esc("T", 1))
    unit.expect(np.pad(enlarged(shown, 2, 2), ((110, 110), (150, 150), (0, 0))))
    unit.tap(150 + 2 * 25, 110 + 2 * 200)
    assert unit.host.read(7) == b"025,200"


@pytest.mark.parametrize("turns", [0, 2])
def test_an_lcd_keeps_its_cells(bezel, turns):
    unit = bezel((726, 222), "--model", "hd44780-20x4", "--mono-colors", GREEN, turns=turns)
    shown = snapshot_after(unit.daemon, unit.host, b"Margins" + BLOCK)
    unit.expect(np.rot90(expected_look(shown, cells(20, 4), (726, 222), 1, turns=turns), turns))


@pytest.mark.parametrize("turns", [0, 1])
def test_the_status_screen_fills_the_opening(bezel, turns):
    unit = bezel((640, 400), turns=turns)
    unit.expect(np.zeros((400, 640, 3)))
    unit.soil()
    unit.host.write(BINARY)
    wait_for(lambda: has_notice(unit.panel), "the status screen")
    assert rule_row(unit.opening()) == 0
    assert unit.opening().any(axis=2).all()


@pytest.mark.parametrize("turns", range(4))
def test_a_strip_stays_inside_at_the_bottom_and_at_the_top(bezel, tmp_path, turns):
    (tmp_path / "startup").write_text("?\nEnableTouch")
    unit = bezel((800, 480), "--startup", tmp_path / "startup", turns=turns)
    assert unit.host.ask("EnableLayer 2") == nak(3)  # the script does not fit, so the strip stays
    unit.host.run(*DRAWING)
    picture = unit.daemon.snapshot()
    row = wait_for(lambda: rule_row(unit.opening()), "the strip")
    strip = unit.opening()[row:]
    unit.expect(np.vstack([picture[:row], strip]))

    unit.tap(400, 480)  # in the margin under the strip
    unit.tap(400, row - 1)
    unit.expect_touch(400, row - 1)
    unit.expect(np.vstack([picture[:row], strip]))
    unit.tap(400, 479)
    unit.expect(np.vstack([strip, picture[len(strip):]]))


def test_the_smallest_opening_takes_a_status_screen(bezel):
    unit = bezel((16, 16))
    unit.host.write(BINARY)
    wait_for(lambda: unit.opening().any(axis=2).all(), "the status screen")
    assert "ignoring" not in unit.daemon.log


@pytest.mark.parametrize("margins", ["240,0,240,0", "0,4096,0,4096", "0,785,0,0"])
def test_margins_that_leave_no_room_are_ignored_and_named(start, margins):
    panel = Panel()
    daemon = start(*panel.arguments, "--margins", margins, env=panel.environment)
    with daemon.connect() as host:
        host.run(*DRAWING)
    wait_for(lambda: np.array_equal(panel.picture(), daemon.snapshot()), "the whole picture")
    assert (f"ignoring margins = {margins}: they leave no room for a picture on this panel of "
            "800x480") in daemon.log
