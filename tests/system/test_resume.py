"""--resume: what is kept over a restart, and when the daemon starts cold instead."""
import fcntl
import json
import os
import random
import signal
import struct
import subprocess
import tarfile
import termios
import time
import uuid
import zlib
from pathlib import Path

import numpy as np
import pytest
from PIL import Image

import streams
from harness import (ACK, SOURCE, UNPRIVILEGED, Port, frames, nak, rgb, run,
                     wait_for, with_faults)
from mono import WHITE_ON_BLACK, esc
from workbench import Workbench

SAMPLES = Path(__file__).parent / "samples"
HEADER = struct.Struct("<16sIII2I4III")
ALIVE_AT = 52
BOOT_ID = Path("/proc/sys/kernel/random/boot_id")

# For each family: bytes that set up all that it keeps, and bytes whose result depends on all of it.
SCENES = {
    "mdp043n": (
        frames("Color 203060", "FillRectangle 0 0 480 272", "CreateLayer 10 10 200 100 7",
               "CreateLayer 50 40 300 200 3", "CreateLayer 0 0 99 99 5", "Layer 5", "Color FF00",
               "FillCircle 50 50 40", "DisableLayer 5", "Layer 7", "Color 80FF0000",
               "FillRectangle 0 0 200 100 20", "MoveLayer -20 30", "DisableFlush", "Layer 3",
               "FillCircle 60 60 50", "LoadFont a.ttf 1", "FontSize 40.5", "LineWidth 9",
               "LineCap Round", "LineJoin Bevel", "LinearGradient 0 0 FFFF00 200 90 4000FFFF",
               "MoveTo 20 150", "LineTo 90 100", "ArcTo 160 150", "CurveTo 250 100 200 190",
               "ClosePath", "MoveTo 200 20", "LineTo 260 20", "Backlight 200") + b"\nFillText 9",
        b" 70 Pump\r" + frames("LineTo 230 60", "DrawPath", "EnableLayer 5", "EnableFlush")),
    "msmf320240": (
        b"".join([esc("G", 11, 0, 90, 90, 40), esc("K", 1), esc("K", 4), esc("E", 4), esc("P", 2),
                  esc("P", 5), esc("P", 8), esc("C", 3), esc("V", 3, 1, 0), esc("I", 3),
                  esc("C", 1, 3, 4), b"Ab\x88\x61", esc("P", 0x12), esc("G", 3, 0, 9)]),
        bytes([9, 1, 40, 200]) + b"\bc\x89\x61" + esc("P", 0x11) + esc("V", 1)),
    "mm21ce": (esc("G", 7, 9, 60, 90, 99) + esc("P", 7) + esc("C", 2, 5, 7) + b"Ab\r",
               b"\n\xC4\xE3"),
    "hd44780-16x2": (b"\xFE\x48\x1F\x11\x11\xFE\x80Hi\x01\xFE\x1C\xFE\x0E\xFE\x04\xFE",
                     b"\xC5ab\x01"),
}


@pytest.fixture
def resume(tmp_path, card):
    streams.fill_card(card)
    return "--resume", tmp_path / "resume"


def make_older(state, seconds):
    data = bytearray(state.read_bytes())
    alive_at, = struct.unpack_from("<I", data, ALIVE_AT)
    struct.pack_into("<I", data, ALIVE_AT, (alive_at - seconds) % 2 ** 32)
    state.write_bytes(data)


@pytest.mark.parametrize("model", SCENES)
def test_a_checkpoint_keeps_all_that_the_host_has_said(replay, resume, model):
    before, after = SCENES[model]
    first = replay(before, "--model", model, *resume)
    assert np.array_equal(replay(b"", "--model", model, *resume).picture, first.picture)
    second = replay(after, "--model", model, *resume)
    whole = replay(before + after, "--model", model)
    assert first.replies + second.replies == whole.replies and "Nak" not in str(whole.replies)
    assert np.array_equal(second.picture, whole.picture)
    assert not np.array_equal(first.picture, whole.picture)


def test_a_checkpoint_keeps_a_broken_frames_rest_and_the_last_two_byte_set(replay, resume, card):
    (card / "init.txt").write_text("Protocol Binary")
    replay(b"\x10\x02\x1A\x10\x64", *resume)
    assert replay(b"\x10\x10\x02*\x10\x03", *resume).replies == b""

    arguments = "--model", "msmf320240", "--quirks", "keep-korean"
    before, after = esc("K", 1) + esc("E", 2), esc("E", 1) + "한".encode("johab")
    replay(before, *arguments, *resume)
    assert np.array_equal(replay(after, *arguments, *resume).picture,
                          replay(before + after, *arguments).picture)


