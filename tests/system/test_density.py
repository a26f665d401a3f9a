"""--density and --colors. Panels that come and go are in test_vm_density.py."""
import os
import subprocess
import sys
import time

import numpy as np
import pytest
from PIL import Image

import line_art
from harness import (ACK, SANITIZED, SOURCE, as_565, cap_memory, frames, load, nak, rgb, run,
                     wait_for)
from hostile import MIB
from memory_panel import Panel
from workbench import Workbench

SMALL = "--size", "60x40"
BLOCK = ["Color FF0000", "FillRectangle 10 10 20 20"]


def enlarged(picture, factor):
    return picture.repeat(factor, 0).repeat(factor, 1)


def noise(width, height, channels=3):
    return Image.fromarray(
        np.random.default_rng(width).integers(0, 256, (height, width, channels), np.uint8))


@pytest.fixture
def on_panel(start):
    def start_on_panel(width, height, *arguments):
        panel = Panel(width, height)
        daemon = start(*panel.arguments, *arguments, env=panel.environment)
        daemon.wait_for_log("showing on")
        return daemon, panel
    return start_on_panel


def density_of(daemon):
    return Workbench(daemon).update(dense=True)["density"]


@pytest.mark.parametrize("density", [2, 3, 4])
def test_the_picture_is_as_if_the_host_had_sent_larger_numbers(replay, density):
    def commands(k):
        return frames(f"LinearGradient 0 0 102040 {60 * k} {40 * k} C08040",
                      f"FillRectangle 0 0 {60 * k} {40 * k}",
                      f"CreateLayer {-3 * k} {5 * k} {50 * k} {30 * k} 1", "Layer 1",
                      f"RadialGradient {20 * k} {9 * k} 40FFFFFF {30 * k} FF00",
                      f"LineWidth {1.5 * k}", f"DrawCircle {20 * k} {15 * k} {12.25 * k}",
                      f"FontSize {14 * k}", f"FillText {9 * k} {22 * k} P 10", "Color FFFFFF",
                      f"Button {30 * k} {2 * k} {18 * k} {9 * k} {3 * k} FF FF",
                      f"Clear {9 * k} {9 * k} {4 * k} {4 * k}")
    dense = replay(commands(1), *SMALL, "--density", density).picture
    large = replay(commands(density), "--size", f"{60 * density}x{40 * density}",
                   "--colors", "full").picture
    assert dense.shape == large.shape and np.abs(dense - large).max() <= 1


def test_colours_are_565_at_density_1_and_full_above_it(replay):
    for arguments, color in [([], "103452"), (["--colors", "full"], "123456"),
                             (["--density", "2"], "123456"),
                             (["--density", "2", "--colors", "565"], "103452")]:
        picture = replay(frames("Color 123456", "FillRectangle 0 0 9 9"), *arguments).picture
        assert rgb(picture, 0, 0) == color


def test_set_pixel_is_a_block(replay):
    wire = frames("SetPixel -1 3 FF FF0000 8000FF00 FFFFFF")
    plain = replay(wire, *SMALL, "--colors", "full").picture
    assert plain.any(axis=2).sum() == 3
    assert np.array_equal(replay(wire, *SMALL, "--density", 3).picture, enlarged(plain, 3))


@pytest.mark.parametrize("density", [2, 3, 4])
def test_erasing_the_hosts_pixels_erases_all_that_was_drawn_in_them(replay, card, density):
    Image.new("RGB", (9, 7), "white").save(card / "a.png")
    for drawing in ["FillCircle 20 20 7", "DrawLine 3.5 30.5 41.5 9.5", "Image 5 6 a.png",
                    'FillText 3.3 29.9 "Il"']:
        touched = np.argwhere(replay(frames(drawing), *SMALL, "--colors", "full").picture)
        (top, left, _), (bottom, right, _) = touched.min(0), touched.max(0)
        box = f"{left} {top} {right - left + 1} {bottom - top + 1}"
        for erasing in [f"Clear {box}"], ["Color 0", f"FillRectangle {box}"]:
            assert not replay(frames(drawing, *erasing), *SMALL, "--density", density).picture.any()


