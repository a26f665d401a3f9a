"""--learn, and the screen that its script gives a host that the daemon joins late."""
import itertools
import re
import signal
import time

import numpy as np
import pytest

import streams
from firmware import FIRMWARES
from harness import ACK, frames, load, run
from lcd import fe
from marks import lines_of, vouch_for
from mono import esc


@pytest.fixture
def script(tmp_path):
    return tmp_path / "startup.txt"


@pytest.fixture
def learn(replay, script):
    return lambda wire, *arguments: replay(wire, *arguments, "--learn", "--startup", script)


@pytest.fixture
def preview(script, tmp_path, card):
    """The script's picture, once its marks are taken off."""
    def draw(*arguments):
        vouch_for(script)
        result = run("--script", "/dev/null", "--startup", script, "--card", card, *arguments,
                     "--snapshot", tmp_path / "preview.png")
        assert result.returncode == 0
        return load(tmp_path / "preview.png")
    return draw


@pytest.mark.parametrize("model", FIRMWARES)
def test_a_reviewed_script_gives_a_late_daemon_the_right_screen(learn, replay, script, card, model):
    firmware, arguments = FIRMWARES[model], ("--model", model)
    streams.fill_card(card)
    learn(firmware.set_up + b"".join(map(firmware.update, range(95, 4000))), *arguments)
    assert len(lines_of(script)) < 25 and "Starting" not in script.read_text()
    late = firmware.update(1234)
    right = replay(firmware.set_up + late, *arguments).picture
    assert not np.array_equal(replay(late, *arguments, "--startup", script).picture, right)
    vouch_for(script)
    assert np.array_equal(replay(late, *arguments, "--startup", script).picture, right)


@pytest.mark.parametrize("family", streams.FAMILIES)
def test_it_vouches_for_no_pixel(learn, script, card, tmp_path, family):
    arguments, make = streams.prepare(family, card)
    for seed in range(6):
        learn(make(seed), *arguments)
        if family in ("text", "binary"):  # the stream may have hidden all that there is
            script.write_text(script.read_text() + "EnableLayer 0\n")
        run("--script", "/dev/null", "--startup", script, "--card", card, *arguments,
            "--mono-colors", "FF0000,000000", "--snapshot", tmp_path / "preview.png", check=True)
        picture = load(tmp_path / "preview.png")
        if family in ("text", "binary"):
            assert np.ptp(picture, axis=2).max() <= 8 and picture.any()
        else:
            assert 0 < picture.max() < 200


def test_the_script_is_grouped_under_comments(learn, script):
    learn(frames("FillText 9 50 Hello", "Color 102030", "FillRectangle 0 0 800 480", "Color FF",
                 "CreateLayer 0 0 99 99 1", "Layer 1", "FillText 9 50 NORMAL", "FontSize 9"))
    assert script.read_text().endswith("""
?

# The background
Color 102030
? FillRectangle 0 0 800 480

# Layer 1
Color 0000FF
CreateLayer 0 0 99 99 1
Layer 1
? FillText 9 50 "NORMAL"

# The settings that the host ended on
FontSize 9
""")


def test_texts_and_numbers_keep_their_exact_value(learn, preview, script):
    wire = frames("FillText 10.125 50 #1", 'FillText 10 99 "a \\"b\\" \\\\ # 안녕"',
                  "FillText 10 150 “x”\u00a0y word", "DrawLine 1e-3 200.033 700.77 203.26",
                  "SetPixel 0 300 " + "FF00 80FF0000 " * 300, "Ping", "Delay 1", "Nonsense")
    assert np.array_equal(learn(wire).picture, preview())
    assert lines_of(script)[0] == 'FillText 10.125 50 "#1"' and len(lines_of(script)) == 7