def test_graphics_that_were_saved_on_a_layer_of_their_own_can_be_cleared(replay, resume):
    arguments = "--model", "mm21ce", *WHITE_ON_BLACK, *resume
    drawn = replay(esc("G", 7, 9, 9, 50, 50), *arguments, "--quirks", "two-layers").picture
    assert drawn.any() and np.array_equal(replay(b"", *arguments).picture, drawn)
    assert not replay(esc("D", 1), *arguments).picture.any()


def unpack_sample(version, model, folder):
    folder.mkdir()
    if version == 6:
        sample = SAMPLES / f"state-6/{model}.zlib"
        (folder / "state").write_bytes(zlib.decompress(sample.read_bytes()))
    else:
        with tarfile.open(SAMPLES / f"state-{version}/{model}.tar.xz") as sample:
            for name in "state", "tiles":
                (folder / name).write_bytes(sample.extractfile(name).read())
    make_older(folder / "state", 10 ** 9)


@pytest.mark.parametrize("version", [6, 7])
@pytest.mark.parametrize("model", SCENES)
def test_state_of_a_released_format_opens(replay, resume, model, version):
    """Each sample is from a killed daemon: half of the scene is in its checkpoint, half in its
    journal. They are from another boot, so the unfinished command is dropped and sent again."""
    before, after = SCENES[model]
    again = {"mdp043n": b"\nFillText 9", "msmf320240": esc("G", 3, 0, 9), "hd44780-16x2": b"\xFE"}
    unpack_sample(version, model, resume[1])
    density = 2 if model == "mdp043n" else 1
    arguments = "--model", model, "--density", density
    resumed = replay(again.get(model, b"") + after, *arguments, *resume)
    assert "resumed from" in resumed.log
    # The checkpoint's two circles may have been drawn by another Cairo.
    difference = np.abs(resumed.picture - replay(before + after, *arguments).picture).max(axis=2)
    assert difference.max() <= 45 and (difference > 0).sum() <= 800 * density * (model == "mdp043n")


def test_format_7_keeps_the_mark_the_keys_and_the_texts(start, resume):
    """The sample is from a killed daemon, with the last two of these commands in its journal:
    SetMark 7, EnableTouch, TouchArea 3 0 0 200 100, FillText 20 60 Pump, DisableFlush,
    TextBox 20 200 300 50 "23.5 °C" and Scroll 0 0 800 480 10 0."""
    unpack_sample(7, "mdp070n", resume[1])
    daemon = start(*resume, "--web", "0")

    def get(path):
        return json.loads(Workbench(daemon).request("GET", path).body)
    with daemon.connect() as host:
        host.run("CheckMark 7")
        frozen, = get("/api/texts")["texts"]
        host.run("EnableFlush")
        moved, reading = get("/api/texts")["texts"]
        assert frozen["text"] == "Pump" and moved == {**frozen, "x": frozen["x"] + 10}
        assert reading["text"] == "23.5 °C" and get("/api/touch?x=9&y=9")["area"] == 3


def test_a_hosts_delay_and_script_go_on_and_are_answered_once(supervise, replay, card):
    (card / "slow.txt").write_text("FillCircle 50 50 40\nDelay 500\nFillCircle 70 50 40")
    commands = ["Color 80FFFFFF", "RunScript slow.txt", "FillCircle 90 50 40"]
    service = supervise()
    with service.start().connect() as host:
        started = time.monotonic()
        host.exchange(frames(*commands), len(ACK))
        service.restart()
        service.restart(signal.SIGHUP)
        assert host.read_at_least(2 * len(ACK), 0.05) == 2 * ACK
        assert time.monotonic() - started > 0.49
    assert np.array_equal(service.daemon.snapshot(), replay(frames(*commands)).picture)


