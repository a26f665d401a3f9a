"""--fonts. A pinned font has to draw what the same file draws after LoadFont."""
import shutil

import numpy as np
import pytest

from harness import NANUM, SERIF, frames, run
from memory_panel import Panel
from mono import esc
from test_shaping import ARABIC, FONTS
from test_status_screen import BINARY, await_notice
from workbench import Workbench

DEJAVU = FONTS["DejaVu Sans"]


@pytest.fixture
def pin(tmp_path):
    def pin_in_order(*files):
        folder = tmp_path / "+".join(file.stem for file in files)
        folder.mkdir()
        (folder / "LICENSE").write_text("no font")
        for rank, file in reversed(list(enumerate(files))):
            (folder / f"{rank}-{file.name}").symlink_to(file)
        return "--fonts", folder
    return pin_in_order


@pytest.fixture
def loaded(replay, card):
    def draw(font, *commands):
        shutil.copy(font, card / "font.ttf")
        picture = replay(frames("LoadFont font.ttf", *commands)).picture
        assert picture.any()
        return picture
    return draw


@pytest.mark.parametrize("strict", [[], ["--strict"]])
def test_the_first_file_is_the_built_in_font(replay, pin, loaded, strict):
    text = 'FillText 20 60 "Pump 21.5 °C"'
    for files in (DEJAVU, SERIF), (SERIF, DEJAVU):
        assert np.array_equal(replay(frames(text), *pin(*files), *strict).picture,
                              loaded(files[0], text))


@pytest.mark.parametrize("setting, text, first, second", [
    ("Ping", "温度", NANUM.parent.with_name("wqy") / "wqy-microhei.ttc", NANUM),
    ("Ping", "온도", NANUM.with_name("NanumMyeongjo.ttf"), NANUM),
    ("EnableShaping", ARABIC.split()[0], FONTS["Noto Naskh Arabic"], DEJAVU),
    ("EnableShaping", ARABIC.split()[0], DEJAVU, FONTS["Noto Naskh Arabic"])])
def test_fallbacks_go_by_name_and_nothing_installed_is_used(replay, pin, loaded, setting, text,
                                                            first, second):
    commands = setting, f"FillText 20 60 {text}"
    assert np.array_equal(replay(frames(*commands), *pin(SERIF, first, second)).picture,
                          loaded(first, *commands))
    assert "add one to the folder of --fonts" in replay(frames(*commands), *pin(SERIF)).log


def test_a_misung_takes_its_one_outline_font_from_the_folder(replay, pin):
    def draw(*arguments):
        wire = esc("K", 1) + esc("K", 4) + "똠".encode("johab")
        return replay(wire, "--model", "msmf320240", *arguments).picture
    installed = draw()
    assert np.array_equal(draw(*pin(DEJAVU, NANUM.with_name("NanumMyeongjo.ttf"))), installed)
    assert not np.array_equal(draw(*pin(DEJAVU)), installed)


def test_the_player_has_them_and_the_status_screen_does_not(start, pin, loaded):
    def status_screen(*arguments):
        panel = Panel()
        daemon = start(*panel.arguments, "--language", "ko", *arguments, env=panel.environment)
        daemon.link.write_bytes(BINARY * 5)
        return daemon, await_notice(panel, daemon)[:100]

    daemon, usual = status_screen()
    daemon.stop()
    daemon, pinned = status_screen(*pin(DEJAVU), "--web", 0)
    assert np.array_equal(pinned, usual)
    page = Workbench(daemon)
    page.open_recording(frames("FillText 20 60 Pump"))
    assert np.array_equal(page.place()["picture"], loaded(DEJAVU, "FillText 20 60 Pump"))


def test_check_lists_them(pin):
    report = run("--check", "--output", "none", *pin(DEJAVU, NANUM)).stdout.decode()
    assert report.index("built-in font: ") < report.index("0-DejaVu") < report.index("1-Nanum")


@pytest.mark.parametrize("spoil, cause", [
    (lambda file: shutil.rmtree(file.parent), "No such file"),
    (lambda file: None, "it has no .ttf, .otf or .ttc file"),
    (lambda file: file.write_text("<html>"), "z.TTF is no TrueType or OpenType font"),
    (lambda file: file.mkdir(), "z.TTF is no TrueType or OpenType font"),
    (lambda file: file.symlink_to("gone"), "z.TTF: No such file")])
def test_a_bad_folder_is_named(pin, spoil, cause):
    arguments = pin(SERIF)
    next(arguments[1].glob("*.ttf")).unlink()
    spoil(arguments[1] / "z.TTF")
    for result in run("--replay", "/dev/null", *arguments), run("--check", *arguments):
        said = (result.stdout + result.stderr).decode()
        assert result.returncode == 1 and f"the font folder {arguments[1]}: {cause}" in said