@pytest.mark.parametrize("commands, kept", [
    (["FillText 9 50 OFF", "FillText 9 99 Pump", "FillText 9 50 ON", "FillText 9 99 Pump"], [2, 3]),
    (["CreateLayer 0 0 99 99 1", "FillText 9 50 A", "Layer 1", "FillText 9 50 B"], [0, 1, 2, 3]),
    (["TextAlign Right", "FillText 200 50 1000", "TextAlign Left", 'FillText 210 50 "24V supply"'],
     [0, 1, 2, 3]),
    (["TextAlign Right", "FillText 200 50 12", "TextAlign Left", "FillText 200 50 V"],
     [0, 1, 2, 3]),
    (["TextBox 9 9 99 99 OFF", "TextBox 9 9 99 99 A Bottom", "TextBox 9 9 99 99 ON"], [1, 2]),
    (["FillText 9 50 A", "FillText 9 199 B", "Scroll 0 0 99 99 0 30", "Scroll 0 0 99 99 0 0",
      "FillText 9 50 A", "FillText 9 199 C"], [0, 2, 4, 5]),
    (["FillRectangle 0 0 50 50", "Scroll 0 0 99 99 49 0", "Clear 0 0 60 99"], [0, 1, 2]),
    (["FillRectangle 0 0 50 50", "Scroll 0 0 99 99 49 0", "Clear 49 0 50 50"], [1, 2]),
    (["FillText 9 50 Hello", "Clear", "FillText 20 50 Title"], [1, 2]),
    (["FillText 20 50 9", "FillRectangle 0 0 30 99", "FillRectangle 30 0 30 99"], [1, 2]),
    (["FillText 20 50 9", "Color 800000FF", "FillRectangle 0 0 99 99"], [0, 1, 2]),
    (["Color 00FF00", "FillCircle 9 9 9", "Color FF0000", "FillCircle 9 9 9"], [2, 3]),
    (["Button 0 0 99 40 5 0000FF 00FF00 Start", "Button 0 0 99 40 5 0000FF 00FF00 Stop"], [1]),
    (["Color 0000FF", "CreateLayer 0 0 99 99 1", "Layer 1", "FillCircle 9 9 9", "DestroyLayer 1"],
     [0, "Layer 0"]),
    (["FillCircle 9 9 9", "Reset", "FillCircle 50 9 9"], [2]),
    (["Backlight 99", "FillCircle 9 9 9", "DisableFlush", "Backlight 0", "Layer 9"], [0, 1]),
    (["RunScript a.txt", "RunScript a.txt", "FillCircle 9 9 9"], [1, 2]),
    (["RunScript a.txt", "FillRectangle 0 0 99 99"], ["Color 0000FF", "FillCircle 200 50 9", 1]),
])
def test_what_is_left_out(learn, script, card, commands, kept):
    (card / "a.txt").write_text("Color FF00\nColor FF\nFillCircle 50 50 9\nFillCircle 200 50 9")
    learn(frames(*commands))
    assert [line.removeprefix("? ").replace('"', "") for line in lines_of(script)] == [
        (commands[index] if isinstance(index, int) else index).replace('"', "") for index in kept]


@pytest.mark.parametrize("arguments, set_up, update", [
    (["hd44780-20x4"], b"", lambda n: fe(0x80) + b"Temp %5d" % n + fe(0xC0) + b"Flow %5d" % -n),
    (["hd44780-16x2", "--backpack", "serlcd"], b"", lambda n: b"%-16d%16d" % (n, -n)),
    (["hd44780-20x4", "--backpack", "matrix-orbital"], b"\xFE\x51", lambda n: b"\nEvent %d" % n),
    (["hd44780-16x2"], b"Alarm", lambda n: fe(0x08, 0x18, 0x0C)),
    (["mm21ce"], esc("C", 1, 0, 0), lambda n: b"Tank %5d\r\n" % n),
], ids=["moves", "wraps", "scrolls", "blinks and shifts", "goes round"])
def test_six_minutes_of_a_busy_line_make_a_short_script(learn, preview, script, arguments, set_up,
                                                        update):
    wire = bytearray(set_up)
    for number in itertools.takewhile(lambda _: len(wire) < 6 * 60 * 960, itertools.count()):
        wire += update(number)
    result = learn(bytes(wire), "--model", *arguments)
    assert "more than a script can hold" not in result.log
    assert len(lines_of(script)) < (250 if set_up == b"Alarm" else 20)
    assert np.array_equal(preview("--model", *arguments), result.picture)