@pytest.mark.parametrize("seconds, is_over", [(1, False), (31, True)])
def test_a_script_that_format_6_left_waiting_goes_on_where_it_would_be(supervise, replay, card,
                                                                       seconds, is_over):
    """The sample is from a daemon that was killed in the script's delay. It is made to be
    from this boot, and from so many seconds after the script began."""
    (card / "slow.txt").write_text("FillCircle 50 50 40\nDelay 30000\nFillCircle 70 50 40")
    data = bytearray(zlib.decompress((SAMPLES / "state-6/waiting.zlib").read_bytes()))
    header = list(HEADER.unpack_from(data))
    boot = data.index(b"mdp070n") + len(b"mdp070n") + 12
    data[boot:boot + 16] = uuid.UUID(BOOT_ID.read_text().strip()).bytes
    header[3] = zlib.crc32(data[HEADER.size:HEADER.size + header[2]])
    header[-2:] = (int(time.clock_gettime(time.CLOCK_BOOTTIME)),
                   int(1000 * (time.monotonic() - seconds)) % 2 ** 32)
    HEADER.pack_into(data, 0, *header)
    service = supervise()
    service.state.parent.mkdir()
    service.state.write_bytes(data)
    daemon = service.start()
    drawn = [9, 9, 9], [50, 50, 40], *([[70, 50, 40], [90, 50, 40]] * is_over)
    expected = replay(frames("Color 80FFFFFF", *("FillCircle %d %d %d" % (*at,) for at in drawn)))
    wait_for(lambda: np.array_equal(daemon.snapshot(), expected.picture), "the circles")
    assert ("waits for its 'RunScript slow.txt'" in daemon.log) != is_over


def test_a_picture_outlasts_its_file(supervise, card):
    Image.new("RGB", (9, 9), "red").save(card / "a.png")
    service = supervise()
    with service.start().connect() as host:
        host.run("Image 0 0 a.png")
        wait_for(lambda: b"a.png\r" not in service.state.read_bytes(), "a checkpoint")
        (card / "a.png").unlink()
        assert rgb(service.restart().snapshot(), 4, 4) == "FF0000"


def test_a_font_that_has_gone_costs_only_the_font(replay, resume, card):
    replay(frames("LoadFont a.ttf", "FillCircle 9 9 9"), *resume)
    (card / "a.ttf").unlink()
    resumed = replay(frames("FillText 50 50 A"), *resume)
    assert "the host's font: a.ttf" in resumed.log
    assert np.array_equal(resumed.picture,
                          replay(frames("FillCircle 9 9 9", "FillText 50 50 A")).picture)


def test_what_a_script_drew_is_kept(replay, resume, tmp_path):
    (tmp_path / "script").write_text("Color FF0000\nFillCircle 9 9 9")
    assert run("--script", tmp_path / "script", *resume).returncode == 0
    picture = replay(frames("FillCircle 50 50 9"), *resume).picture
    assert rgb(picture, 9, 9) == rgb(picture, 50, 50) == "FF0000"


def test_so_is_what_the_workbench_did_between_the_hosts_commands(supervise):
    service = supervise("--web", "0")
    with service.start().connect() as host:
        host.run("FillCircle 9 9 9")
        assert Workbench(service.daemon).post("command", "Color FF0000")["ok"]
        host.run("FillCircle 50 50 9")
        picture = service.restart().snapshot()
    assert (rgb(picture, 9, 9), rgb(picture, 50, 50)) == ("FFFFFF", "FF0000")


def test_a_single_touch_is_not_reported_again(supervise):
    service = supervise("--model", "msmf320240", "--web", "0")
    with service.start().connect() as host:
        assert host.exchange(esc("T", 3) + esc("A", 3), 1) == b"\x06"
        for report in b"300,007", b"":
            Workbench(service.restart()).post("touch?x=300&y=7")
            assert host.exchange(esc("A", 3), len(report) + 1) == report + b"\x06"


def test_a_frame_that_the_uart_spoilt_stays_spoilt(supervise, tmp_path):
    master, slave = os.openpty()
    service = supervise(serial=os.ttyname(slave))
    service.start(env=with_faults(FAULTS_OVERRUN_ONCE_EXISTS=str(tmp_path / "overrun")))
    with Port(master) as host:
        host.exchange(b"\nPing\r\nFillCircle 9", len(ACK))
        service.daemon.wait_until_idle()
        (tmp_path / "overrun").touch()
        host.write(b" 9")
        service.daemon.wait_until_idle()
        service.restart()
        assert host.exchange(b" 9\r" + frames("Ping"), 20) == nak(6) + ACK
    os.close(slave)


def test_line_settings_are_kept(supervise):
    master, slave = os.openpty()
    service = supervise("--model", "msmf320240", serial=os.ttyname(slave))
    service.start()
    with Port(master) as host:
        host.write(esc("P", 0x0C))
        service.daemon.wait_for_log("changes to 9600")
        assert "at 9600 8N1" in service.restart().log
        assert termios.tcgetattr(slave)[4] == termios.B9600
    os.close(slave)


