"""A script is learnt from a machine in one state, and the daemon joins it late in another. Nothing
that is wrong may look live."""
import os
import random

import numpy as np
import pytest

from harness import as_565
from machines import MACHINES, OneLayer, bursts
from marks import is_grey, is_half_tone, lines_of, vouch_for
from mono import WHITE_ON_BLACK

SEEDS = range(int(os.environ.get("ROUNDS", 16)))


def compare(shown, truth, model):
    """Returns which pixels look live, and which are wrong."""
    if model != "mdp043n":
        return ~is_half_tone(shown), (shown != truth).any(axis=2)
    # The soft edge of a live shape lets the grey below it through, and is right all the same.
    palette = as_565([list(color.to_bytes(3, "big")) for color in OneLayer.PALETTE])
    is_soft = [np.all([(picture != color).any(axis=2) for color in palette], axis=0)
               for picture in (shown, truth)]
    return ~is_grey(shown, 16), (np.abs(shown - truth).max(axis=2) > 9) & ~np.all(is_soft, axis=0)


@pytest.mark.parametrize("name", MACHINES)
def test_no_pixel_is_wrong_and_looks_live(replay, tmp_path, name):
    model, painter = MACHINES[name]
    script = tmp_path / "startup.txt"
    arguments = "--model", model, *WHITE_ON_BLACK
    misled_without_marks = with_live_pixels = 0
    for seed in SEEDS:
        chance = random.Random(seed)
        replay(b"".join(bursts(painter, 1000 + seed, chance.choice([3, 10, 60]))), *arguments,
               "--learn", "--startup", script)
        assert len(lines_of(script)) < 70
        missed, heard = chance.randrange(1, 30), chance.choice([1, 1, 3, 12])
        life = list(bursts(painter, seed, missed + heard))
        truth = replay(b"".join(life), *arguments).picture

        def join():
            result = replay(b"".join(life[missed:]), *arguments, "--startup", script)
            is_live, is_wrong = compare(result.picture, truth, model)
            # Nobody knows where a layer lies whose creation was missed, so the background that the
            # host has cleared may show in its place. The strip says that something is missing.
            if "start-up script does not fit" in result.log:
                is_wrong &= result.picture.any(axis=2)
            return is_live, is_wrong
        is_live, is_wrong = join()
        assert not (misleading := np.argwhere(is_live & is_wrong)).size, (seed, misleading[:5])
        with_live_pixels += is_live.any()
        vouch_for(script)
        misled_without_marks += np.logical_and(*join()).any()
    # A screen that is all marks, or a guess that is always right, would prove nothing.
    assert min(with_live_pixels, misled_without_marks) > len(SEEDS) / 3
