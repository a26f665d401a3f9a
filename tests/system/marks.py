"""Start-up scripts' marks, and how to tell unconfirmed pixels from live ones."""
import re

import numpy as np


def vouch_for(script):
    """As an installer would, if everything were always there."""
    script.write_text(re.sub(r"^\? ?", "", script.read_text(), flags=re.M))


def lines_of(script):
    """Without comments, and without the lone ? that every learnt script starts with."""
    return [line for line in script.read_text().splitlines()
            if line not in ("", "?") and line[0] != "#"]


def is_grey(picture, tolerance=8):
    """Colourless, and neither black nor white. 5-6-5 rounds the channels differently."""
    lowest, highest = picture.min(axis=2), picture.max(axis=2)
    return (highest - lowest <= tolerance) & (lowest >= 40) & (highest <= 235)


def is_half_tone(picture):
    """On a mono model that is white on black."""
    return (picture[:, :, 0] > 0) & (picture[:, :, 0] < 255)


def hatching(picture):
    """How far the tones along the rising diagonals differ from one diagonal to the next, at the
    pitch of ten pixels, beyond how far those along the falling ones do."""
    y, x = np.indices(picture.shape[:2])
    tone = picture.mean(axis=2)
    rising, falling = (np.ptp([tone[phase % 10 == i].mean() for i in range(10)])
                       for phase in (x + y, x - y))
    return rising - falling
