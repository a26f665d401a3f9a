import os
import select
import subprocess
import time

import numpy as np
import pytest

from harness import ACK, MDISPLAYD, PATIENCE, SOURCE, frames, load, nak, rgb, run, wait_for


@pytest.mark.parametrize("model, width, height", [
    ("mdp070n", 800, 480), ("MDP102N", 800, 480), ("mdp056n", 640, 480), ("Mdp043n", 480, 272)])
@pytest.mark.parametrize("orientation", [0, 90, 180, 270])
def test_the_snapshot_is_upright_at_the_hosts_size(replay, card, model, width, height, orientation):
    (card / "init.txt").write_text(f"Orientation {orientation}")
    picture = replay(frames("FillRectangle 0 0 3 2"), "--model", model).picture
    assert picture.shape[:2] == ((width, height) if orientation % 180 else (height, width))
    assert picture[:2, :3].min() == 255 and picture.sum() == 6 * 3 * 255


@pytest.mark.parametrize("label, width, height", [
    ("MSMF320240-2", 320, 240), ("MDP-070N", 800, 480), ("MDP 043N", 480, 272),
    ("MM21CE", 240, 128)])
def test_a_model_may_be_spelled_as_on_its_label(replay, label, width, height):
    assert replay(b"", "--model", label).picture.shape[:2] == (height, width)


def test_the_snapshot_has_the_backlight_applied(replay):
    picture = replay(frames("FillRectangle 0 0 9 9", "DisableFlush", "Backlight 100")).picture
    assert rgb(picture, 0, 0) == "646464"


@pytest.mark.parametrize("arguments, cause", [
    ([], "nothing to listen to"),
    (["--frobnicate"], "unknown option '--frobnicate'"),
    (["--replay"], "needs a value"),
    (["--replay", "-", "--pty", "x"], "only one"),
    (["--replay", "-", "--model", "mdp999"], "mdp043n"),
    (["--replay", "-", "--model", "MSMF320240-1"], "unknown model"),
    (["--replay", "-", "--model", "MDP-070"], "unknown model"),
    (["--replay", "-", "--output", "x11"], "drm[:DEVICE]"),
    (["--replay", "-", "--baud", "fast"], "4000000"),
    (["--replay", "-", "--rotate", "45"], "90"),
    (["--replay", "-", "--size", "0x9"], "WIDTHxHEIGHT"),
    (["--replay", "-", "--mode", "800x480@"], "@HZ"),
    (["--listen", "0", "--pty", "x"], "only one"),
    *((["--listen", value], "expected PORT or ADDRESS:PORT") for value in [
        "65536", "127.0.0.1", "::1:7000", "display.invalid:7000"]),
    *((["--listen", value], "needs --allow") for value in [
        "0.0.0.0:0", "[::]:0", "192.0.2.1:0", "[::ffff:192.0.2.1]:0"]),
    (["--listen", "7000", "--allow", "192.0.2.1"], "listen on 0.0.0.0:7000"),
    (["--listen", "7000", "--allow", "::1"], "listen on [::]:7000"),
    (["--listen", "0", "--allow", "127.0.0.1,board"], "'board' is no address"),
    (["--listen", "0", "--allow", "127.0.0.1:7000"], "is no address"),
    (["--listen", "0", "--allow", "127.0.0.0/33"], "0 to 32 bits"),
    (["--listen", "0", "--allow", "::/"], "0 to 128 bits"),
    (["--listen", "0", "--allow", "127.0.0.5/24"], "leave out the /24"),
    (["--listen", "0", "--allow", "127.0.0.1," * 33], "the limit is 32"),
    (["--replay", "-", "--allow", "127.0.0.1"], "for --listen only"),
    (["--listen", "0", "--detect"], "--detect is for a UART"),
])
def test_bad_usage_exits_2(arguments, cause):
    result = run(*arguments)
    assert result.returncode == 2 and cause in result.stderr.decode()


@pytest.mark.parametrize("arguments", [
    ["--replay", "missing"], ["--script", "missing"], ["--pty", "missing/tty"],
    ["--replay", "/dev/null", "--card", "missing"],
    ["--replay", "/dev/null", "--snapshot", "missing/a.png"]])
def test_a_failure_exits_1_and_names_the_file(arguments, tmp_path):
    result = run(*arguments, "--output", "none", cwd=tmp_path)
    assert result.returncode == 1 and b"missing" in result.stderr


def test_replay_answers_every_command_of_a_long_file(tmp_path):
    (tmp_path / "wire").write_bytes(frames("Ping", "Delay 1", "Pong") + frames("Ping") * 100000)
    result = run("--replay", tmp_path / "wire")
    assert result.stdout == ACK * 2 + nak(1) + ACK * 100000 and result.returncode == 0


def test_a_script_fails_with_file_line_and_cause(tmp_path):
    (tmp_path / "s.txt").write_text("# one\nFillRectangle 0 0 5 5\nFillCircle 1 2\nClear")
    result = run("--script", "s.txt", "--snapshot", "s.png", cwd=tmp_path)
    assert result.returncode == 1
    assert result.stderr.decode().startswith("s.txt:3: FillCircle: wrong number of arguments")
    assert rgb(load(tmp_path / "s.png"), 4, 4) == "FFFFFF"
    assert run("--script", "-", input=b"Ping\n").returncode == 0


