"""Stepping through a recording in the workbench."""
import contextlib
import json

import numpy as np
import pytest
from PIL import Image

from harness import binary_frames, frames, rgb, wait_for
from hostile import LARGEST_LAYER, RADIAL
from workbench import Workbench

# Each item is one step, and a | marks where a frame ends.
RECORDINGS = {
    "mdp043n": [
        frames("Color FF0000"), frames("FillCircle 50 50 20"), "|", frames("DisableFlush"),
        frames("clear"), frames("FillCircle 90 50 20"), frames("Clear 80 0 9 99"),
        frames("EnableFlush"), "|", frames("Delay 4000000000"), frames("Layer 7"),
        frames("FillRectangle 0 0 60 30"), frames("Color 00FF00"), frames("FillText 0 28 1"), "|",
        frames("FillRectangle 0 0 60 30"), frames("ClearPath"), "|", frames(" CLEAR"),
        frames("FillText 0 28 2"), frames("Scroll 0 0 99 99 0 9"), frames("DrawTrend 0 9 1 5"), "|",
        frames("Scroll 0 0 99 99 0 9"), frames("TextBox 0 0 99 40 A"), "|",
        frames("TextBox 0 0 99 40 A"), "|"],
    "msmf320240": [
        b"\x1bD\x01", b"\x1bD\x03", b"\x1bC\x01\x02\x02", "온도 1".encode("euc-kr"),
        b"\x1bC\x01\x02\x03", b"a", "|", b"\x1bC\x01\x02\x02", b"bb", "|", b"\x1bD\x01",
        b"\x1bG\x09\x00\x50\x50\x20", b"\x1bG\x09\x00", "|"],
    "mm21ce": [b"one", b"\x1bG\x09\x50\x50\x20", "|", b"\x1bD\x01", b"two", "|"],
    "hd44780-16x2": [b"\xfe\x80", b"T 1", b"\xfe\xc0", b"P 1", "|", b"\xfe\x80", b"T 2", "|",
                     b"\xfe\x01", b"Bye", "|"],
}


@pytest.mark.parametrize("model", RECORDINGS)
def test_each_step_shows_what_a_replay_of_its_bytes_does(start, replay, model):
    steps = [step for step in RECORDINGS[model] if step != "|"]
    marks = [index for index, step in enumerate(RECORDINGS[model]) if step == "|"]
    frame_ends = [index - number for number, index in enumerate(marks)]
    web = Workbench(start("--web", "0", "--model", model))
    web.open_recording(b"".join(steps))
    end = web.place()
    assert (end["command"], end["commands"], end["frames"]) == (len(steps), len(steps), len(marks))
    assert end["notice"] is None
    numbers = range(len(steps) + 1)
    prefixes = [b"".join(steps[:number]) for number in numbers]
    expected = [replay(prefix.replace(b"4000000000", b"0"), "--model", model).picture
                for prefix in prefixes]
    for number in [*reversed(numbers), *numbers]:
        place = web.place(number)
        assert np.array_equal(place["picture"], expected[number]), number
        assert place["offset"] == len(prefixes[number])
        assert place["nextFrame"] == min([n for n in frame_ends if n > number], default=len(steps))
        assert place["previousFrame"] == max([n for n in frame_ends if n < number], default=0)


def test_a_long_recording_is_the_same_from_any_bookmark(start, replay, card):
    (card / "dot.txt").write_text("FillCircle 5 5 4\nDelay 4000000000")
    # It makes the bookmarks so large that they have to be thinned.
    noise = np.random.default_rng(1).integers(0, 256, (1000, 1500, 3), np.uint8)
    Image.fromarray(noise).save(card / "noise.png", compress_level=0)
    steps = [frames(command) for command in [
        "CreateLayer 300 0 1500 1000 2", "Layer 2", "Image 0 0 noise.png",
        "CreateLayer 9 9 400 200 1", "Layer 1", "FontSize 20"]]
    for number in range(1500):
        steps += [frames(command) for command in [
            "DisableFlush", f"RadialGradient {number % 400} 99 FF0000 150 800000FF",
            f"FillCircle {number % 400} {number % 170} 90", f"FillText 9 40 {number}",
            "EnableFlush"]]
    web = Workbench(start("--web", "0", "--model", "mdp043n"))
    web.open_recording(b"".join(steps) + frames("RunScript dot.txt"))
    assert [event["command"] for event in web.place()["trace"][-3:]] == [
        "FillCircle 5 5 4", "Delay 4000000000", "RunScript dot.txt"]
    for number in [5004, 5003, 4607, 1006, 3010]:
        place = web.place(number)
        assert np.array_equal(place["picture"],
                              replay(b"".join(steps[:number]), "--model", "mdp043n").picture)
        assert [frames(event["command"]) for event in place["trace"]] == steps[number - 32:number]


def test_the_cards_protocol_and_the_start_up_script_apply(start, card, tmp_path):
    (card / "init.txt").write_text("Protocol Binary\n")
    (tmp_path / "startup.txt").write_text("Color FF0000\nFillCircle 9 9 9\n")
    web = Workbench(start("--web", "0", "--startup", tmp_path / "startup.txt"))
    web.open_recording(binary_frames(b"\xee", b"\xee"))
    assert web.place()["remarks"] == 2 and web.place(0)["nextRemark"] == 1
    assert rgb(web.place(0)["picture"], 9, 9) == "FF0000"


