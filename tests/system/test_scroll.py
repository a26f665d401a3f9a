"""Scroll and DrawTrend, which make trends and lists cheap."""
import math
import random

import numpy as np
import pytest

from harness import ACK, binary_frames, frames, nak
from marks import hatching, is_grey, lines_of, vouch_for

SCREEN = "--size", "200x120", "--colors", "full"
PING = frames("Ping")
PATTERN = ["RadialGradient 70 50 FF0000 90 00FFFF", "FillCircle 90 60 55", "Color FFFFFF",
           "FillText 40 70 Tank"]


def scrolled(picture, blank, density, *numbers):
    x, y, width, height, dx, dy = (number * density for number in numbers)
    rows, columns = np.indices(picture.shape[:2])

    def is_inside(xs, ys):
        return ((max(x, 0) <= xs) & (xs < min(x + width, picture.shape[1])) &
                (max(y, 0) <= ys) & (ys < min(y + height, picture.shape[0])))
    result = picture.copy()
    result[is_inside(columns, rows)] = blank
    filled = is_inside(columns, rows) & is_inside(columns - dx, rows - dy)
    result[filled] = picture[rows[filled] - dy, columns[filled] - dx]
    return result


@pytest.mark.parametrize("start, blank, density", [
    ([], (0, 0, 0), 1), ([], (0, 0, 0), 3),
    (["Color 0000FF", "FillRectangle 0 0 200 120", "CreateLayer 0 0 200 120 1", "Layer 1"],
     (0, 0, 255), 2)])
def test_it_moves_the_pixels_within_its_rectangle(replay, start, blank, density):
    arguments = *SCREEN, "--density", density
    before = replay(frames(*start, *PATTERN), *arguments).picture
    for numbers in [(50, 20, 80, 70, -3, 0), (50, 20, 80, 70, 7, 9), (0, 0, 200, 120, 50, -4),
                    (-30, 60, 130, 999, 5, -20), (100, -9, 65535, 80, -60, 1),
                    (50, 20, 80, 70, 80, 0), (50, 20, 80, 70, -32768, 32767),
                    (50, 20, 80, 70, 0, 0), (50, 20, 0, 70, 1, 1)]:
        # The flush composes, so that only what Scroll reports as damage is composed again.
        result = replay(frames(*start, *PATTERN, "DisableFlush", "EnableFlush",
                               "Scroll %d %d %d %d %d %d" % numbers), *arguments)
        assert np.array_equal(result.picture, scrolled(before, blank, density, *numbers)), numbers
        assert not result.log


def test_what_it_moved_can_be_cleared_and_is_resumed(replay, tmp_path):
    resume = "--resume", tmp_path / "state", "--size", "400x300"
    start = frames("CreateLayer 0 0 400 300 1", "Layer 1", "FillRectangle 10 10 20 20")
    replay(start, *resume)
    replay(frames("Scroll 0 0 400 300 300 200"), *resume)
    picture = replay(PING, *resume).picture
    assert picture[210:230, 310:330].all() and picture.any(axis=2).sum() == 400
    assert not replay(start + frames("Scroll 0 0 400 300 300 200", "Clear")).picture.any()


@pytest.fixture
def startup(tmp_path):
    def write(*lines):
        (tmp_path / "startup").write_text("\n".join(lines))
        return *SCREEN, "--startup", tmp_path / "startup"
    return write


INSIDE = np.s_[20:90, 50:130]
STEP = "Scroll 50 20 80 70 -10 0"


@pytest.mark.parametrize("start", [
    [], ["Color F0F0F0", "FillRectangle 0 0 200 120", "CreateLayer 0 0 200 120 1", "Layer 1"]])
@pytest.mark.parametrize("lines", [
    [*PATTERN, f"? {STEP}"], [f"? {STEP}"], [f"? {STEP}", *PATTERN, f"? {STEP}"],
    [f"? {STEP}", "Clear", f"? {STEP}"], [f"? {STEP}", "Scroll 0 0 200 120 0 40", f"? {STEP}"]])