@pytest.mark.parametrize("number", [signal.SIGHUP, signal.SIGKILL])
def test_a_changed_init_txt_applies_and_the_picture_stays(supervise, card, number):
    service = supervise()
    with service.start().connect() as host:
        host.run("Color FF0000", "FillCircle 9 9 9")
        (card / "init.txt").write_text("Protocol Binary")
        daemon = service.restart(number)
        assert host.exchange(b"\x10\x02\x27\x10\x03", 7) == b"\x10\x02\x06\x00\x00\x10\x03"
        assert rgb(daemon.snapshot(), 9, 9) == "FF0000"
    (card / "init.txt").write_text("Orientation 90")
    daemon = service.restart(number)
    assert "init.txt has turned the screen" in daemon.log
    assert daemon.snapshot().shape[:2] == (800, 480) and not daemon.snapshot().any()


@pytest.mark.parametrize("other", [["--model", "mdp102n"], ["--size", "800x481"],
                                   ["--model", "hd44780-16x2"]])
def test_state_of_another_model_or_size_gives_a_cold_start(replay, resume, other):
    replay(frames("FillCircle 9 9 9"), *resume)
    result = replay(b"", *other, *resume)
    assert "another model or size, mdp070n at 800x480" in result.log
    assert np.array_equal(result.picture, replay(b"", *other).picture)


def test_damage_anywhere_gives_a_cold_start_and_a_log_line(supervise, replay, resume):
    service = supervise("--size", "64x64")
    with service.start().connect() as host:
        host.run("FillCircle 9 9 9")

        def with_a_journal():  # which a checkpoint may just have emptied
            service.restart(signal.SIGHUP)
            host.run("Color FF")
            service.daemon.wait_until_idle(0.01)
            return b"Color FF\r" in (data := service.state.read_bytes()) and data
        whole = wait_for(with_a_journal, "a journal")
    service.end()
    used = len(whole.rstrip(bytes([streams.FILLER])))
    chance = random.Random(1)
    places = [0, 16, 20, 24, *range(36, ALIVE_AT, 3), used - 2, *chance.sample(range(60, used), 8)]
    damaged = [whole[:at] + bytes([whole[at] ^ 1 << at % 8]) + whole[at + 1:] for at in places]
    states = [*damaged, b"", whole[:30], whole[:used - 1], bytes(len(whole))]
    tiles = service.state.with_name("tiles")
    pixels = tiles.read_bytes()
    other_pixels = [b"", pixels[:-1], pixels[:-1] + bytes([pixels[-1] ^ 1])]
    for data, tile_data in [*((state, pixels) for state in states),
                            *((whole, other) for other in other_pixels)]:
        service.state.write_bytes(data)
        tiles.write_bytes(tile_data)
        result = replay(frames("Ping"), "--size", "64x64", *resume)
        assert "starting cold" in result.log and "damaged" in result.log
        assert result.replies == ACK and not result.picture.any()
    service.state.write_bytes(whole[:16] + b"\x63" + whole[17:])
    assert "its format, 99, is from a later" in replay(b"", "--size", "64x64", *resume).log
    service.state.write_bytes(whole)
    tiles.write_bytes(pixels)
    assert replay(b"", "--size", "64x64", *resume).picture.any()


@pytest.mark.parametrize("age, is_shown", [(50, True), (70, False)])
def test_old_state_stays_hidden_until_a_valid_command(supervise, card, age, is_shown):
    Image.new("RGB", (9, 9), "blue").save(card / "boot.png")
    (card / "init.txt").write_text("BootImage boot.png")
    service = supervise()
    with service.start().connect() as host:
        host.run("Color FF0000", "FillRectangle 0 0 50 50")
        service.end()
        make_older(service.state, age)
        service.start()
        assert host.ask("Noise") == nak(1)
        for daemon in service.daemon, None:
            picture = (daemon or service.restart()).snapshot()
            assert (rgb(picture, 4, 4), rgb(picture, 30, 30)) == (
                ("FF0000", "FF0000") if is_shown else ("0000FF", "000000"))
        host.run("Ping")
        assert rgb(service.daemon.snapshot(), 4, 4) == "FF0000"
        assert rgb(service.restart().snapshot(), 4, 4) == "FF0000"


def test_old_mono_state_shows_blank_glass(replay, resume):
    model = "--model", "hd44780-16x2", *WHITE_ON_BLACK
    replay(b"23.5\xFE", *model, *resume)
    make_older(resume[1] / "state", 70)
    assert not replay(b"", *model, *resume).picture.any()
    assert np.array_equal(replay(b"C", *model, *resume).picture, replay(b"23.5C", *model).picture)