def test_a_host_may_be_joined_anywhere_in_its_loop(learn, replay, script):
    def update(number):
        return ["Layer 1", "Clear", f"FillText 0 30 {number}", "Layer 0"]
    set_up = frames("FillText 9 50 Pump", "CreateLayer 200 20 99 50 1")
    learn(set_up + b"".join(frames(*update(number)) for number in range(9)))
    vouch_for(script)
    right = replay(set_up + frames(*update(77))).picture
    for missed in range(4):
        wire = frames(*update(76)[missed:], *update(77))
        assert np.array_equal(replay(wire, "--startup", script).picture, right), missed

    # A layer that is cleared only now and then would swallow what is meant for the background.
    learn(set_up + b"".join(frames(*update(gap), *["DrawLine 0 0 9 9"] * gap)
                            for gap in [1, 30, 2, 20, 1, 9]))
    assert lines_of(script)[-1] == "? DrawLine 0 0 9 9"


def test_rounds_that_add_something_are_all_kept(learn, preview):
    wire = frames("Color F0FFFFFF", *["Layer 0", "FillRectangle 0 0 50 50"] * 9)
    assert np.array_equal(learn(wire).picture, preview())


def test_over_a_pty_with_times_and_the_old_script_kept(start, script):
    script.write_text("FillCircle 200 200 9\n")
    daemon = start("--learn", "--startup", script)
    with daemon.connect() as host:
        host.run("FillCircle 50 9 9")
        time.sleep(1.1)
        host.run("FillCircle 9 9 9")
    assert script.read_text() == "FillCircle 200 200 9\n" and not daemon.snapshot()[200, 200].any()
    daemon.stop()
    assert re.search(r"# The background, after \d+ s\n\? FillCircle 9 9 9\n", script.read_text())
    assert script.with_suffix(".txt.old").read_text() == "FillCircle 200 200 9\n"
    assert "silence" not in daemon.log  # its host was not steady


def test_it_suggests_a_silence_for_a_steady_host(start, script):
    daemon = start("--learn", "--startup", script)
    with daemon.connect() as host:
        host.run("FillCircle 9 9 9")
        for _ in range(30):
            time.sleep(0.1)
            host.run("Ping")
    daemon.stop()
    pause, seconds = re.search(r'more than (\S+) s.*"silence = (\d+)"', daemon.log).groups()
    assert 0.1 <= float(pause) < int(seconds) / 3


def test_a_kill_or_a_silent_host_leaves_the_old_script(start, script):
    script.write_text("old")
    daemon = start("--learn", "--startup", script)
    with daemon.connect() as host:
        host.run("Color FF")
    daemon.process.kill()
    assert daemon.process.wait() == -signal.SIGKILL
    result = run("--replay", "-", "--learn", "--startup", script, input=frames("Noise"))
    assert result.returncode == 1 and b"nothing to learn" in result.stderr
    assert script.read_text() == "old" and not script.with_suffix(".txt.old").exists()


def test_a_script_never_grows_beyond_what_can_be_run(learn, replay, script):
    result = learn(frames("Color FF0000", "FontSize 1", *(
        f'FillText {x / 1000} 99 "x{" " * 9000}"' for x in range(2000))))
    assert "more than a script can hold" in result.log
    result = replay(frames("FillCircle 9 9 9"), "--startup", script)
    assert result.replies == ACK and tuple(result.picture[9, 9]) == (255, 0, 0) and not result.log


@pytest.mark.parametrize("arguments, status, cause", [
    (["--replay", "-"], 2, "--learn needs --startup FILE"),
    (["--script", "-", "--startup", "a"], 2, "--learn needs a host"),
    (["--replay", "-", "--startup", "absent/a"], 1, "cannot write absent/a")])
def test_mistakes_are_named_before_anything_is_learnt(tmp_path, arguments, status, cause):
    result = run("--learn", *arguments, input=frames("Clear"), cwd=tmp_path)
    assert result.returncode == status and cause in result.stderr.decode() and not result.stdout