def test_the_live_display_its_host_and_the_log_hear_nothing(start, card):
    (card / "init.txt").write_text("EnableTrace\nNonsense\n")
    daemon = start("--web", "0", "--trace")
    web = Workbench(daemon)
    with daemon.connect() as host:
        host.run("FillCircle 9 9 9")
        before, log = web.update(), daemon.log
        web.open_recording(frames("Reset", "Layer 7", b"FillText 9 99 21\xb0C") + b"\nPing\nPi")
        assert web.place()["picture"].any() and web.place(1)["commands"] == 3
        assert not host.has_input()
        after = web.update()
    assert daemon.log == log
    for part in ["pixels", "trace", "wire", "counters", "settings"]:
        assert after[part] == before[part], part


def test_a_recording_saves_no_settings(start, tmp_path):
    web = Workbench(start("--web", "0", "--model", "msmf320240", "--state", tmp_path / "state"))
    web.open_recording(b"\x1bP\x0c\x1bA\x02")
    assert web.place()["commands"] == 2 and not list(tmp_path.glob("state/*"))


def test_a_recording_that_takes_hours_holds_up_no_host_and_can_be_closed(start):
    daemon = start("--web", "0")
    web = Workbench(daemon)
    endless = frames(*LARGEST_LAYER, RADIAL, *["FillCircle 0 0 9000"] * 100000)
    web.open_recording(endless)
    steps = [web.begin("GET", "/api/recording") for _ in range(2)]
    wait_for(lambda: 0 < web.update()["recordingProgress"] < 1, "the reading to begin")
    with daemon.connect() as host:
        host.run(RADIAL, *["FillCircle 400 240 300"] * 50)  # many slices of the pump's
    assert web.request("DELETE", "/api/recording").status == 200
    assert sorted(step.getresponse().status for step in steps) == [404, 409]
    daemon.wait_until_idle()

    web.open_recording(endless)
    with contextlib.closing(web.begin("GET", "/api/recording")):
        web.update()
        daemon.stop()


def test_bad_requests_are_named(start):
    web = Workbench(start("--web", "0"))
    assert b"not open" in web.request("GET", "/api/recording").body
    assert b"empty" in web.request("PUT", "/api/recording", b"").body
    assert b"16 MiB" in web.request("PUT", "/api/recording", Content_Length=2 ** 24 + 1).body
    replaced = web.open_recording(frames("Ping"))
    web.open_recording(b"no command ends here")
    assert web.request("GET", f"/api/recording?id={replaced}").status == 404
    assert json.loads(web.request("DELETE", f"/api/recording?id={replaced}").body) == {}
    assert web.request("GET", "/api/recording?command=-1").status == 400
    assert web.place(5)["commands"] == 0


@pytest.mark.parametrize("model, recording, cause", [
    ("mdp043n", binary_frames(*[b"\x27"] * 20), "binary protocol"),
    ("mdp043n", frames(*["Ping"] * 300) + binary_frames(*[b"\x27"] * 20), "binary protocol"),
    ("mdp043n", b"\x1bD\x01\x1bC\x01\x02\x02Temp" * 9, "Misung"),
    ("hd44780-16x2", frames(*["FillCircle 9 9 9"] * 9), "M Display"),
    ("mdp043n", b"\xff\xfb\x03\xff\xfb\x01" + frames(*["Ping"] * 9), "Telnet"),
    ("mdp043n", b"no command ends here", "No command ends")], ids=range(6))
def test_a_recording_for_another_display_says_so_at_every_step(start, model, recording, cause):
    web = Workbench(start("--web", "0", "--model", model))
    web.open_recording(recording)
    assert cause in web.place()["notice"]["cause"] and cause in web.place(0)["notice"]["cause"]


def test_the_drawing_behind_a_frozen_screen_can_be_shown(start, replay):
    drawing = ["Color FF8040", "FillCircle 9 9 9", "CreateLayer 5 5 50 50 1", "Layer 1",
               "Color 8000FF00", "FillCircle 9 9 9"]
    web = Workbench(start("--web", "0", "--model", "mdp043n"))
    web.open_recording(frames("DisableFlush", *drawing, "EnableFlush"))
    assert np.array_equal(web.place(7, hidden=True)["picture"],
                          replay(frames(*drawing), "--model", "mdp043n").picture)
    assert not web.place(7)["picture"].any()


@pytest.mark.parametrize("model, command, text", [
    ("msmf320240", b"\x1bD\x01", "온도 21 압력 3\r\nReset\r\nClear\r\n밸브 열림\r\n".encode("euc-kr")),
    ("hd44780-16x2", b"\xfe\x01",
     b"\1\2\0\1\2\xff\xff\xff\1\2\1\2\1\2\r\n\r\n\1\2\1\2\0\xff\xff\xff\r\n\r\n\r\n"
     b"Temp 21\xdfC\1\2\r\n\1\2")], ids=range(2))
def test_a_working_hosts_text_is_not_taken_for_another_protocol(start, model, command, text):
    web = Workbench(start("--web", "0", "--model", model))
    web.open_recording(command * 600 + text)
    assert web.place()["notice"] is None