def test_a_quiet_host_does_not_make_the_state_old(supervise):
    service = supervise()
    with service.start(env={"WATCHDOG_USEC": "200000"}).connect() as host:
        host.run("FillCircle 9 9 9")
        service.daemon.wait_until_idle(0.05)
        with open(service.state, "r+b", buffering=0) as state:
            os.pwrite(state.fileno(), bytes(4), ALIVE_AT)
            wait_for(lambda: any(os.pread(state.fileno(), 4, ALIVE_AT)), "a sign of life")
        assert service.restart().snapshot().any()


def test_a_resumed_layer_can_be_created_again_once(replay, resume):
    replay(frames("CreateLayer 0 0 50 50 1", "Layer 1", "FillCircle 9 9 9"), *resume)
    result = replay(frames(*["CreateLayer 0 0 90 90 1"] * 2), *resume)
    assert result.replies == ACK + nak(3) and not result.picture.any()


def test_the_demo_is_not_state(supervise):
    service = supervise("--demo")
    service.start()
    wait_for(lambda: service.daemon.snapshot().any(), "the demo")
    assert "resumed" not in service.restart().log
    with service.daemon.connect() as host:
        host.run("FillRectangle 0 0 10 10")
    assert service.restart().snapshot().any(axis=2).sum() == 100


def test_a_stop_lets_go_of_the_link_and_a_restart_does_not(supervise):
    service = supervise()
    link = service.start().link
    terminal = os.readlink(link)
    service.end(signal.SIGHUP)
    link.write_bytes(frames("FillCircle 9 9 9"))  # a client that comes and goes meanwhile
    service.start()
    wait_for(lambda: service.daemon.snapshot().any(), "the circle")
    with service.daemon.connect() as host:
        assert os.readlink(link) == terminal and host.ask("Unknown") == nak(1)
    service.end(signal.SIGTERM)
    service.catch_up()
    assert not service.store and not link.is_symlink()


@pytest.mark.parametrize("queued", [[], ["Ping"]])
def test_a_departed_clients_replies_do_not_reach_the_next(supervise, queued):
    service = supervise()
    with service.start().connect() as host:
        host.exchange(frames("Ping", "Delay 500", *queued), len(ACK))
    service.daemon.wait_until_idle(0.05)
    with service.daemon.connect() as host:
        service.restart()
        assert host.ask("Unknown") == nak(1)


def test_a_pty_that_was_left_exclusive_is_replaced_in_the_store_too(supervise):
    service = supervise()
    service.launcher = UNPRIVILEGED if os.geteuid() == 0 else []
    with service.start().connect() as host:
        fcntl.ioctl(host.fd, termios.TIOCEXCL)
        host.run("Ping")
    service.daemon.wait_for_log("it now leads to")
    with service.daemon.connect() as host:
        service.restart()
        host.run("Ping")


def test_a_link_that_is_no_longer_wanted_leaves_the_store(supervise, tmp_path):
    service = supervise()
    service.start()
    old = set(service.store)
    service.restart(signal.SIGHUP, "--pty", tmp_path / "other")
    assert len(old) == len(service.store) == 1 and set(service.store) != old


def test_two_daemons_cannot_share_a_folder(start, resume):
    start(*resume)
    result = run("--replay", "/dev/null", *resume)
    assert result.returncode == 1 and b"in use by another running mdisplayd" in result.stderr


def test_the_size_is_bounded_and_an_idle_daemon_sleeps(start, resume):
    daemon = start(*resume)
    largest = 0
    with daemon.connect() as host:
        for _ in range(200):
            host.run(*["Ping" + " " * 1000] * 50)
            largest = max(largest, (resume[1] / "state").stat().st_size)
        daemon.wait_until_idle(1)
    assert largest < 3.5 * 2 ** 20 and sorted(os.listdir(resume[1])) == ["state", "tiles"]


def test_a_folder_that_cannot_be_made_costs_only_resuming(replay):
    result = replay(frames("Ping", "Ping"), "--resume", "/dev/null/resume")
    assert result.replies == 2 * ACK and result.log.count("a restart would start cold") == 1


def test_the_service_backs_off_only_while_failures_repeat(tmp_path):
    (tmp_path / "sleep").write_text('#!/bin/sh\necho "$1"\n')
    (tmp_path / "sleep").chmod(0o755)

    def pause(result="signal"):
        return subprocess.check_output([SOURCE / "systemd/back-off"], text=True, env={
            "PATH": f"{tmp_path}:{os.environ['PATH']}", "SERVICE_RESULT": result,
            "RUNTIME_DIRECTORY": str(tmp_path)}).strip() or "0"
    assert "".join(pause() for _ in range(11)) == "00011122244"
    assert pause("success") == "0"
    (tmp_path / "failures").write_text(f"{int(time.time()) - 11} 11\n")
    assert pause() == "0"