@pytest.mark.parametrize("density", [2, 3])
def test_a_picture_is_enlarged_as_pillow_would_inside_its_rectangle(replay, card, density):
    (picture := noise(21, 13)).save(card / "a.png")
    shown = replay(frames("Image 5 6 a.png"), *SMALL, "--density", density).picture
    inside = shown[6 * density:19 * density, 5 * density:26 * density]
    assert inside.sum() == shown.sum() and inside.any(axis=2).all()
    expected = np.stack([channel.convert("F").resize(inside.shape[1::-1], Image.BICUBIC)
                         for channel in picture.split()], 2).clip(0, 255)
    rim = 2 * density  # where Pillow leaves out what we take to go on
    assert np.abs(inside - expected)[rim:-rim, rim:-rim].max() < 0.51


def test_pictures_that_meet_leave_no_seam(replay, card):
    Image.new("RGBA", (20, 20), (200, 100, 50, 128)).save(card / "a.png")
    wire = frames(*(f"Image {x} {y} a.png" for x in (-7, 13, 33, 53) for y in (0, 20)))
    assert (replay(wire, *SMALL, "--density", 3).picture == [100, 50, 25]).all()


def test_enlarging_keeps_a_colour_within_its_alpha(replay, card):
    stripes = np.full((8, 24, 4), 255, np.uint8)
    stripes[:, 1::4] = 0, 0, 0, 255
    stripes[:, 2::4, 3] = stripes[:, 3::4, 3] = 99
    Image.fromarray(stripes).save(card / "a.png")
    picture = replay(frames("FillRectangle 0 0 60 40", "Image 0 0 a.png"), *SMALL,
                     "--density", 4).picture
    assert picture.min() < 99 and (picture == picture[..., :1]).all()
    assert picture[9, 12:14].min() > 240


def test_a_part_of_a_large_picture_is_as_in_the_whole(replay, card):
    noise(200, 150).save(card / "a.png")
    whole = replay(frames("Image 0 0 a.png"), "--size", "200x150", "--density", 2).picture
    wire = frames("Image 0 0 a.png", "Image 999 0 a.png", "Image -70 -50 a.png")
    assert np.array_equal(replay(wire, *SMALL, "--density", 2).picture, whole[100:180, 140:260])


@pytest.mark.parametrize("scales, density, chosen", [
    ((2, 3, 4), 1, 1), ((2, 3, 4), 2, 2), ((2, 3, 4), 3, 3), ((2, 4), 3, 4), ((3, 4), 2, 3),
    ((2, 3), 4, 3), ((5,), 2, 1)])
def test_the_nearest_variant_is_used_at_the_originals_size(replay, card, scales, density, chosen):
    (card / "Art").mkdir()
    for scale in 1, *scales:
        name = f"logo@{scale}X.png" if scale > 1 else "LOGO.PNG"
        Image.new("L", (9 * scale, 7 * scale), 40 * scale).save(card / "Art" / name)
    Image.new("L", (18, 14), 255).save(card / "Art/logo2@2x.png")
    expected = np.zeros((40, 60, 3))
    expected[6:13, 5:14] = 40 * chosen
    result = replay(frames(r"Image 5 6 art\logo.png"), *SMALL, "--density", density, "--strict",
                    "--colors", "full")
    assert np.array_equal(result.picture, enlarged(expected, density))


def test_a_variant_of_the_right_size_is_shown_pixel_for_pixel(replay, card):
    noise(60, 40).save(card / "a.png")
    (variant := noise(180, 120)).save(card / "a@3x.png")
    result = replay(frames("Image 0 0 a.png"), *SMALL, "--density", 3)
    assert np.array_equal(result.picture, variant)


def test_a_variant_never_changes_a_reply(replay, card, tmp_path):
    for name in "good", "linked", "missing@2x", "broken@2x":
        Image.new("RGB", (9, 9), "blue").save(card / f"{name}.png")
    for name in "broken", "good@2x":
        (card / f"{name}.png").write_text("no picture")
    Image.new("RGB", (18, 18), "red").save(tmp_path / "outside.png")
    (card / "linked@2x.png").symlink_to(tmp_path / "outside.png")
    result = replay(frames("Image 0 0 good.png", "Image 9 0 linked.png", "Image 0 9 missing.png",
                           "Image 0 9 broken.png"), *SMALL, "--density", 2)
    assert result.replies == 2 * ACK + 2 * nak(4)
    assert result.picture.sum((0, 1)).tolist() == [0, 0, 36 * 18 * 255]
    assert "good.png: its @2x variant is not used: cannot decode" in result.log
    assert "linked.png: its @2x variant is not used: a symbolic link" in result.log


