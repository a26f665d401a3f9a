"""--learn, and the screen that its script gives a host that the daemon joins late."""
import re
import signal
import time

import numpy as np
import pytest

import streams
from firmware import FIRMWARES
from harness import ACK, frames, load, run
from mono import esc


@pytest.fixture
def script(tmp_path):
    return tmp_path / "startup.txt"


@pytest.fixture
def learn(replay, script):
    return lambda wire, *arguments: replay(wire, *arguments, "--learn", "--startup", script)


@pytest.fixture
def preview(script, tmp_path, card):
    def draw(*arguments):
        result = run("--script", "/dev/null", "--startup", script, "--card", card, *arguments,
                     "--snapshot", tmp_path / "preview.png")
        assert result.returncode == 0
        return load(tmp_path / "preview.png")
    return draw


def lines_of(script):
    return [line for line in script.read_text().splitlines() if line and line[0] != "#"]


@pytest.mark.parametrize("model", FIRMWARES)
def test_a_late_daemon_ends_with_the_right_screen(learn, replay, preview, script, card, model):
    firmware, arguments = FIRMWARES[model], ("--model", model)
    streams.fill_card(card)
    result = learn(firmware.set_up + b"".join(map(firmware.update, range(95, 400))), *arguments)
    late = firmware.update(1234)
    right = replay(firmware.set_up + late, *arguments).picture
    assert not np.array_equal(replay(late, *arguments).picture, right)
    assert np.array_equal(replay(late, *arguments, "--startup", script).picture, right)
    assert np.array_equal(preview(*arguments), replay(firmware.set_up, *arguments).picture)

    assert len(lines_of(script)) < 50
    listed = re.findall(r"startup.txt:(\d+): (.*)", result.log)
    assert len(listed) == 1 and "Pump 2" in listed[0][1]
    assert script.read_text().splitlines()[int(listed[0][0]) - 1] == listed[0][1]


@pytest.mark.parametrize("family", streams.FAMILIES)
def test_a_script_without_readings_draws_what_the_stream_did(learn, preview, script, card, family):
    arguments, make = streams.prepare(family, card)
    compared = 0
    for seed in range(16):
        # The mono streams soon overwrite their own text.
        length = {"msmf320240": 40, "mm21ce": 40, "hd44780": 16}.get(family)
        picture = learn(make(seed)[:length], *arguments).picture
        if "# a reading" not in script.read_text():
            assert np.array_equal(preview(*arguments), picture), f"seed {seed}"
            compared += 1
    assert compared >= 8


def test_texts_and_numbers_keep_their_exact_value(learn, preview, script):
    wire = frames("FillText 10.125 50 #1", 'FillText 10 99 "a \\"b\\" \\\\ # 안녕"',
                  "FillText 10 150 “x”\u00a0y word", "DrawLine 1e-3 200.033 700.77 203.26",
                  "SetPixel 0 300 " + "FF00 80FF0000 " * 300, "Ping", "Delay 1", "Nonsense")
    assert np.array_equal(learn(wire).picture, preview())
    assert lines_of(script)[0] == 'FillText 10.125 50 "#1"' and len(lines_of(script)) == 7


@pytest.mark.parametrize("commands, kept", [
    (["FillText 9 50 OFF", "FillText 9 99 Pump", "FillText 9 50 ON", "FillText 9 99 Pump"],
     ["Pump", "Pump"]),
    (["CreateLayer 0 0 99 99 1", "FillText 9 50 A", "Layer 1", "FillText 9 50 B"], ["A", "B"]),
    (["FillText 118 50 9.9", "FillText 100 50 10.0"], []),  # set flush right
    (["FillText 100 50 1", "FillText 118 50 2", "FillText 140 50 10"], ["1", "2", "10"]),
    (["Clear", "FillText 9 50 RUN", "Clear", "FillText 9 50 STOP"], []),
    (["FillText 9 50 Hello", "Clear", "FillText 9 50 Title", "FillText 9 99 1", "FillText 9 99 2"],
     ["Hello", "Title"]),
    (["Button 0 0 99 40 5 FF FF00 Start", "Button 0 0 99 40 5 FF FF00 Stop"], []),
])
def test_what_counts_as_a_reading(learn, script, commands, kept):
    learn(frames(*commands))
    assert re.findall(r'"(.*)"', "\n".join(lines_of(script))) == kept
    assert lines_of(script).count("Button 0 0 99 40 5 0000FF 00FF00") == sum(
        command.startswith("Button") for command in commands)


