"""A host for each backpack: diagnosis, learning, restarts, saved settings and the workbench."""
import fcntl
import itertools
import json
import os
import random
import re
import signal
import struct
import time
import tty
import zlib
from pathlib import Path

import numpy as np
import pytest

from harness import Port, load, run, wait_for
from marks import lines_of, vouch_for
from serial_line import UART, Cable, as_the_kernel_marks, overhear
from test_detect import detect, lines_to_write
from test_diagnosis import advice
from workbench import Workbench

SAMPLES = Path(__file__).parent / "samples"
TCGETS2 = 0x802C542A
MODEL = "--model", "hd44780-20x4"
DOTS = bytes([4, 14, 14, 14, 31, 0, 4, 0])


def escaped(text):
    return b"".join(bytes([0x14, byte]) for byte in text)


# As their usual libraries do it: what is sent at power-on, and before and after each reading.
HOSTS = {
    "plain": (b"\xFE\x48" + DOTS + b"\xFE\x01Pump\x01", b"\xFE\xC0", b""),
    "openlcd": (b"\xFE\x0C\xFE\x06|/|\x1C" + DOTS + b"|-Pump|\x24", b"\xFE\xC0",
                b"|\x2B\x40\xFF\x40"),
    "serlcd": (b"|\x01\xFE\x01Pump", b"\xFE\xC0", b"|\x01"),
    "matrix-orbital": (b"\xFE\x37\xFE\x4E\x01" + DOTS + b"\xFE\x58\xFE\x52Pump\x01",
                       b"\xFE\x47\x01\x02", b"\xFE\x56\xFE\x26"),
    "adafruit": (b"\xFE\x4E\x01" + DOTS + b"\xFE\x58Pump\x01", b"\xFE\x47\x01\x02",
                 b"\xFE\xD0\x40\xFF\x40"),
    "newhaven": (b"\xFE\x41\xFE\x54\x01" + DOTS + b"\xFE\x51Pump\x01", b"\xFE\x45\x40", b""),
    "parallax": (b"\x16\x11\xF9" + DOTS + b"\x0CPump\x01", b"\x94", b""),
    "crystalfontz": (b"\x04\x14\x19\x01" + DOTS + b"\x0CPump\x81", b"\x11\x00\x01", b""),
    "comfile": (b"\x1Bs\x1BD\x09" + DOTS + b"\x1BCPump\x09", b"\x1BL\x00\x01", b""),
    "pertelian": (b"\xFE\x38\xFE\x06\xFE\x01Pump", b"\xFE\xC0", b"\xFE\x03"),
    "los-panel": (b"\xFE\x38\xFE\x01Pump", b"\xFE\xC0", b"\xFD\xC0"),
    "picanlcd": (b"\x11\x01Pump", b"\x11\xC0", b""),
    "lcdterm": (b"\x03" + escaped(b"Pump"), b"\x12\xC0", b""),
}


def update(name, number):
    _, before, after = HOSTS[name]
    text = b"Tank %4.1f C" % (number / 10)
    return before + (escaped(text) if name == "lcdterm" else text) + after


def stream(name, count=6):
    return HOSTS[name][0] + b"".join(update(name, 95 + 7 * i) for i in range(count))


def lcd(name):
    return *MODEL, "--backpack", name


def test_the_manual_and_the_help_know_the_same_backpacks():
    listed = re.search(r"Backpacks: (.*)\.", run("--help").stdout.decode())[1].split(", ")
    manual = (Path(__file__).parents[2] / "docs/reference/backpacks.md").read_text().split("## ")[1]
    assert listed == re.findall(r"^\|[^|]*\| `([a-z][a-z-]+)`", manual, re.M)
    assert listed == [*HOSTS, "bridge"]  # which has test_bridge.py


def test_a_wrong_name_or_model_is_refused():
    result = run(*lcd("seetron"), "--replay", "/dev/null")
    assert result.returncode == 2 and b"the backpacks are plain, openlcd," in result.stderr
    result = run("--backpack", "openlcd", "--replay", "/dev/null")
    assert result.returncode == 2 and b"such as --model hd44780-20x4" in result.stderr


