"""How fast commands are served and frames are shown."""
import os
import shutil
import subprocess
import time
from statistics import median

from harness import ACK, MDISPLAYD, SOURCE, frames
from memory_panel import Panel
from stage import duration, measure, report, report_ratio, running, scratch, timed


def ping():
    with scratch() as folder, running(folder, Panel()) as daemon:
        report_ratio("Ping round trip / an echo process", *measure("ping", daemon.link), 1.3)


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
    frame, copy, _ = measure("frames", 800, 480, 1)
    report_ratio("Full frame onto 800x480 / memcpy", frame, copy, 4)
    for density, limit in (1, 6), (3, None):
        frame, copy, number = measure("frames", 1920, 1080, density)
        report_ratio(f"Full frame onto 1920x1080, density {density} / memcpy", frame, copy, limit)
        report(f"100x40 number, density {density} / that frame", f"{number / frame:.1%}",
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
