"""The same geometry, drawn by the daemon and by Chromium's canvas."""
import base64
import io
import math
import random

import numpy as np
import pytest
from PIL import Image

from harness import ACK, as_565, frames

pytestmark = pytest.mark.slow

ONE_STEP = 9  # of a 5-bit channel

# Chromium draws at four times the size: at 1:1 it takes thin strokes for hairlines, and is coarse.
PRELUDE = """const canvas = document.createElement('canvas');
[canvas.width, canvas.height] = [4 * 480, 4 * 272];
const c = canvas.getContext('2d', {willReadFrequently: true});
c.scale(4, 4);
c.fillRect(0, 0, 480, 272);
c.fillStyle = c.strokeStyle = 'white';
"""


def words(*values):
    return " ".join(map(str, values))


def points(chance, count):
    return [chance.randint(200, limit * 10 - 200) / 10
            for _ in range(count) for limit in (480, 272)]


def pen(chance):
    width = chance.choice([1, 2.5, 9, 24])
    cap = chance.choice(["butt", "round", "square"])
    join = chance.choice(["miter", "round", "bevel"])
    return ([f"LineWidth {width}", f"LineCap {cap}", f"LineJoin {join}"],
            f"c.lineWidth = {width}; c.lineCap = '{cap}'; c.lineJoin = '{join}';")


def fill_or_stroke(chance):
    return chance.choice([("Fill", "fill"), ("Draw", "stroke")])


def polygon(chance):
    (verb, method), corners = fill_or_stroke(chance), [points(chance, 1) for _ in range(6)]
    closed = chance.random() < 0.5
    return ([*(words("LineTo", *corner) for corner in corners), *["ClosePath"] * closed,
             f"{verb}Path"],
            f"c.{method}(new Path2D('M {words(*sum(corners, []))} {'Z' * closed}'))")


def far_polygon(chance):
    """With a point beyond Cairo's range, so that it is clipped first."""
    commands, script = polygon(chance)
    return ["MoveTo 1e5 1e5", commands[0].replace("Line", "Move"), *commands[1:]], script


def ellipse(chance):
    (verb, method), centre = fill_or_stroke(chance), points(chance, 1)
    radii = [chance.randint(40, 150), chance.randint(40, 150)]
    return ([words(f"{verb}Ellipse", *centre, *radii)],
            f"c.ellipse(...{centre + radii}, 0, 0, 2 * Math.PI); c.closePath(); c.{method}()")


def circle(chance):
    (verb, method), shape = fill_or_stroke(chance), [*points(chance, 1), chance.randint(13, 150)]
    return ([words(f"{verb}Circle", *shape)],
            f"c.arc(...{shape}, 0, 2 * Math.PI); c.closePath(); c.{method}()")


def rounded_rectangle(chance):
    verb, method = fill_or_stroke(chance)
    box = [*points(chance, 1), chance.randint(40, 200), chance.randint(40, 100)]
    a, b, c, d = (chance.choice([0, 25, 40, 90]) for _ in range(4))
    return ([words(f"{verb}Rectangle", *box, a, b, c, d)],
            f"c.roundRect(...{box}, {[a, b, d, c]}); c.{method}()")


def arc(chance):
    shape = [*points(chance, 1), chance.randint(50, 120), chance.randint(50, 120)]
    start, sweep = chance.randint(-400, 400), chance.choice([-1, 1]) * chance.randint(150, 350)
    return ([words("DrawArc", *shape, start, sweep)],
            f"c.ellipse(...{shape}, 0, {math.radians(start)}, {math.radians(start + sweep)}, "
            f"{int(sweep < 0)}); c.stroke()")


def endpoint_arc(chance):
    (verb, method), start, end = fill_or_stroke(chance), points(chance, 1), points(chance, 1)
    shape = [chance.randint(60, 150), chance.randint(60, 150), chance.randint(0, 180),
             chance.randint(0, 1), chance.randint(0, 1)]
    return ([words("MoveTo", *start), words("ArcTo", *end, *shape), f"{verb}Path"],
            f"c.{method}(new Path2D('{words('M', *start, 'A', *shape, *end)}'))")


def curve(chance):
    count = chance.choice([3, 4])  # from left to right: at a cusp, renderers rightly differ
    numbers = [value for i in range(count) for value in (30 + 140 * i, chance.randint(0, 272))]
    return ([words("DrawCurve", *numbers)],
            f"c.stroke(new Path2D('{words('M', *numbers[:2], 'QC'[count - 3], *numbers[2:])}'))")


def gradient(chance):
    x1, y1, x2, y2 = points(chance, 2)
    radius = chance.randint(30, 300)
    (first, first_css), (last, last_css) = (
        (f"{alpha:02X}{color:06X}", f"#{color:06X}{255 - alpha:02X}")
        for alpha, color in ((chance.choice([0, 0, 99]), chance.getrandbits(24)) for _ in "12"))
    command, made = chance.choice([
        (words("LinearGradient", x1, y1, first, x2, y2, last),
         f"LinearGradient(...{[x1, y1, x2, y2]})"),
        (words("RadialGradient", x1, y1, first, radius, last),
         f"RadialGradient(...{[x1, y1, 0, x1, y1, radius]})")])
    commands, script = chance.choice([ellipse, polygon])(chance)
    return ([command, *commands],
            f"const g = c.create{made}; g.addColorStop(0, '{first_css}'); "
            f"g.addColorStop(1, '{last_css}'); c.fillStyle = c.strokeStyle = g; {script}")


def draw_on_canvas(browser, script):
    url = browser.execute_script(f"{PRELUDE} {script}; return canvas.toDataURL()")
    return Image.open(io.BytesIO(base64.b64decode(url.split(",")[1]))).convert("RGB").reduce(4)


def neighbourhoods(picture):
    padded = np.pad(picture, ((1, 1), (1, 1), (0, 0)), "edge")
    return np.lib.stride_tricks.sliding_window_view(padded, (3, 3), (0, 1))


@pytest.mark.parametrize("scene", [polygon, far_polygon, ellipse, circle, rounded_rectangle,
                                   arc, endpoint_arc, curve, gradient])
def test_agreement(browser, replay, scene):
    for seed in range(15):
        chance = random.Random(seed)
        (style, style_script), (commands, script) = pen(chance), scene(chance)
        result = replay(frames(*style, *commands), "--model", "mdp043n")
        assert result.replies == ACK * len(style + commands)
        expected = as_565(draw_on_canvas(browser, style_script + script))
        assert expected.any()
        difference = np.abs(result.picture - expected)
        around = neighbourhoods(expected)
        is_flat = around.max(axis=(3, 4)) - around.min(axis=(3, 4)) <= ONE_STEP
        assert difference[is_flat].max() <= ONE_STEP and difference[~is_flat].mean() < 5, seed
        assert difference.max() <= 255 / 5, seed