def test_each_refusal_is_one_log_line(replay):
    result = replay(frames("Layer 9", "Ping", b"Image 0 0 a\x1b[0m%s") + b"Ping\nPing")
    assert result.log.splitlines() == [
        "mdisplayd: host: Nak 0003: Layer: there is no layer 9",
        "mdisplayd: host: Nak 0004: Image: a\\x1B[0m%s: no such file on the card",
        *["mdisplayd: host: dropped the unfinished command 'Ping'; "
          "a command ends with CR, not with LF alone"] * 2]


def test_the_trace_decodes_binary_frames(replay, card):
    (card / "init.txt").write_text("Protocol Binary\nEnableTrace")
    log = replay(bytes.fromhex("1002 1a 7b00 f6ff 4869 00 1003  1002 11 01 1003")).log
    assert 'host: FillText 12.3 -1 "Hi" -> Ack 0000' in log
    assert "host: DrawLine, bytes 11 01 -> Nak 0002" in log


def test_without_a_panel_it_says_so_and_goes_on(tmp_path):
    result = run("--replay", "-", "--output", f"drm:{tmp_path}/card0", input=frames("Ping"))
    assert result.stdout == ACK and b"no panel" in result.stderr


def test_the_dashboard_example(start, tmp_path):
    example = SOURCE / "examples/dashboard"
    daemon = start("--card", example / "card")
    subprocess.run([example / "host.py", daemon.link, "--frames", "12"], check=True, timeout=120)
    picture = daemon.snapshot()
    assert rgb(picture, 672, 30) == "21E3B5"  # the lamp, on a layer
    assert rgb(picture, 5, 200) == "081021"  # the background PNG
    assert (picture[16:44, 24:220].min(axis=2) > 200).sum() > 400  # the Korean title
    assert np.abs(picture - load(SOURCE / "docs/images/dashboard.png")).mean() < 0.5

    subprocess.run([MDISPLAYD, "--script", example / "background.txt",
                    "--snapshot", tmp_path / "back.png"], check=True)
    assert np.abs(load(tmp_path / "back.png") - load(example / "card/back.png")).mean() < 0.1


@pytest.mark.parametrize("model, script, picture", [
    ("mm21ce", "misung/mm21ce.txt", "mm21ce.png"),
    ("hd44780-20x4", "hd44780/battery.txt", "hd44780.png")])
def test_the_mono_examples_draw_what_the_manual_shows(tmp_path, model, script, picture):
    result = run("--model", model, "--script", SOURCE / "examples" / script,
                 "--snapshot", tmp_path / "a.png")
    assert result.returncode == 0, result.stderr
    drawn, shown = load(tmp_path / "a.png"), load(SOURCE / "docs/images" / picture)
    factor = len(shown) // len(drawn)
    assert np.array_equal(drawn, shown[::factor, ::factor])


def test_a_script_on_a_pipe_runs_as_it_comes_and_sigterm_ends_the_wait(tmp_path, cleanup):
    log = cleanup.enter_context(open(tmp_path / "log", "w"))
    process = cleanup.enter_context(subprocess.Popen([MDISPLAYD, "--script", "-", "--trace"],
                                                     stdin=subprocess.PIPE, stderr=log, bufsize=0))
    cleanup.callback(process.kill)
    for byte in "FillText 9 50 \U0001F600\r\nFillCir".encode("utf-16"):
        process.stdin.write(bytes([byte]))
        time.sleep(0.002)
    wait_for(lambda: "50 \U0001F600 -> Ack" in (tmp_path / "log").read_text(), "the first line")
    process.terminate()
    assert process.wait(PATIENCE) == 0 and "FillCir" not in (tmp_path / "log").read_text()


def test_a_script_in_a_fifo_waits_for_its_writer(tmp_path, cleanup):
    os.mkfifo(tmp_path / "fifo")
    process = cleanup.enter_context(subprocess.Popen([MDISPLAYD, "--script", tmp_path / "fifo"],
                                                     stderr=subprocess.PIPE))
    cleanup.callback(process.kill)
    time.sleep(0.2)
    assert process.poll() is None
    (tmp_path / "fifo").write_text("Ping\nLayer 9")
    assert process.wait(PATIENCE) == 1 and b"fifo:2: Layer" in process.stderr.read()


@pytest.mark.parametrize("count, is_read", [(30000, False), (30000, True), (1, True)])
def test_unread_replies_wait_and_sigterm_ends_the_wait(tmp_path, cleanup, count, is_read):
    (tmp_path / "wire").write_bytes(frames("Ping") * count + frames("Delay 50"))
    process = cleanup.enter_context(subprocess.Popen([MDISPLAYD, "--replay", tmp_path / "wire"],
                                                     stdout=subprocess.PIPE, pipesize=4096))
    cleanup.callback(process.kill)
    select.select([process.stdout], [], [], PATIENCE)
    time.sleep(0.2)
    if is_read:
        assert process.stdout.read() == ACK * (count + 1)
    else:
        process.terminate()
    assert process.wait(PATIENCE) == 0
