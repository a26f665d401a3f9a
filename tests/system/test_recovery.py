"""The example panel, and through it the POSIX library, against daemons that come and go."""
import os
import re
import signal
import socket
import subprocess

import numpy as np
import pytest
from PIL import Image, ImageDraw, ImageFont

from harness import ACK, BUILD, PATIENCE, SANITIZED, SOURCE, frames, load, nak, rgb, wait_for
from test_client import compile_against, ctl
from vm.debian import sh
from workbench import Workbench

PANEL = SOURCE / "examples/panel"


@pytest.fixture(scope="module")
def panel(installed, tmp_path_factory):
    return compile_against(installed, PANEL / "panel.c", tmp_path_factory.mktemp("panel") / "panel")


@pytest.fixture
def run_panel(panel, cleanup):
    def run_on(port):
        process = subprocess.Popen(panel, env={**os.environ, "MDISPLAY_PORT": str(port)})
        cleanup.callback(process.wait)
        cleanup.callback(process.kill)
        return process
    return run_on


def free_port():
    with socket.create_server(("127.0.0.1", 0)) as probe:
        return probe.getsockname()[1]


def use(daemon, *arguments):
    result = ctl(None, "--web", Workbench(daemon).port, "-t", int(PATIENCE * 1000), *arguments)
    assert result.returncode == 0, result.stderr


def test_the_mark(start, card, tmp_path):
    options = ["--resume", tmp_path / "state", "--web", "0"]
    daemon = start(*options)
    with daemon.connect() as host:
        assert host.ask("CheckMark 0", "SetMark 0", "CheckMark 0", "SetMark 65535", "CheckMark 0",
                        "SetMark 65536") == nak(8) + ACK * 3 + nak(8) + nak(3)
    assert "no mark has been set" in daemon.log and "the mark is now 65535" in daemon.log
    for end in signal.SIGKILL, signal.SIGTERM:
        daemon.process.send_signal(end)
        daemon.process.wait()
        daemon = start(*options)
        with daemon.connect() as host:
            host.run("CheckMark 65535")
    with daemon.connect() as host:
        assert host.ask("Reset", "CheckMark 65535", "SetMark 1") == ACK + nak(8) + ACK
        Workbench(daemon).post("reset")
        assert host.ask("CheckMark 1") == nak(8)


def test_a_start_up_script_sets_no_mark(replay, card, tmp_path):
    script = tmp_path / "startup.txt"
    (card / "page.txt").write_text("SetMark 7\nFillCircle 50 50 20")
    replay(frames("SetMark 7", "RunScript page.txt", "CheckMark 7"), "--startup", script, "--learn")
    assert 'RunScript "page.txt"' in script.read_text() and "Mark" not in script.read_text()
    assert replay(frames("CheckMark 7"), "--startup", script).replies == nak(8)
    script.write_text("SetMark 7")
    result = replay(frames("CheckMark 7"), "--startup", script)
    assert result.replies == nak(8) and "cannot set the mark" in result.log


@pytest.mark.parametrize("is_tcp", [False, True], ids=["pty", "tcp"])
def test_the_panel_recovers(run_panel, start, tmp_path, is_tcp):
    port = free_port()
    options = ["--web", "0", "--trace", *["--listen", port] * is_tcp]
    resume = ["--resume", tmp_path / "state"]
    run_panel(f"tcp:127.0.0.1:{port}" if is_tcp else tmp_path / "tty")  # before any display
    daemon = start(*options, *resume)
    use(daemon, "tap", "Set point")
    use(daemon, "tap", "9")
    use(daemon, "wait-text", "New 9 °C")
    expected = daemon.snapshot()

    daemon.stop()
    daemon = start(*options, *resume)
    daemon.wait_for_log("CheckMark", count=2)
    assert "Reset" not in daemon.log and np.array_equal(daemon.snapshot(), expected)

    daemon.process.kill()
    daemon.process.wait()
    daemon = start(*options)
    wait_for(lambda: np.array_equal(daemon.snapshot(), expected), "the page to come back")
    use(daemon, "tap", "OK")
    use(daemon, "wait-text", "Now 9 °C")


def test_a_host_without_a_display_does_not_spin(run_panel):
    host = run_panel(f"tcp:127.0.0.1:{free_port()}")

    def sleeps():
        status = open(f"/proc/{host.pid}/status").read()
        return int(re.search(r"^voluntary_ctxt_switches:\s*(\d+)", status, re.M)[1])
    first = sleeps()
    wait_for(lambda: sleeps() >= first + 3, "three pauses")


