"""--startup, and joining a host that is already talking."""
import os
import tty

import numpy as np
import pytest
from PIL import Image

from harness import ACK, Port, binary_frames, frames, load, nak, rgb, run, wait_for
from mono import esc
from workbench import Workbench


@pytest.fixture
def startup(tmp_path):
    def write(text):
        (tmp_path / "startup").write_text(text)
        return "--startup", tmp_path / "startup"
    return write


def test_it_runs_first_without_replies_or_delays_and_past_failing_lines(replay, startup, card):
    (card / "keys.txt").write_text("Delay 4000000\nFillCircle 300 50 20")
    result = replay(frames("FillCircle 50 50 20"), *startup(
        "# set-up\nColor FF0000\nDelay 4000000\nLayer 9\nFillText 1 2 “a”\nRunScript keys.txt\n"
        "Nonsense\nColor FF\n"))
    assert result.replies == ACK
    assert (rgb(result.picture, 300, 50), rgb(result.picture, 50, 50)) == ("FF0000", "0000FF")
    for complaint in ":4: Layer: there is no layer 9", ":5: curly quotes", ":7: unknown command":
        assert f"startup{complaint}" in result.log


@pytest.mark.parametrize("model, script, wire, rest", [
    ("msmf320240", 'ESC P 07 "Pump"\nDelay 4000000\nESC Z\nESC A 03', esc("P", 7) + b"Pump", b"1"),
    ("mm21ce", 'ESC C 01 02 02 "你好"', esc("C", 1, 2, 2) + b"\xC4\xE3\xBA\xC3", b"1"),
    ("hd44780-16x2", 'FE 40 1F 11\nFE\nFE C0 "Hi" 00', b"\xFE\x40\x1F\x11\xFE\xC0Hi\0", b"1")])
def test_mono_models(replay, startup, model, script, wire, rest):
    arguments = "--model", model, *startup(script)
    result = replay(rest, *arguments)
    assert not result.replies
    assert np.array_equal(result.picture, replay(wire + rest, "--model", model).picture)
    assert np.array_equal(replay(b"", *arguments).picture, replay(b"", "--model", model).picture)


def test_bytes_queue_while_it_runs(start, startup):
    daemon = start(*startup("FillRectangle 0 0 800 480\n" * 3000 + "CreateLayer 0 0 9 9 1"))
    with daemon.connect() as host:
        host.run("Layer 1")


@pytest.mark.parametrize("ending", ["", "DisableFlush\nClear",
                                    "Reset\nColor FF0000\nFillCircle 4 4 99"])
def test_its_picture_waits_for_a_valid_command(start, startup, card, ending):
    Image.new("RGB", (9, 9), "blue").save(card / "boot.png")
    (card / "init.txt").write_text("BootImage boot.png")
    daemon = start(*startup(f"Color FF0000\nFillRectangle 0 0 50 50\n{ending}"))
    with daemon.connect() as host:
        assert host.ask("ext 10 50 23.5") == nak(1)
        picture = daemon.snapshot()
        assert rgb(picture, 4, 4) == "0000FF" and picture.any(axis=2).sum() == 81
        host.run("Ping")
    assert rgb(daemon.snapshot(), 30, 30) == "FF0000"


def test_a_script_can_preview_it(startup, tmp_path):
    result = run("--script", "/dev/null", *startup("FillCircle 9 9 9"), "--snapshot",
                 tmp_path / "a")
    assert result.returncode == 0 and rgb(load(tmp_path / "a"), 9, 9) == "FFFFFF"


def test_a_command_from_the_workbench_shows_it(start, startup):
    page = Workbench(start("--web", "0", *startup("FillCircle 9 9 9")))
    assert not page.screen().any() and not any(page.update()["pixels"][::4])
    page.post("command", "Ping")
    assert rgb(page.screen(), 9, 9) == "FFFFFF"


def test_it_follows_the_demo(start, startup):
    daemon = start("--demo", *startup("FillRectangle 0 0 10 10"))
    wait_for(lambda: daemon.snapshot().any(), "the demo")
    with daemon.connect() as host:
        host.run("Ping")
    assert daemon.snapshot().any(axis=2).sum() == 100