@pytest.mark.parametrize("host", HOSTS)
def test_the_log_names_the_hosts_backpack_under_any_other(replay, host):
    # These take plain's commands as they are, so there is nothing to cure.
    supersets = {"plain": {"openlcd", "serlcd", "pertelian", "los-panel"}}.get(host, set())
    for ours in HOSTS:
        log = replay(stream(host), *lcd(ours)).log
        if ours == host or ours in supersets:
            assert not advice(log) and (ours != host or "dropped" not in log), ours
        else:
            assert re.findall(r'"(.*?)"', "".join(advice(log))) == [f"backpack = {host}"], ours


def test_a_screen_of_blanks_and_escaped_blocks_is_known_too(replay):
    rows = b"\x11\x00\x00" + b"\x1E\x01\x1F" * 4 + b"On" + b"\x11\x00\x01" + b" " * 20
    assert '"backpack = crystalfontz"' in replay(b"\x04\x0E\x64" + rows * 9, *MODEL).log


@pytest.mark.parametrize("model", ["mdp070n", "msmf320240"])
def test_another_display_names_the_model_too(replay, model):
    for host in list(HOSTS)[1:]:
        line, = advice(replay(stream(host), "--model", model).log)
        assert re.findall(r'"(.*?)"', line) == ["model = hd44780-20x4", f"backpack = {host}"]
    line, = advice(replay(b"\nClear\r\nPing\r", *lcd("newhaven")).log)
    assert '"model = mdp070n"' in line and 'Remove "backpack = newhaven"' in line


@pytest.mark.parametrize("wire", [
    b"\xFE\x80 12|05|2026 \xFE\xC0 1|0|1|+", b"Tank\t21\tC\r\nPump\t2\ton\r\n" * 3,
    b"\xFE\x80Gr\xFC\xDFe 21\xB0C", b"Au\xDFen 21\xB0C und 40\xB0F und \xC4rger",
    b"\xFE\x40" + DOTS * 8 + b"\xFE\x80Bar \x08\x0C\x0D\x0A", b"\x80Hello, world",
    b"\xFE\x80Bits 1|0 and 0|1", b"\x80\x18\x80\x06\x94\x01\x7E\x60\x80\x7E",
    b"\xFDx", b"\xFE\x01Some text \xFE\x02and more",
    b"\xFE\x01" + b"\xFE\x03Tank 21 C" * 5,
    b"\xFE\x03" * 3 + b"\xFE\x02\xFE\x28\xFE\x01Started as on a 4-bit bus"])
def test_a_plain_host_with_odd_text_gets_no_advice(replay, wire):
    assert replay(wire, *MODEL).log == ""


def test_a_backpack_that_shows_late_is_named_and_the_rate_is_kept(start, tmp_path):
    with Cable(tmp_path / "uart") as cable:
        daemon = start(*MODEL, "--web", "0", serial=cable.path)
        cable.write(b"\xFE\x01\xFE\x80Starting up")
        time.sleep(1.2)
        cable.write(stream("matrix-orbital"))
        daemon.wait_for_log('Write "backpack = matrix-orbital" in')
        assert 'Write "baud = 9600" there too' in daemon.log
        assert Workbench(daemon).update()["notice"] is None


@pytest.mark.parametrize("wire, has_notice", [
    (stream("matrix-orbital"), True), (stream("los-panel", 2) + stream("plain"), False)])
def test_only_a_host_that_cannot_be_read_gets_the_status_screen(start, wire, has_notice):
    daemon = start(*MODEL, "--web", "0")
    with daemon.connect() as host:
        host.write(wire)
        daemon.wait_for_log('Write "backpack = ')
    assert bool(Workbench(daemon).update()["notice"]) == has_notice


@pytest.mark.parametrize("name, baud", [("matrix-orbital", 19200), ("openlcd", 9600),
                                        ("parallax", 2400), ("crystalfontz", 19200)])
def test_detect_prints_the_backpack(tmp_path, name, baud):
    bursts = (stream(name) for _ in itertools.count())
    status, printed, _ = detect(tmp_path, bursts, (baud, "none"))
    assert status == 0 and "\nCertain: " in printed and "also suit" not in printed, printed
    assert lines_to_write(printed) == ["model = hd44780-20x4", f"backpack = {name}",
                                       f"baud = {baud}"]


