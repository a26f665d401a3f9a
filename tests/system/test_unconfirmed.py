"""The ? of a start-up script: its look, its strip, and what --check says of the script."""
import re

import numpy as np
import pytest
from PIL import Image

from harness import ACK, frames, nak, rgb, run, wait_for
from lcd import fe, screen
from marks import hatching, is_grey, is_half_tone
from memory_panel import Panel
from mono import WHITE_ON_BLACK, Sheet, esc, same, serif
from test_resume import SAMPLES
from test_status_screen import await_notice, has_notice, rule_row
from workbench import Workbench

PING = frames("Ping")


@pytest.fixture
def startup(tmp_path):
    def write(*lines):
        (tmp_path / "startup").write_text("\n".join(lines))
        return "--startup", tmp_path / "startup"
    return write


@pytest.mark.parametrize("background", ["000000", "FFFFFF", "808080", "00FF00"])
@pytest.mark.parametrize("line", [
    "FillRectangle 20 30 100 60", "Image 20 30 a.png", "RunScript a.txt",
    "BevelButton 20 30 100 60 FF00 FF FF0000", "Clear 20 30 100 60"])
def test_it_is_grey_and_hatched_and_only_where_it_draws(replay, startup, card, background, line):
    Image.new("RGB", (100, 60), "red").save(card / "a.png")
    (card / "a.txt").write_text("FillRectangle 20 30 100 30\nFillRectangle 20 60 100 30")
    ground = f"Color {background}", "FillRectangle 0 0 800 480"
    result = replay(PING, *startup(*ground, "Color FF00", f"? {line}", "FillRectangle 200 0 9 9"))
    picture, box = result.picture, Sheet(800, 480).box(20, 30, 119, 89)
    assert is_grey(picture)[box].all() and hatching(picture[30:90, 20:120]) > 30
    plain = replay(frames(*ground, "Color FF00", "FillRectangle 200 0 9 9")).picture
    assert np.array_equal(picture[~box], plain[~box]) and not result.log


@pytest.mark.parametrize("ink, background", [
    ("FF0000", "008000"), ("0000FF", "000000"), ("FFFFFF", "000000"), ("000000", "FFFFFF"),
    ("808080", "FFFFFF"), ("FFFFFF", "909090")])
@pytest.mark.parametrize("mark", ["", "? "])
def test_text_can_be_read_in_any_palette(replay, startup, ink, background, mark):
    text = "FontSize 60", "FillText 20 80 NORMAL"
    glyphs = replay(frames(*text)).picture[:, :, 0]
    picture = replay(PING, *startup(f"Color {background}", f"{mark}FillRectangle 0 0 800 480",
                                    f"Color {ink}", text[0], f"? {text[1]}")).picture
    box = np.s_[40:80, 26:265]
    tones = picture[box].mean(axis=2)
    strokes, gaps = tones[glyphs[box] == 255], tones[glyphs[box] == 0]
    assert strokes.min() - gaps.max() > 40 or gaps.min() - strokes.max() > 40
    assert is_grey(picture[box])[glyphs[box] == 255].all() and hatching(picture[box]) > 20


def test_the_hatching_keeps_its_size_at_any_density_and_in_a_slow_drawing(replay, startup):
    arguments = startup("RadialGradient 0 0 FF0000 900 FF", "? FillRectangle 0 0 800 480")
    coarse, fine = (replay(PING, *arguments, "--density", n, "--colors", "full").picture
                    for n in (1, 4))
    assert is_grey(fine).all()
    assert np.abs(fine[::4, ::4] - coarse).max() <= 2


def test_an_emptied_layer_is_hatched_and_shows_what_is_below(replay, startup):
    for background in "000000", "FFFFFF":
        arguments = startup(f"Color {background}", "FillRectangle 0 0 800 480",
                            "CreateLayer 0 0 100 60 1", "Layer 1", "? Clear")
        assert hatching(replay(PING, *arguments).picture[:60, :100]) > 30
        assert np.ptp(replay(frames("Clear"), *arguments).picture) == 0


@pytest.mark.parametrize("line", ["?", "? EnableLayer 1", "? MoveLayer 0 0"])
def test_a_guess_at_a_whole_layer_marks_what_it_holds_once(replay, startup, line):
    layer = "CreateLayer 0 0 100 60 1", "Layer 1", "Color FF0000"
    marked = replay(PING, *startup(*layer, "? FillRectangle 0 0 100 60")).picture[:60, :100]
    for drawing in "FillRectangle 0 0 100 60", "? FillRectangle 0 0 100 60":
        assert np.array_equal(replay(PING, *startup(*layer, drawing, line)).picture[:60, :100],
                              marked)