def test_a_variant_may_come_change_and_go(start, card):
    Image.new("RGB", (9, 9), "blue").save(card / "a.png")
    daemon = start(*SMALL, "--density", 2)
    with daemon.connect() as host:
        for color in None, "FF0000", "00FF00", None:
            (card / "a@2x.png").unlink(missing_ok=True)
            if color:
                Image.new("RGB", (18, 18), f"#{color}").save(card / "a@2x.png")
            time.sleep(0.05)  # only then is a file cached
            host.run("Image 0 0 a.png", "Image 0 0 a.png")
            assert rgb(daemon.snapshot(), 5, 5) == (color or "0000FF")


@pytest.mark.parametrize("size, arguments, density", [
    ((1920, 1080), [], 3), ((800, 480), [], 1), ((1920, 1080), ["--scale", "integer"], 1),
    ((720, 1280), ["--rotate", "90"], 2), ((1920, 1080), ["--model", "msmf320240"], 1)])
def test_auto_suits_the_panel_and_keeps_the_snapshots_size(on_panel, size, arguments, density):
    daemon, _ = on_panel(*size, "--web", "0", *arguments)
    web = Workbench(daemon)
    update = web.update()
    assert density_of(daemon) == density
    assert daemon.snapshot().shape == web.screen().shape == (update["height"], update["width"], 3)
    assert len(update["pixels"]) * density ** 2 == len(web.update(dense=True)["pixels"])


def test_a_gradient_on_a_large_panel_has_no_bands(on_panel):
    daemon, panel = on_panel(1920, 1080)
    with daemon.connect() as host:
        host.run("LinearGradient 0 0 102040 0 480 284878", "FillRectangle 0 0 800 480")
    wait_for(lambda: panel.picture()[-1, 960].any(), "the frame")
    expected = np.linspace([0x10, 0x20, 0x40], [0x28, 0x48, 0x78], 1080)
    assert np.abs(panel.picture()[:, 960] - expected).max() < 1.5


def test_the_readmes_before_and_after_is_what_the_panel_shows(on_panel, tmp_path):
    example, halves = SOURCE / "examples/dashboard", []
    for density in 1, "auto":
        daemon, panel = on_panel(1920, 1080, "--card", example / "card", "--density", density)
        subprocess.run([sys.executable, example / "host.py", daemon.link, "--frames", "1"],
                       check=True)
        daemon.wait_until_idle()
        halves += [panel.picture()[10:490, 1410:1830], np.full((480, 8, 3), 255)]
        daemon.stop()
    picture = np.hstack(halves[:3])
    Image.fromarray(picture.astype(np.uint8)).save(tmp_path / "density.png")  # to renew it from
    assert np.abs(picture - load(SOURCE / "docs/images/density.png")).mean() < 0.2


def test_the_boot_image_and_the_start_up_script_are_drawn_for_the_panel(on_panel, card, tmp_path):
    Image.new("RGB", (800, 480), "blue").save(card / "a.png")
    Image.new("RGB", (1600, 960), "red").save(card / "a@2x.png")
    (card / "init.txt").write_text("BootImage a.png\nNonsense")
    (tmp_path / "startup.txt").write_text("\n".join(["Clear", *line_art.COMMANDS]))
    daemon, panel = on_panel(1920, 1080, "--startup", tmp_path / "startup.txt")
    wait_for(lambda: rgb(panel.picture(), 960, 540) == "FF0000", "the boot image's variant")
    with daemon.connect() as host:
        host.run("Ping")
    wait_for(lambda: line_art.blur_of(panel.picture()[:, 60:1860]) <= 1.5, "the sharp art")
    assert daemon.log.count("init.txt:2") == 1


