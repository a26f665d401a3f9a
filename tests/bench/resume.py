"""What --resume costs while the daemon runs, and how long resuming takes."""
import contextlib
import itertools
import shutil
import signal
import subprocess
import tempfile
import time
from pathlib import Path
from statistics import median
from types import SimpleNamespace

import numpy as np
from PIL import Image

from footprint import idle
from harness import ACK, NANUM, SOURCE, TcpHost, frames
from memory_panel import Panel
from speed import start_up
from stage import measure, one_core, report, report_ratio, running, scratch, timed
from workbench import Workbench

DENSE = "--density", "3"


@contextlib.contextmanager
def in_memory():
    """As the service's folder is."""
    with tempfile.TemporaryDirectory(dir="/dev/shm") as name:
        yield Path(name)


@contextlib.contextmanager
def on_and_off(init=""):
    with scratch() as first, scratch() as second, in_memory() as state:
        for folder in first, second:
            (folder / "card/init.txt").write_text(init)
        with running(first, Panel(), "--resume", state) as on, running(second, Panel()) as off:
            yield on, off
            assert np.array_equal(on.snapshot(), off.snapshot()) and "cold" not in on.log


def paint_six_layers(host, card):
    shutil.copy(NANUM, card / "korean.ttf")
    shutil.copy(SOURCE / "examples/dashboard/card/back.png", card)
    host.run("LoadFont korean.ttf", "Image 0 0 back.png")
    for layer in range(1, 7):
        host.run(f"CreateLayer 0 0 800 480 {layer}", f"Layer {layer}",
                 f"LinearGradient 0 0 E0204060 800 {80 * layer} C0A0C0E0",
                 "FillRectangle 0 0 800 480", "Color FFFFFF", f"FontSize {12 + 4 * layer}",
                 *(f'FillText 10 {40 + 45 * row} "펌프 {row} 압력 23.5 kPa"' for row in range(10)))
    host.run("SetPixel 799 479 FF0000")


@contextlib.contextmanager
def copy_of(state):
    with in_memory() as copy:
        subprocess.run(["cp", "--sparse=always", *state.iterdir(), copy], check=True)
        yield copy


def room_taken(state):
    return sum(512 * file.stat().st_blocks for file in state.iterdir())


def resume_a_copy(folder, panel, state, *arguments):
    with copy_of(state) as copy:
        return start_up(folder, panel, "--card", folder / "card", "--resume", copy, *arguments,
                        last_pixel=0xFFFF0000)


def resuming():
    panel = Panel()
    with scratch() as folder, in_memory() as state:
        with running(folder, None, "--resume", state) as daemon, daemon.connect() as host:
            paint_six_layers(host, folder / "card")
            daemon.wait_until_idle(1)
            daemon.process.kill()
            daemon.process.wait()
        size = room_taken(state)
        pairs = [(resume_a_copy(folder, panel, state), start_up(folder, panel)) for _ in range(21)]
    report_ratio("Resuming six painted layers / a cold start", *map(median, zip(*pairs)), 3)
    report("The state of those layers", f"{size / 2 ** 20:.1f} MiB")


def paint_five_photos(host, card):
    """With a sensor's grain, which no lossless compression takes away."""
    scene = Image.effect_mandelbrot((800, 480), (-2, -1, 1, 1), 60).convert("RGB")
    grain = np.random.default_rng(1).normal(0, 6, (480, 800, 3))
    photo = np.clip(np.asarray(scene) * (0.9, 0.7, 0.5) + 30 + grain, 0, 255).astype(np.uint8)
    Image.fromarray(photo).save(card / "photo.png")
    host.run("Image 0 0 photo.png")
    for layer in range(1, 5):
        host.run(f"CreateLayer 0 0 800 480 {layer}", f"Layer {layer}", "Image 0 0 photo.png")
    host.run("Color FF0000", "FillRectangle 790 470 10 10")