def test_a_lone_mark_covers_the_boot_image(replay, startup, card):
    Image.new("RGB", (99, 99), "lime").save(card / "boot.png")
    (card / "init.txt").write_text("BootImage boot.png")
    picture = replay(PING, *startup("?")).picture
    assert is_grey(picture).all() and picture[:90, :90].mean() > picture[99:].mean() + 60


def test_only_the_start_up_script_takes_marks(replay, startup, card):
    (card / "a.txt").write_text("? Clear")
    result = replay(frames("? Clear", "RunScript a.txt"), *startup("? Nonsense"))
    assert result.replies == nak(1) * 2 and "startup:1: unknown command 'Nonsense'" in result.log


def test_a_folder_in_place_of_the_script_is_named(replay, card):
    result = replay(PING, "--startup", card)
    assert result.replies == ACK and f"{card} is not run: it is a folder" in result.log


# A model, its script, what the host then draws over a part of that, and where.
SCRIPTS = {
    "mdp043n": (["?", "Color FF00", "? FillCircle 50 50 40"], frames("FillRectangle 9 9 40 40"),
                np.s_[9:49, 9:49]),
    "msmf320240": (['? "NORMAL"'], esc("C", 1, 0, 0) + b"HOT", np.s_[:16, :24]),
    "mm21ce": (["?", '? "NORMAL"'], esc("C", 1, 0, 0) + b"HOT", np.s_[:16, :24]),
    "hd44780-16x2": (["?", '? "NORMAL"'], fe(0x80) + b"HOT", np.s_[:9, :18]),
}


@pytest.mark.parametrize("model", SCRIPTS)
def test_the_hosts_drawing_is_as_always_and_the_marks_outlast_restarts(replay, startup, tmp_path,
                                                                       model):
    script, wire, place = SCRIPTS[model]
    arguments = "--model", model, *WHITE_ON_BLACK, *startup(*script)
    picture = replay(wire, *arguments).picture
    live = replay(frames("Color FF00") * (model == "mdp043n") + wire, *arguments[:4]).picture
    assert np.array_equal(picture[place], live[place]) and is_half_tone(picture).any()
    for _ in range(2):
        assert np.array_equal(replay(wire, *arguments, "--resume", tmp_path / "resume").picture,
                              picture)
        startup("")


@pytest.mark.parametrize("model, size", [("msmf320240", (320, 240)), ("mm21ce", (240, 128))])
def test_a_misung_model_has_a_half_tone(replay, startup, model, size):
    sheet, x = Sheet(*size), "w" if size[0] > 256 else "d"
    script = ('"ON"', '? "OFF"', f"? ESC G 07 {x}:0 d:50 {x}:9 d:59",
              f"? ESC G 08 {x}:50 d:50 {x}:59 d:59")
    result = replay(esc("P", 1), "--model", model, *WHITE_ON_BLACK, *startup(*script))
    tone = result.picture[:, :, 0]
    same(tone == 255, sheet.with_((0, 0, serif("ON"))))
    same((tone > 127) & (tone < 170), sheet.with_((16, 0, serif("OFF"))) | sheet.box(0, 50, 9, 59))
    same((tone > 0) & (tone < 170),
         sheet.box(16, 0, 39, 15) | sheet.box(0, 50, 9, 59) | sheet.box(50, 50, 59, 59))


def test_a_blank_dot_is_confirmed_only_once_both_layers_are(replay, startup):
    arguments = ("--model", "msmf320240", *WHITE_ON_BLACK, *startup("?"))
    assert is_half_tone(replay(esc("D", 1), *arguments).picture).all()
    assert not replay(esc("D", 1) + esc("D", 3), *arguments).picture.any()


def test_a_number_that_nobody_sent_is_not_live(replay, tmp_path):
    arguments = ("--model", "hd44780-16x1", "--charset", "a02", *WHITE_ON_BLACK,
                 "--startup", tmp_path / "s")
    replay(fe(0x80) + b"Temp 125 C" + fe(0x87) + b"6", *arguments, "--learn")
    tone = replay(fe(0x87) + b"3", *arguments).picture[:, :, 0]
    same(tone == 255, screen(16, "       3"))
    same(tone > 127, screen(16, "Temp 123 C"))


