"""What --resume costs while the daemon runs, and how long resuming takes."""
import contextlib
import shutil
import tempfile
from pathlib import Path
from statistics import median

import numpy as np

from footprint import idle
from harness import NANUM, SOURCE
from memory_panel import Panel
from speed import start_up
from stage import measure, one_core, report, report_ratio, running, scratch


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


def resuming():
    panel = Panel()
    with scratch() as folder, in_memory() as state:
        with running(folder, None, "--resume", state) as daemon, daemon.connect() as host:
            paint_six_layers(host, folder / "card")
            daemon.wait_until_idle(1)
            daemon.process.kill()
            daemon.process.wait()
        killed = (state / "state").read_bytes()

        def resume():
            (state / "state").write_bytes(killed)
            return start_up(folder, panel, "--card", folder / "card", "--resume", state,
                            last_pixel=0xFFFF0000)
        pairs = [(resume(), start_up(folder, panel)) for _ in range(21)]
    report_ratio("Resuming six painted layers / a cold start", *map(median, zip(*pairs)), 3)
    report("The state of those layers", f"{len(killed) / 2 ** 20:.1f} MiB")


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
