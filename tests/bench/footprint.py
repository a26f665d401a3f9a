"""What the daemon takes at rest, as its input grows, and at worst."""
import itertools
import shutil
import time

from PIL import Image

from harness import ACK, NANUM, frames, wait_for
from hostile import CASES, scribble
from memory_panel import Panel
from stage import duration, report, running, scratch, timed
from watchdog import Watchdog


def idle(*arguments):
    with scratch() as folder, Watchdog(folder, 2) as watchdog, \
            running(folder, Panel(), *arguments, **watchdog.environment) as daemon, \
            daemon.connect() as host:
        host.run("FillText 20 40 Idle")

        def after_next_sign():
            count = len(watchdog.signs)
            wait_for(lambda: len(watchdog.signs) > count, "the watchdog")
            time.sleep(0.1)
            return int(daemon.status("voluntary_ctxt_switches")), len(watchdog.signs)

        before = after_next_sign()
        time.sleep(10)
        wakes, signs = (now - then for now, then in zip(after_next_sign(), before))
    report(" ".join(["Idle wake-ups beside the watchdog's", *arguments[:1]]), f"{wakes - signs}",
           f"{wakes} in all, {signs} for the watchdog", "0", wakes == signs)


def memory():
    with scratch() as folder, running(folder, Panel()) as daemon, daemon.connect() as host:
        shutil.copy(NANUM, folder / "card/korean.ttf")
        host.run("LoadFont korean.ttf", "FillRectangle 0 0 800 480")
        for layer in range(1, 7):
            host.run(f"CreateLayer 0 0 800 480 {layer}", f"Layer {layer}", "Color 80204060",
                     "FillRectangle 0 0 800 480", "Color FFFFFF", f"FontSize {12 + 4 * layer}")
            for row in range(10):
                text = "".join(chr(0xAC00 + 28 * (20 * row + i)) for i in range(20))
                host.run(f"FillText 10 {40 + 45 * row} {text}")
        daemon.wait_until_idle()
        mib = int(daemon.status("VmHWM")) / 1024
    report("Peak resident memory, six layers, Korean font", f"{mib:.1f} MiB",
           "each layer full-screen and painted", "<= 24 MiB", mib <= 24)


def commands(card, scale):
    return scribble("DrawLine", 5000 * scale, 4)


def script_lines(card, scale):
    (card / "a.txt").write_text("\n".join(commands(card, scale)))
    return ["RunScript a.txt"]


def crossing_path_segments(card, scale):
    return ["ClearPath", *scribble("LineTo", 6500 * scale, 2), "DrawPath"]


def characters_of_a_text(card, scale):
    return ["FontSize 12", *["FillText 0 99 " + "Pump23.5" * 800 * scale] * 20]


def pixels_of_a_png(card, scale):
    Image.linear_gradient("L").resize((4096, 400 * scale)).save(card / "a.png")
    return ["Image 0 0 a.png"]


def cost_of(make, scale):
    """The best of three times, and the peak memory in MiB."""
    with scratch() as folder, running(folder) as daemon, daemon.connect() as host:
        lines = make(folder / "card", scale)
        wire = frames(*lines)

        def send():
            (folder / "card/a.png").touch()  # so that it is decoded again
            assert host.exchange(wire, len(ACK) * len(lines)) == ACK * len(lines)

        return min(timed(send) for _ in range(3)), int(daemon.status("VmHWM")) / 1024


def growth():
    for make in (commands, script_lines, crossing_path_segments, characters_of_a_text,
                 pixels_of_a_png):
        (small, small_mib), (large, large_mib) = cost_of(make, 1), cost_of(make, 10)
        report(f"Ten times the {make.__name__.replace('_', ' ')}", f"{large / small:.1f}x",
               f"{duration(large)}; memory {small_mib:.1f} to {large_mib:.1f} MiB")


def worst():
    """A watchdog that asks every few milliseconds shows how long the loop is kept away."""
    for (name, make), density in itertools.product(CASES.items(), (1, 4)):
        with scratch() as folder, Watchdog(folder, 0.008) as watchdog, \
                running(folder, Panel(), "--density", density,
                        **watchdog.environment) as daemon, \
                daemon.connect() as host:
            *preparation, command = make(folder / "card")
            host.run(*preparation)
            first = len(watchdog.signs)
            start = time.perf_counter()
            reply = host.ask(command).decode().strip()
            total = time.perf_counter() - start
            time.sleep(0.05)
            signs = watchdog.signs[max(first - 1, 0):]
        pause = max(later - earlier for earlier, later in zip(signs, signs[1:]))
        report(f"Pause: {name}, density {density}", duration(pause),
               f"{reply} after {duration(total)}")