def test_a_cell_takes_its_mark_along_when_it_scrolls(replay, startup):
    tone = replay(b"\nE", "--model", "hd44780-16x2", "--backpack", "matrix-orbital",
                  *WHITE_ON_BLACK,
                  *startup("FE 51 FE 47 01 02", '"H"', '? "O"')).picture[:, :, 0]
    same(tone == 255, screen(16, "H", "E"))
    same(tone > 127, screen(16, "HO", "E"))


def test_a_strip_explains_the_marks_and_leaves_a_dark_panel_dark(start, startup):
    panel = Panel()
    daemon = start(*panel.arguments, "--web", "0", *startup("?"), env=panel.environment)
    page = Workbench(daemon)
    assert page.update()["notice"] is None
    with daemon.connect() as host:
        host.run("Ping")
        top = rule_row(await_notice(panel, daemon))
        assert 400 < top < 440
        assert page.update()["notice"]["cause"] == "Hatched parts are not confirmed"
        assert np.array_equal(panel.picture()[:top], daemon.snapshot()[:top])
        host.run("Backlight 0")
        wait_for(lambda: not panel.picture()[:top].any(), "the dark")
        host.run("Reset")
        wait_for(lambda: not has_notice(panel), "the strip to go")


def test_what_was_meant_for_a_missing_layer_is_unconfirmed_under_a_strip(start, startup):
    daemon = start("--web", "0", *startup("? FillText 10 60 Temp"))
    with daemon.connect() as host:
        assert host.ask("Layer 2", "Color FF0000", "FillRectangle 200 0 50 50") == nak(3) + ACK * 2
        host.run("Layer 0", "FillRectangle 300 0 50 50")
    picture = daemon.snapshot()
    assert is_grey(picture)[:50, 200:250].all() and rgb(picture, 310, 10) == "FF0000"
    for words in Workbench(daemon).update()["notice"]["cause"], daemon.log:
        assert "start-up script does not fit" in words


def findings(*arguments):
    report = run("--check", "--output", "none", "--touch", "none", *arguments).stdout.decode()
    return re.findall(r"^  ((?:PROBLEM|warning): .*)", report, re.M)


def test_check_names_each_line_that_fails(startup, card):
    (card / "a.txt").write_text("Ping\nLayer 7")
    found = findings("--card", card, *startup(
        "FilText 1 2 x", "? Image 0 0 absent.png", "Delay 4000000", '? FE 80 "Temp"',
        "? RunScript a.txt"))
    for finding, pattern in zip(found, [":1: .*FilText", ":2: .*absent.png", ":4: .*FE",
                                        ":5: .*a.txt:2"], strict=True):
        assert re.match(f"PROBLEM: .*startup{pattern}", finding)
    assert len(findings("--model", "mm21ce", *startup(*["FillText 1 2 x"] * 99))) == 10


def test_check_saves_no_setting_that_the_script_makes(startup, tmp_path):
    assert not findings("--model", "msmf320240", "--state", tmp_path / "state",
                        *startup("ESC P 0C ESC A 02"))
    assert not (tmp_path / "state").exists()


def test_check_knows_who_learnt_a_script(replay, tmp_path):
    script = tmp_path / "startup.txt"
    replay(b"Pump", "--model", "mm21ce", "--learn", "--startup", script)
    assert not findings("--model", "mm21ce", "--startup", script)
    warning, = findings("--model", "msmf320240", "--startup", script)
    assert "learnt for another model, mm21ce" in warning


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16"])
def test_an_earlier_releases_script_keeps_its_look_and_gets_a_warning(replay, tmp_path, encoding):
    """The sample is in the form that commit b10fac5 learnt."""
    script, text = tmp_path / "startup.txt", (SAMPLES / "startup-1.txt").read_text()
    script.write_text(text, encoding, newline="\r\n")
    drawn = frames("Color 00FF00", "FillCircle 50 50 20", "FillText 80 60 NORMAL")
    assert np.array_equal(replay(PING, "--startup", script).picture, replay(drawn).picture)
    warning, = findings("--startup", script)
    assert re.match("warning: .*learnt by an earlier release", warning)
    script.write_text(text.replace("\nFill", "\n? Fill"), encoding)
    assert not findings("--startup", script)