def update_numbers(host, seconds):
    """As fast as the replies come. Returns the longest wait for one round of them."""
    end, longest = time.perf_counter() + seconds, 0
    for count in itertools.count():
        x, y = 40 + 190 * (count % 4), 60 + 300 * (count // 4 % 2)
        longest = max(longest, timed(host.run, "Color 102030", f"FillRectangle {x} {y} 120 44",
                                     "Color FFFFFF", f"FillText {x + 4} {y + 34} {count % 9973}"))
        if time.perf_counter() > end:
            return longest


def whole_checkpoint(folder, state):
    """An exit with every pixel changed, less an exit with none."""
    def time_exit(*commands):
        with copy_of(state) as copy:
            with running(folder, None, *DENSE, "--resume", copy) as daemon, \
                    daemon.connect() as host:
                host.run("Color FEFFFFFF", *commands)
                daemon.process.send_signal(signal.SIGHUP)
                return timed(daemon.process.wait)
    veil = [command for layer in range(5)
            for command in (f"Layer {layer}", "FillRectangle 0 0 800 480")]
    return median(time_exit(*veil) - time_exit() for _ in range(5))


def large_state():
    panel = Panel()
    with scratch() as folder, in_memory() as at_rest:
        with running(folder, None, *DENSE, "--resume", at_rest) as daemon, daemon.connect() as host:
            paint_five_photos(host, folder / "card")
        report("The state of five photos at density 3", f"{room_taken(at_rest) / 2 ** 20:.1f} MiB")
        pauses, pairs = [], []
        for round in range(7):
            with copy_of(at_rest) as state:
                with running(folder, None, *DENSE, "--resume", state) as daemon:
                    with daemon.connect() as host:
                        host.run("FillText 40 94 0123456789")  # the font is opened
                        pauses.append(update_numbers(host, 2 + round / 7))
                        daemon.process.kill()
                    daemon.process.wait()
                pairs.append([resume_a_copy(folder, panel, it, *DENSE) for it in (state, at_rest)])
        report_ratio("Longest pause / one whole checkpoint", median(pauses),
                     whole_checkpoint(folder, at_rest), 0.1)
        report_ratio("Restart after a kill under load / at rest", max(pair[0] for pair in pairs),
                     median(pair[1] for pair in pairs), 3)


def visitors():
    """Of a daemon that has the five photos."""
    arguments = *DENSE, "--listen", "0", "--web", "0"
    with scratch() as first, scratch() as second, in_memory() as state:
        with running(first, None, *arguments, "--resume", state) as on, \
                running(second, None, *arguments) as off:
            for daemon, folder in (on, first), (off, second):
                with TcpHost(daemon) as host:
                    paint_five_photos(host, folder / "card")
            pages = {daemon: Workbench(daemon) for daemon in (on, off)}
            ports = {daemon: SimpleNamespace(tcp_port=daemon.tcp_port) for daemon in (on, off)}

            def reconnect(daemon):
                assert TcpHost(ports[daemon]).finish(frames("Ping")) == ACK

            def ping_from_the_page(daemon):
                assert pages[daemon].post("command", "Ping")["ok"]
            for work, visit in [("A reconnect", reconnect),
                                ("A Ping from the page", ping_from_the_page)]:
                pairs = [(timed(visit, on), timed(visit, off)) for _ in range(301)]
                report_ratio(f"{work}, --resume on / off", *map(median, zip(*pairs)), 2)


def resume():
    for protocol, init in ("text", ""), ("binary", "Protocol Binary"):
        with one_core(), on_and_off(init) as (on, off):
            report_ratio(f"Mixed stream, {protocol}, --resume on / off",
                         *measure("streams", on.link, off.link, protocol), 1.1)
    with on_and_off() as (on, off):
        report_ratio("Ping round trip, --resume on / off",
                     *measure("ping", on.link, off.link), 1.15)
    with in_memory() as state:
        idle("--resume", state)
    resuming()
    large_state()
    visitors()