def test_an_unconfirmed_scroll_leaves_nothing_live_in_its_rectangle(replay, startup, start, lines):
    picture = replay(PING, *startup(*start, *lines)).picture
    assert is_grey(picture)[INSIDE].all() and hatching(picture[INSIDE]) > 15
    before = replay(PING, *startup(*start, *lines[:-1], "Ping")).picture
    before[INSIDE] = picture[INSIDE]
    assert np.array_equal(picture, before)


def test_a_reset_forgets_what_was_marked(replay, startup):
    picture = replay(PING, *startup(f"? {STEP}", "Reset", f"? {STEP}")).picture
    assert is_grey(picture)[INSIDE].all()


def test_a_guess_does_not_fade_as_it_scrolls(replay, startup):
    lines = ["FillText 0 110 Live", f"? {STEP}", "? FillRectangle 110 20 20 70"]
    steps = [f"? {STEP}", "? Clear 120 20 10 70", "? Scroll 140 0 9 9 1 1", "SetPixel 0 0 FF"] * 5
    before, after = (replay(PING, *startup(*lines, *more)).picture for more in ([], steps))
    assert np.array_equal(after[20:90, 60:80], before[20:90, 110:130])


def test_the_hosts_scroll_keeps_a_guess_unconfirmed_and_is_one_on_a_lost_layer(replay, startup):
    arguments = startup(*PATTERN, "? FillRectangle 100 30 20 20")
    before = replay(PING, *arguments).picture
    assert np.array_equal(replay(frames(STEP), *arguments).picture,
                          scrolled(before, 0, 1, 50, 20, 80, 70, -10, 0))
    assert is_grey(replay(frames("Layer 7", STEP), *arguments).picture)[INSIDE].all()


def test_a_restart_does_not_fade_a_scrolling_guess(replay, startup, tmp_path):
    arguments = startup(*PATTERN, "? SetPixel 0 0 FF")
    resume = "--resume", tmp_path / "state"
    replay(frames("Layer 7", STEP), *arguments, *resume)
    assert np.array_equal(replay(frames(STEP), *arguments, *resume).picture,
                          replay(frames("Layer 7", STEP, STEP), *arguments).picture)


@pytest.mark.parametrize("seed", range(4))
def test_scrolls_in_every_direction_are_learnt(replay, tmp_path, seed):
    chance, script = random.Random(seed), tmp_path / "startup"

    def place(*sides):
        """On a coarse grid, so that the same rectangle comes again."""
        return " ".join(str(chance.choice(range(*span, 20))) for span in
                        [(-20, 180), (-20, 100), sides, sides])
    kinds = [lambda: f"Color {chance.randrange(2 ** 24):X}",
             lambda: f"FillRectangle {place(15, 40)}", lambda: f"Clear {place(10, 60)}",
             lambda: f"Scroll {place(60, 200)} {chance.randint(-25, 25)} {chance.randint(-9, 9)}"]
    wire = frames(*(make() for make in chance.choices(kinds, [3, 8, 1, 3], k=3000)))
    right = replay(wire, *SCREEN, "--learn", "--startup", script).picture
    vouch_for(script)
    assert np.array_equal(replay(PING, *SCREEN, "--startup", script).picture, right)
    assert len(lines_of(script)) < 1000


def level(number):
    return round(55 + 25 * math.sin(number / 7) + random.Random(number).uniform(-4, 4), 1)


def trend_step(number):
    return ["Scroll 20 20 160 70 -2 0", "Color 00FF00",
            f"DrawTrend 174 2 {level(number)} {level(number + 1)}", "Color FFFF00",
            "DrawLine 174 85 176 85", "Clear 0 95 99 25", f"FillText 0 115 {number}"]