def test_detect_lists_the_backpacks_that_it_cannot_tell_apart(tmp_path):
    bursts = (b"\xFE\x47\x01\x02Tank %d C" % number for number in itertools.count())
    printed = detect(tmp_path, bursts, (9600, "none"))[1]
    assert "backpack = matrix-orbital" in lines_to_write(printed)
    assert re.findall(r'also suit .*"(.*)"', printed) == ["backpack = adafruit"]


def test_the_port_follows_the_backpacks_rate(start):
    def rate():
        return struct.unpack("36xI4x", fcntl.ioctl(slave, TCGETS2, bytes(44)))[0]
    master, slave = os.openpty()
    with Port(master) as host:
        start(*lcd("matrix-orbital"), serial=os.ttyname(slave))
        assert rate() == 19200
        host.write(b"\xFE\xA4\x13\x00")
        wait_for(lambda: rate() == 100000, "the new rate")
    os.close(slave)


def test_a_host_at_another_rate_is_not_taken_for_a_backpack(start, tmp_path):
    bursts = (stream("matrix-orbital") for _ in itertools.count())
    with Cable(tmp_path / "uart") as cable:
        daemon = start(*MODEL, serial=cable.path, env=UART)
        cable.write(as_the_kernel_marks(overhear(bursts, (19200, "none"), (9600, "none"))))
        daemon.wait_until_idle(0.05)
        daemon.stop()
    line, = advice(daemon.log)
    assert "another baud rate" in line


@pytest.mark.parametrize("name", HOSTS)
def test_a_learnt_script_makes_up_for_a_missed_start(replay, tmp_path, name):
    script = tmp_path / "startup.txt"
    replay(stream(name, 40), *lcd(name), "--learn", "--startup", script)
    vouch_for(script)
    late = update(name, 777)
    right = replay(HOSTS[name][0] + late, *lcd(name)).picture
    result = replay(late, *lcd(name), "--startup", script)
    assert np.array_equal(result.picture, right) and "skipped" not in result.log
    assert not np.array_equal(replay(late, *lcd(name)).picture, right)
    assert len(lines_of(script)) < 12 and script.read_text().count("Tank") <= 1


@pytest.mark.parametrize("name, fixed, changing", [
    ("matrix-orbital", b"\xFE\x68Level\xFE\x7C\x01\x02\x00\x11", b"\xFE\x7C\x01\x03\x00%c"),
    ("matrix-orbital", b"\xFE\x6EOn\xFE\x23\x05\x07", b"\xFE\x23\x09%c"),
    ("crystalfontz", b"\x04\x12\x00\xFF\x00\x09\x11\x00", b"\x12\x01\xFF\x00\x09%c\x01"),
    ("crystalfontz", b"\x04On\x11\x00\x01", b"\x1C\x00\x05%d"),
    ("parallax", b"\x16\x0CPump\r", b"\x0CPump\r%d")])
def test_only_the_last_of_a_bar_or_a_digit_is_learnt(replay, tmp_path, name, fixed, changing):
    script, picture = tmp_path / "startup.txt", tmp_path / "preview.png"
    wire = fixed + b"".join(changing % (number % 9 + 1) for number in range(40))
    replay(wire, *lcd(name), "--learn", "--startup", script)
    vouch_for(script)
    run("--script", "/dev/null", *lcd(name), "--startup", script, "--snapshot", picture, check=True)
    assert np.array_equal(load(picture), replay(wire, *lcd(name)).picture)
    assert len(lines_of(script)) < 8


def test_rows_that_have_scrolled_away_stay_away(replay, tmp_path):
    script, arguments = tmp_path / "startup.txt", lcd("matrix-orbital")
    wire = b"\xFE\x58Top" + b"\n" * 9
    replay(wire, *arguments, "--learn", "--startup", script)
    vouch_for(script)
    assert np.array_equal(replay(b"End", *arguments, "--startup", script).picture,
                          replay(wire + b"End", *arguments).picture)