def test_a_missing_script_is_named_and_stops_nothing(replay):
    result = replay(frames("Ping"), "--startup", "absent.txt")
    assert result.replies == ACK and "absent.txt is not run: No such file" in result.log
    assert b"warning: cannot read the start-up script" in run("--check", "--startup", "a").stdout


def test_it_runs_at_a_cold_start_only(replay, startup, tmp_path):
    resume = "--resume", tmp_path / "resume"
    replay(b"", *resume, *startup("FillCircle 200 200 9"))  # the host never spoke
    arguments = *resume, *startup("Color 80FFFFFF\nFillCircle 9 9 9")
    first = replay(frames("Ping"), *arguments).picture
    assert rgb(first, 200, 200) == "000000" and rgb(first, 9, 9) == "7B7D7B"
    assert np.array_equal(replay(frames("Ping"), *arguments).picture, first)


def test_a_host_that_is_starting_after_all_gets_its_own_screen(replay, startup):
    set_up = ["CreateLayer 0 0 4096 2048 1", "CreateLayer 20 20 4096 2048 2", "Color 203060",
              "FillRectangle 0 0 800 480", "Layer 1", "Color 80FF0000", "FillCircle 50 50 40",
              "Layer 2", "Color 8000FF00", "FillCircle 50 50 40"]
    wire = frames("CreateLayer 0 0 0 0 1", "CreateLayer 0 0 4096 4096 1", *set_up, set_up[0])
    result = replay(wire, *startup("\n".join([*set_up, set_up[1]])))
    assert result.replies == nak(3) + nak(5) + ACK * len(set_up) + nak(3)
    assert np.array_equal(result.picture, replay(frames(*set_up)).picture)
    assert "startup:11: CreateLayer: layer 2 exists already" in result.log


# The model, init.txt, a start-up script, a command whose tail is a danger, and what follows it.
JOINS = {
    "text": ("mdp043n", "", "CreateLayer 99 0 50 50 2", b"EnableLayer 2\r\n",
             b"FillCircle 20 20 9\r\n"),
    "binary": ("mdp043n", "Protocol Binary", "Color FF00", binary_frames(b"\x07\x00\x10\x02\x2A"),
               binary_frames(b"\x16\xC8\0\xC8\0\x5A\0")),
    "misung": ("mm21ce", "", '"Pump"', esc("G", 2, 65, 66), esc("C", 1, 9, 1) + b"23.5"),
    "hd44780": ("hd44780-16x2", "", '"Pump"', b"\xFE\xC5 ", b"\xFE\xC923.5"),
}


@pytest.mark.parametrize("family", JOINS)
def test_joining_a_uart_in_the_middle_of_a_command_costs_only_that(start, replay, startup, card,
                                                                   family):
    model, init, script, command, rest = JOINS[family]
    (card / "init.txt").write_text(init)
    arguments = "--model", model, *startup(script)
    expected = replay(rest, *arguments).picture
    for cut in range(1, len(command)):
        master, slave = os.openpty()
        tty.setraw(slave)
        with Port(master) as host:
            host.write(command[cut:] + rest)  # so the line is busy as the daemon opens it
            daemon = start(*arguments, serial=os.ttyname(slave))
            wait_for(lambda: np.array_equal(daemon.snapshot(), expected), f"the cut at {cut}", 10)
            daemon.stop()
        os.close(slave)


def test_a_host_that_was_quiet_loses_nothing(start, replay, startup):
    arguments = "--model", "hd44780-16x2", *startup('"Pump"')
    master, slave = os.openpty()
    with Port(master) as host:
        daemon = start(*arguments, serial=os.ttyname(slave))
        daemon.wait_until_idle()
        host.write(b" 2")
        expected = replay(b" 2", *arguments).picture
        wait_for(lambda: np.array_equal(daemon.snapshot(), expected), "the text", 10)
    os.close(slave)