def list_step(number):
    return ["Scroll 20 20 160 60 0 20", f'TextBox 20 20 160 20 "Alarm {number % 2}"']


def edge_step(number):
    return ["Scroll 20 20 160 70 -2 0", "ClearPath", f"MoveTo 178 {level(number // 2) // 1}",
            f"LineTo 180 {level((number + 1) // 2) // 1}", "DrawPath"]


def bar_step(number):
    return ["Scroll 20 20 160 70 -4 0", "LineWidth 4", f"DrawLine 179 85 179 {level(number) // 1}"]


@pytest.mark.parametrize("step, most_lines", [(trend_step, 420), (list_step, 15), (edge_step, 415),
                                              (bar_step, 100)])
def test_a_learnt_script_keeps_only_what_has_not_scrolled_out(replay, tmp_path, step, most_lines):
    script = tmp_path / "startup"
    start = ["FontSize 16", "LineWidth 2", "DrawRectangle 20 20 160 70", "DrawLine 20 20 20 110"]
    wire = frames(*start, *(line for number in range(3000) for line in step(number)))
    right = replay(wire, *SCREEN, "--learn", "--startup", script).picture
    assert len(lines_of(script)) < most_lines
    guess = replay(PING, *SCREEN, "--startup", script).picture
    assert np.ptp(guess, axis=2).max() == 0 and guess.min() > 0
    vouch_for(script)
    picture = replay(PING, *SCREEN, "--startup", script).picture
    if step in (edge_step, bar_step):  # what the pen smears beside the rectangle is not learnt
        picture[20:90, 180] = right[20:90, 180]
    assert np.array_equal(picture, right)


@pytest.mark.parametrize("style", [
    [], ["LineWidth 7", "LineJoin Round", "LineCap Square", "Color 80FF8000"],
    ["LineWidth 3", "LinearGradient 0 0 FF0000 200 0 00FF00"]])
@pytest.mark.parametrize("x, dx, count", [(10.5, 12.25, 15), (190, -90, 2), (0, 0.0625, 3000)])
def test_a_trend_is_what_a_path_would_be_and_leaves_the_path_alone(replay, style, x, dx, count):
    ys = [level(number) for number in range(count)]
    path = ["MoveTo 5 5", "LineTo 60 9"]
    trend = frames(*style, *path, f"DrawTrend {x} {dx} " + " ".join(map(str, ys)),
                   "LineTo 99 5", "DrawPath")
    lines = frames(*style, *(f"LineTo {x + n * dx} {y}" for n, y in enumerate(ys)), "DrawPath",
                   "ClearPath", *path, "LineTo 99 5", "DrawPath")
    picture = replay(trend, *SCREEN).picture
    assert picture[30:].any() and np.array_equal(picture, replay(lines, *SCREEN).picture)


def test_the_longest_trend_is_learnt_in_lines_that_a_script_can_hold(replay, card, tmp_path):
    (card / "init.txt").write_text("Protocol Binary")
    script = tmp_path / "startup"
    ys = [round(600 + 400 * math.sin(number / 90)) for number in range(32765)]
    wire = binary_frames(b"\x8a" + np.array([-30000, 1, *ys], "<i2").tobytes())
    right = replay(wire, *SCREEN, "--learn", "--startup", script).picture
    vouch_for(script)
    result = replay(binary_frames(b"\x27"), *SCREEN, "--startup", script)
    assert right.any(axis=(0, 2)).all() and "limit" not in result.log
    assert np.abs(result.picture - right).mean() < 0.5


def test_odd_trends(replay):
    result = replay(frames("DrawTrend 9 9 9", "DrawTrend 3e38 3e38 -3e38 3e38 0", "DrawTrend 9 9",
                           "DrawTrend 9 9 9 50 nan"))
    assert result.replies == ACK * 2 + nak(2) + nak(3) and not result.picture.any()
    assert "DrawTrend: y: 'nan' is not a finite number" in result.log