@pytest.mark.parametrize("name, missed", [
    ("matrix-orbital", b"\x0A\x02 C"), ("crystalfontz", b"\x01\x02 C"), ("parallax", b"1.5 C\r")])
def test_a_host_that_is_joined_midway_is_followed_from_a_safe_place(start, replay, tmp_path, name,
                                                                    missed):
    script = tmp_path / "startup.txt"
    script.write_text({"crystalfontz": "04 ", "parallax": "16 "}.get(name, "") + '"Pump"')
    arguments = *lcd(name), "--startup", script
    master, slave = os.openpty()
    with Port(master) as host:
        tty.setraw(slave)
        host.write(missed + update(name, 5))
        expected = replay(update(name, 5), *arguments).picture
        daemon = start(*arguments, serial=os.ttyname(slave))
        wait_for(lambda: np.array_equal(daemon.snapshot(), expected), "the reading", 10)
    os.close(slave)


@pytest.mark.parametrize("name", HOSTS)
def test_a_kill_inside_any_command_loses_nothing(supervise, replay, name):
    wire, chance = stream(name), random.Random(name)
    cuts = [0, chance.randrange(1, 12), chance.randrange(12, len(wire)), len(wire)]
    service = supervise(*lcd(name))
    with service.start().connect() as host:
        for begin, end in zip(cuts, cuts[1:]):
            host.write(wire[begin:end])
            service.end(signal.SIGKILL)
            service.start()
        expected = replay(wire, *lcd(name)).picture
        wait_for(lambda: np.array_equal(service.daemon.snapshot(), expected), "the picture", 10)


def test_the_state_of_another_backpack_is_not_resumed(replay, tmp_path):
    resume = "--resume", tmp_path / "resume"
    replay(b"Pump", *lcd("newhaven"), *resume)
    result = replay(b"", *MODEL, *resume)
    assert "for another backpack, newhaven" in result.log
    assert np.array_equal(result.picture, replay(b"", *MODEL).picture)


# Wrap off, a dim red light, a bank, a start-up screen, a serial number and a rate.
SCENE = (b"\xFE\x44\xFE\x98\x80\xFE\x82\xFF\x00\x00\xFE\xC2\x01" + DOTS + b"\xFE\x40"
         + b"Pump\x01".ljust(80) + b"\xFE\x34\x12\x34\xFE\x39\x67Hello")
SEQUEL = b"\xFE\xC0\x00\x01" + b"-" * 30 + b"\xFE\x35"


def test_a_state_of_format_6_opens(replay, tmp_path):
    (tmp_path / "resume").mkdir()
    sample = SAMPLES / "state-6/matrix-orbital.zlib"
    (tmp_path / "resume/state").write_bytes(zlib.decompress(sample.read_bytes()))
    resumed = replay(SEQUEL, *lcd("matrix-orbital"), "--resume", tmp_path / "resume")
    assert np.array_equal(resumed.picture, replay(SCENE + SEQUEL, *lcd("matrix-orbital")).picture)
    assert resumed.replies == b"\x12\x34"


@pytest.fixture
def saved(tmp_path):
    (tmp_path / "state").mkdir()
    return tmp_path / "state/matrix-orbital.settings"


def test_settings_of_format_1_open(replay, saved):
    sample = (SAMPLES / "settings-1" / saved.name).read_bytes()
    arguments = *lcd("matrix-orbital"), "--state", saved.parent
    saved.write_bytes(sample)
    result = replay(b"\xFE\x35", *arguments)
    expected = replay(b"\xFE\x99\x80\xFE\x4E\x01" + DOTS + b"Pump\x01", *lcd("matrix-orbital"))
    assert result.replies == b"\x12\x34"
    line, = result.log.splitlines()
    assert "these settings are saved: baud 9600, brightness 128," in line
    assert np.array_equal(result.picture, expected.picture)


def with_crc(text):
    body = text[:text.index(b"crc32")]
    return body + b"crc32 %08x\n" % zlib.crc32(body)