@pytest.mark.parametrize("size, lowered", [("9000 9", 3), ("9 32767", 1), ("4096 4096", 2)])
def test_the_density_steps_down_for_a_layer_and_comes_back_with_reset(start, replay, size, lowered):
    daemon = start(*SMALL, "--density", 4, "--web", "0")
    expected = enlarged(replay(frames(*BLOCK), *SMALL).picture, 4)
    with daemon.connect() as host:
        host.run(*BLOCK, "DisableFlush", "Clear", f"CreateLayer 0 0 {size} 1")
        assert density_of(daemon) <= lowered  # a small machine may need less still
        assert np.array_equal(daemon.snapshot(), expected)
        daemon.wait_for_log("there is no room for the layers at 4")
        host.run("Reset")
        assert density_of(daemon) == 4


def test_the_density_steps_down_when_memory_runs_out(start):
    daemon = start("--density", 4, "--web", "0")
    with daemon.connect() as host:
        host.run(*BLOCK)
        cap_memory(daemon, MIB)
        host.run(*(f"CreateLayer 0 0 800 480 {number}" for number in range(1, 13)))
    cap_memory(daemon, None)
    assert SANITIZED or density_of(daemon) == 1
    assert daemon.snapshot().sum() == 80 * 80 * 255


@pytest.mark.parametrize("before, after", [(1, 3), (3, 3), (3, 2), (2, 3), (4, "auto")])
def test_resuming_carries_the_picture_to_another_density(replay, tmp_path, before, after):
    resume = *SMALL, "--resume", tmp_path / "resume", "--colors", "full"
    first = replay(frames("FillCircle 20 20 9.3", "CreateLayer 30 5 25 25 1", "Layer 1",
                          "Color 80FF8000", "FillCircle 12 12 9.7", "DisableFlush",
                          "Clear 0 0 9 9"), *resume, "--density", before).picture
    second = replay(b"", *resume, "--density", after)
    density = 1 if after == "auto" else after
    exact = enlarged(first, density).reshape(40 * density, before, 60 * density, before, 3)
    assert "resumed from" in second.log and first.any()
    assert np.abs(second.picture - exact.mean((1, 3))).max() <= 0.5
    erased = replay(frames("Clear 2 2 20 20", "Layer 0", "Clear 10 10 20 20", "EnableFlush"),
                    *resume, "--density", after)
    assert not erased.picture.any()


def test_a_restart_keeps_the_density_while_the_panel_is_awaited(start, replay, tmp_path):
    resume = "--resume", tmp_path / "resume"
    replay(frames(*BLOCK), *resume, "--density", 3)
    assert density_of(start(*resume, "--web", "0", "--output", f"fbdev:{tmp_path}/absent")) == 3


def test_a_565_snapshot_at_a_high_density_is_the_full_one_reduced(replay):
    wire = frames("LinearGradient 0 0 102040 0 40 284878", "FillCircle 30 20 18")
    full = replay(wire, *SMALL, "--density", 2).picture
    reduced = replay(wire, *SMALL, "--density", 2, "--colors", 565).picture
    assert np.array_equal(reduced, as_565(full))


@pytest.mark.parametrize("arguments, cause", [
    (["--density", "5"], "expected auto, 1, 2, 3 or 4"), (["--density", "1.5"], "expected auto"),
    (["--colors", "888"], "expected auto, 565 or full"),
    (["--density", "2", "--model", "mm21ce"], "for the M Display models only"),
    (["--colors", "565", "--model", "mm21ce"], "see --mono-colors")])
def test_bad_usage(arguments, cause):
    result = run("--replay", os.devnull, *arguments)
    assert result.returncode == 2 and cause in result.stderr.decode()


def test_a_layer_that_replaces_the_start_up_scripts_is_counted_once(replay, tmp_path):
    layer = "CreateLayer 0 0 800 3000 1"
    (tmp_path / "startup").write_text(layer)
    alone = replay(frames(layer), "--density", 4)
    again = replay(frames(layer), "--density", 4, "--startup", tmp_path / "startup")
    assert again.replies == ACK and ("no room" in again.log) == ("no room" in alone.log)
