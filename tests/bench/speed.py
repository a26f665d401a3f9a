"""How fast commands are served and frames are shown."""
import os
import shutil
import subprocess
import time
from statistics import median

import numpy as np

from harness import ACK, MDISPLAYD, SOURCE, as_565, frames, load
from stage import Panel, duration, measure, one_core, report, report_ratio, running, scratch, timed

BITS_A_BYTE = 10


def ping():
    with scratch() as folder, running(folder, Panel()) as daemon:
        report_ratio("Ping round trip / an echo process", *measure("ping", daemon.link), 1.3)


def measure_stream(protocol, panel):
    with one_core(), scratch() as folder:
        (folder / "card/init.txt").write_text("Protocol Binary" if protocol == "binary" else "")
        with running(folder, panel) as daemon:
            figures = measure("stream", daemon.link, protocol, folder / "cairo.png")
            difference = np.abs(daemon.snapshot() - as_565(load(folder / "cairo.png"))).mean()
    assert difference < 3, f"Cairo drew something else: {difference} levels apart on average"
    return figures


def stream():
    for protocol in "text", "binary":
        ours, cairo, _ = measure_stream(protocol, Panel())
        report_ratio(f"Mixed stream, {protocol} / plain Cairo", ours, cairo, 1.2)


def headroom():
    for protocol in "text", "binary":
        seconds, _, length = measure_stream(protocol, Panel(1920, 1080))
        for baud in 115200, 4000000:
            report(f"Saturated lines at {baud} baud, {protocol}",
                   f"{length * BITS_A_BYTE / seconds / baud:.0f}x",
                   f"{length / seconds / 1e6:.1f} MB/s onto 1920x1080")


def report_repeat(work, host, commands):
    """Draws with each command twice."""
    pairs = [(timed(host.run, *command), timed(host.run, *command)) for command in commands]
    first, again = map(median, zip(*pairs))
    report(work, f"{first / again:.1f}x", f"{duration(first)}, then {duration(again)}", ">= 5x",
           first >= 5 * again)


def repeat():
    with scratch() as folder:
        for number in range(51):
            shutil.copy(SOURCE / "examples/dashboard/card/back.png", folder / f"card/{number}.png")
        time.sleep(0.1)  # a file that has only just been written is not cached
        with running(folder) as daemon, daemon.connect() as host:
            report_repeat("Full-screen PNG, first time / again", host,
                          [[f"Image 0 0 {number}.png"] for number in range(51)])
            report_repeat("Full-screen radial gradient, first time / again", host,
                          [[f"RadialGradient 400 240 FFC000 {400 + number} 102040",
                            "FillRectangle 0 0 800 480"] for number in range(51)])


def compose():
    frame, copy, _ = measure("frames", 800, 480)
    report_ratio("Full frame onto 800x480 / memcpy", frame, copy, 4)
    frame, copy, number = measure("frames", 1920, 1080)
    report_ratio("Full frame onto 1920x1080 / memcpy", frame, copy, 6)
    report("100x40 number onto 1920x1080 / full frame", f"{number / frame:.1%}",
           f"{duration(number)} against {duration(frame)}", "<= 2%", number <= 0.02 * frame)


def start_up(folder, panel, *arguments, last_pixel=0xFF000000):
    panel.pixels[-1] = 0
    start = time.perf_counter()
    with subprocess.Popen([MDISPLAYD, "--pty", folder / "tty", *panel.arguments, *arguments],
                          env={**os.environ, **panel.environment},
                          stderr=subprocess.DEVNULL) as daemon:
        try:
            panel.wait_for(-1, last_pixel)
            return time.perf_counter() - start
        finally:
            daemon.terminate()


def last_byte_to_flip(host, panel, color):
    wire = frames(f"Color {color:X}", "FillRectangle 700 440 100 40")
    host.exchange(wire[:-1], len(ACK))
    time.sleep(0.02)  # frames are paced; this is about a command that finds the panel ready
    start = time.perf_counter()
    os.write(host.fd, wire[-1:])
    panel.wait_for(-1, 0xFF000000 | color)
    seconds = time.perf_counter() - start
    assert host.read(len(ACK)) == ACK
    return seconds


def latency():
    panel = Panel()
    with scratch() as folder:
        pairs = [(start_up(folder, panel), timed(subprocess.check_output, [MDISPLAYD, "--version"]))
                 for _ in range(21)]
        report_ratio("Start to first frame / --version", *map(median, zip(*pairs)))
        with running(folder, panel) as daemon, daemon.connect() as host:
            times = [last_byte_to_flip(host, panel, 0xFF << turn % 3 * 8) for turn in range(51)]
        report_ratio("Last byte to flip / a frame at 60 Hz", median(times), 1 / 60)