def test_damaged_settings_give_the_defaults(replay, saved):
    good = (SAMPLES / "settings-1" / saved.name).read_bytes()
    assert with_crc(good) == good
    for data in [good[:0], good[:300], good[:-1], good + b"\n", good.replace(b"1234", b"1235"),
                 with_crc(good.replace(b"columns 0", b"columns 41")),
                 with_crc(good.replace(b"baud 9600", b"baud 0")),
                 with_crc(good.replace(b"1234", b"12")),
                 with_crc(good.replace(b"format 1", b"format 2"))]:
        saved.write_bytes(data)
        result = replay(b"\xFE\x35", *lcd("matrix-orbital"), "--state", saved.parent)
        assert result.replies == b"\xFF\xFF" and "the default settings apply" in result.log
    assert "later mdisplayd" in result.log


def test_settings_survive_a_kill_at_any_moment(start, saved):
    chance = random.Random(5)
    first, second = b"\xFE\x34\x11\x11", b"\xFE\x34\x22\x22"
    for _ in range(10):
        daemon = start(*lcd("matrix-orbital"), "--state", saved.parent)
        with daemon.connect() as host:
            assert host.exchange(first, 2) == b"\x11\x11"
            host.write((second + first) * 150)
            time.sleep(chance.random() / 100)
            daemon.process.kill()
        daemon.process.wait()
        data = saved.read_bytes()
        assert with_crc(data) == data and re.search(rb"serial-number (1111|2222)\n", data)


def test_a_change_that_waits_to_be_saved_outlasts_a_kill(supervise, saved):
    service = supervise(*lcd("matrix-orbital"), "--state", saved.parent)
    with service.start().connect() as host:
        host.exchange(b"\xFE\x98\x10\xFE\x37", 1)
        for _ in range(2):  # from the journal, and then from a checkpoint
            service.end(signal.SIGKILL)
            service.start()
        service.daemon.stop()
    assert b"brightness 16\n" in saved.read_bytes()


def test_a_size_beyond_the_glass_is_named_once(replay):
    log = replay(b"|\x03|\x05" * 5, "--model", "hd44780-16x2", "--backpack", "serlcd").log
    assert re.findall(r"use --model (\S+)", log) == ["hd44780-20x2", "hd44780-20x4"]


def test_a_message_stays_out_of_what_runs_without_time(replay, start, tmp_path):
    wire, expected = b"|\x18\x05Pump", replay(b"Pump", *lcd("openlcd")).picture
    assert np.array_equal(replay(wire, *lcd("openlcd")).picture, expected)
    script, picture = tmp_path / "script.txt", tmp_path / "script.png"
    script.write_text('7C 18 05 "Pump"')
    run(*lcd("openlcd"), "--script", script, "--snapshot", picture, check=True)
    assert np.array_equal(load(picture), expected)
    web = Workbench(start(*lcd("openlcd"), "--web", "0"))
    web.open_recording(wire + b"|-")
    assert np.array_equal(web.place(2)["picture"], expected)


def test_the_lack_of_a_state_folder_is_said_once(replay):
    assert replay(b"\xFE\x39\x67\xFE\x39\x33", *lcd("adafruit")).log.count("without --state") == 1


@pytest.mark.parametrize("name", HOSTS)
def test_the_workbenchs_example_works(start, name):
    daemon = start(*lcd(name), "--web", "0")
    web = Workbench(daemon)
    blank = web.screen()
    assert web.post("script", json.loads(web.request("GET", "/api/info").body)["example"])["ok"]
    assert (web.screen() != blank).any(axis=2).sum() > 50
    assert name in daemon.log or name == "plain"


@pytest.mark.parametrize("name, steps, frames", [
    ("matrix-orbital", [b"\xFE\x47\x01\x01", b"T 1", b"\xFE\x56", b"\xFE\x47\x01\x01", b"T 2",
                        b"\x0C", b"\xFE\x3D\x01\x09"], 3),
    ("parallax", [b"\x0C", b"T 1", b"\r", b"P 1", b"\x0C", b"T 2"], 2)])
def test_a_recording_is_stepped_by_its_commands(start, name, steps, frames):
    web = Workbench(start(*lcd(name), "--web", "0"))
    web.open_recording(b"".join(steps))
    assert (web.place()["commands"], web.place()["frames"]) == (len(steps), frames)
    for count in range(len(steps)):
        assert web.place(count)["offset"] == len(b"".join(steps[:count]))