THREADS = r"""
#include <mdisplay.h>
#include <pthread.h>

static pthread_barrier_t all_have_selected;

static void *draw(void *port)
{
    MD_Display display;
    MD_InitDisplay(&display);
    MD_Select(&display);
    MD_OpenDevice(port, 115200, com8N1);
    pthread_barrier_wait(&all_have_selected);
    for (int i = 0; i < 100; i++)
        MD_SetMark(1);
    MD_CloseCom();
    return MD_Selected() == &display ? NULL : port;
}

int main(int argc, char *argv[])
{
    pthread_t other;
    void *fault;
    pthread_barrier_init(&all_have_selected, NULL, 2);
    pthread_create(&other, NULL, draw, argv[1]);
    return argc != 3 || draw(argv[2]) || pthread_join(other, &fault) || fault;
}
"""


def test_each_thread_selects_its_own_display(start, tmp_path):
    sh("cc", *["-fsanitize=address,undefined"] * SANITIZED, "-I", SOURCE / "client", "-x", "c", "-",
       "-L", BUILD / "client", "-lmdisplay", "-pthread", "-o", tmp_path / "host", input=THREADS)
    daemons = [start("--listen", "0", "--trace") for _ in range(2)]
    sh(tmp_path / "host", *(f"tcp:127.0.0.1:{daemon.tcp_port}" for daemon in daemons))
    for daemon in daemons:
        daemon.stop()
        assert daemon.log.count("SetMark") == 100


def test_a_trend_step_with_its_reading_takes_under_100_bytes(run_panel, start, replay, tmp_path):
    daemon = start("--record", tmp_path / "wire")
    run_panel(daemon.link)
    wait_for(lambda: (tmp_path / "wire").read_bytes().count(b"Scroll") > 6, "some steps")
    wire = (tmp_path / "wire").read_bytes().rpartition(b"\nScroll")[0]
    steps = re.findall(rb"\nScroll.*?\r\nDrawTrend.*?\nFillText.*?\r", wire, re.S)
    assert len(steps) == wire.count(b"DrawTrend") - 1 and max(map(len, steps)) < 100

    curves = [[float(y) for y in line.split()[3:]] for line in re.findall(rb"DrawTrend.*", wire)]
    ys = (curves[0] + [curve[1] for curve in curves[1:]])[-115:]
    whole = replay(frames("Color 40C0FF", "LineWidth 2", "LineJoin Round", "LineCap Round",
                          *(f"LineTo {80 + 6 * i} {y}" for i, y in enumerate(ys)), "DrawPath"))
    plot = np.s_[np.r_[84:226, 234:376], 90:800]  # clear of the grid
    assert whole.picture[plot].any()
    stepped = replay(wire).picture
    assert np.abs(stepped - whole.picture)[plot].max() < 90  # the joints are bolder
    assert not stepped[100:140, 60:90].any()  # where the curve began


def test_the_golden_picture_agrees_with_pillow():
    font = ImageFont.truetype("/usr/share/fonts/truetype/dejavu/DejaVuSans.ttf", 28 * 8,
                              layout_engine=ImageFont.Layout.BASIC)
    large = Image.new("L", (800 * 8, 400 * 8))
    rows = [["The supply is below 5 °C. Check the glycol, or the", "evaporator may freeze."],
            ["The power has come back."]]
    ascent, descent = font.getmetrics()
    for row, lines in enumerate(rows):
        for number, line in enumerate(lines):
            y = (10 + 76 * row + 38) * 8 + (number - len(lines) / 2) * (ascent + descent)
            for i, letter in enumerate(line):  # one by one, which leaves out the kerning
                x = 20 * 8 + sum(map(font.getlength, line[:i]))
                ImageDraw.Draw(large).text((x, y), letter, 255, font)
    golden = load(PANEL / "alarms.png")
    red = Image.fromarray(golden[:400, :, 0].astype(np.uint8))
    assert np.abs(np.asarray(red.reduce(8), int) - np.asarray(large.reduce(64), int)).max() < 48
    assert [rgb(golden, 30 + 264 * tab, 420) for tab in range(3)] == ["294163", "294163", "3171B5"]


def run_test_script(installed, folder):
    return subprocess.run(folder / "test.sh", capture_output=True, text=True, env={
        **os.environ, "TEST_PORT": str(free_port()), "PKG_CONFIG_SYSROOT_DIR": str(installed),
        "PKG_CONFIG_PATH": str(next(installed.rglob("mdisplay.pc")).parent),
        "PATH": f"{BUILD}/daemon:{BUILD}/client:{os.environ['PATH']}"})


@pytest.mark.slow
@pytest.mark.parametrize("old, new, complaint", [
    ("0xFF7060", "0xFF7000", "differ"),
    ('"OK") == 0', '"Ok") == 0', "Now 4"),
    ("MD_FillText(24,", "MD_FillText(-24,", "FillText"),
])
def test_the_panels_test_catches_a_fault(installed, tmp_path, old, new, complaint):
    sh("cp", "-r", PANEL, tmp_path)
    source = tmp_path / "panel/panel.c"
    assert old in source.read_text()
    source.write_text(source.read_text().replace(old, new))
    result = run_test_script(installed, source.parent)
    assert result.returncode == 1 and complaint in result.stderr, result.stderr
