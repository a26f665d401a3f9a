"""How sharp the picture is on a real kernel's panels, with default options."""
import numpy as np
import pytest

import line_art
from harness import wait_for
from vm.scenes import bochs, set_connector

pytestmark = pytest.mark.slow

FULL_HD = bochs(1920, 1080) + ",vgamem=32M"


def on_full_hd(dump):
    return dump[:, 60:1860]


def expect_blur(guest, crop, limit, device="gpu"):
    def is_sharp():
        picture = crop(guest.screendump(device))
        return picture.size and picture.shape[1] % 4 == 0 and line_art.blur_of(picture) <= limit
    wait_for(is_sharp, f"at most {limit} times Cairo's half-lit pixels")


@pytest.mark.parametrize("device, arguments, crop", [
    (FULL_HD, "", on_full_hd),
    (bochs(1024, 600), "", lambda dump: dump[:, 12:1012]),
    (bochs(720, 1280), "--rotate 90", lambda dump: np.rot90(dump[40:1240])),
], ids=["1920x1080", "1024x600", "720x1280"])
def test_line_art_is_nearly_as_sharp_as_cairos_at_the_panels_size(boot, device, arguments, crop):
    guest = boot([device], "bochs")
    guest.start(arguments)
    guest.uart.run(*line_art.COMMANDS)
    expect_blur(guest, crop, 1.5)
    assert guest.screendump().sum() == crop(guest.screendump()).sum()
    assert guest.snapshot().shape == (480, 800, 3)


def test_the_density_follows_panels_that_come_late_go_and_change(boot):
    guest = boot([FULL_HD, bochs(name="small")], "")
    guest.start(ready="no panel")
    guest.uart.run(*line_art.COMMANDS)
    before = guest.snapshot()
    guest.sh("modprobe bochs")
    guest.wait_for_log("drawing at density 3")
    expect_blur(guest, on_full_hd, 5)
    assert np.abs(guest.snapshot() - before).max() <= 7  # it is no longer reduced to 5-6-5

    guest.uart.run("Clear", *line_art.COMMANDS)
    set_connector(guest, "off", "card1")
    set_connector(guest, "off")
    guest.wait_for_log("no display is connected")
    set_connector(guest, "on")
    wait_for(lambda: guest.log.count("showing on /dev/dri/card0") == 2, "the panel's return")
    expect_blur(guest, on_full_hd, 1.5)

    before = guest.snapshot()
    set_connector(guest, "on", "card1")
    set_connector(guest, "off")
    guest.wait_for_log("drawing at density 1")
    guest.expect_screen(before, "small", tolerance=7)


def test_a_16_bit_panel_is_dithered(boot):
    guest = boot(["cirrus-vga,id=gpu"], "cirrus")
    guest.start("--mode 1024x768 --pixel-format rgb565")
    guest.uart.run("LinearGradient 0 0 102040 0 480 284878", "FillRectangle 0 0 800 480")
    expected = np.linspace([0x10, 0x20, 0x40], [0x28, 0x48, 0x78], 614)[:612].reshape(-1, 4, 3)

    def is_smooth():
        dump = guest.screendump()
        tiles = dump[77:689, :4].reshape(-1, 16, 3).mean(1) if len(dump) == 768 else 0
        return np.abs(tiles - expected.mean(1)).max() < 2  # a band would be up to 7 off
    wait_for(is_smooth, "a gradient without bands")