def test_a_mono_reading_leaves_blanks_so_that_the_cursor_keeps_its_place(learn, preview, replay):
    model = "--model", "msmf320240"
    home = esc("C", 1, 0, 0)
    learn(home + "정지".encode("euc-kr") + b"Pump" + home + "운전".encode("euc-kr"), *model)
    assert np.array_equal(preview(*model), replay(b"    Pump", *model).picture)


def test_a_host_may_be_joined_anywhere_in_its_loop(learn, replay, script):
    def update(number):
        return ["Layer 1", "Clear", f"FillText 0 30 {number}", "Layer 0"]
    set_up = frames("FillText 9 50 Pump", "CreateLayer 200 20 99 50 1")
    learn(set_up + b"".join(frames(*update(number)) for number in range(9)))
    right = replay(set_up + frames(*update(77))).picture
    for missed in range(4):
        wire = frames(*update(76)[missed:], *update(77))
        assert np.array_equal(replay(wire, "--startup", script).picture, right), missed

    # A layer that is cleared only now and then would swallow what is meant for the background.
    learn(set_up + b"".join(frames(*update(gap), *["DrawLine 0 0 9 9"] * gap)
                            for gap in [1, 30, 2, 20, 1, 9]))
    assert lines_of(script)[-1] == "DrawLine 0 0 9 9"


def test_rounds_that_add_something_are_all_kept(learn, preview):
    wire = frames("Color F0FFFFFF", *["Layer 0", "FillRectangle 0 0 50 50"] * 9)
    assert np.array_equal(learn(wire).picture, preview())


def test_over_a_pty_with_times_and_the_old_script_kept(start, script):
    script.write_text("FillCircle 200 200 9\n")
    daemon = start("--learn", "--startup", script)
    with daemon.connect() as host:
        host.run("Color FF")
        time.sleep(0.2)
        host.run("FillCircle 9 9 9")
    assert script.read_text() == "FillCircle 200 200 9\n" and not daemon.snapshot()[200, 200].any()
    daemon.stop()
    times = re.search(r"# 0.00 s\nColor 0000FF\n\n# (.*) s\nFillCircle 9 9 9\n", script.read_text())
    assert float(times[1]) >= 0.2
    assert script.with_suffix(".txt.old").read_text() == "FillCircle 200 200 9\n"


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
    result = learn(frames("Color FF0000", *(f'FillText 0 {-99 - y} "{"x" * 9000}"'
                                            for y in range(2000))))
    assert "more than a script can hold" in result.log
    result = replay(frames("FillCircle 9 9 9"), "--startup", script)
    assert result.replies == ACK and result.picture[9, 9, 1] == 0
    note, = result.log.splitlines()
    assert "wholly off the active layer" in note


@pytest.mark.parametrize("arguments, status, cause", [
    (["--replay", "-"], 2, "--learn needs --startup FILE"),
    (["--script", "-", "--startup", "a"], 2, "--learn needs a host"),
    (["--replay", "-", "--startup", "absent/a"], 1, "cannot write absent/a")])
def test_mistakes_are_named_before_anything_is_learnt(tmp_path, arguments, status, cause):
    result = run("--learn", *arguments, input=frames("Clear"), cwd=tmp_path)
    assert result.returncode == status and cause in result.stderr.decode() and not result.stdout
