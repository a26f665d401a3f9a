"""Plays buses of a given speed into the bridge. Run by itself, it finds the fastest of each kind
that the bridge follows, for docs/reference/bridge.md."""
import random
import tempfile
from pathlib import Path

from bridge import EXACT, FRAME_LENGTH, MS, RW, US, Bus, Workshop, start_up, text

SCREENS = 6


def outcome(bus, screens):
    """After each screenful the script must wait for a frame, and ask for a report."""
    result = bus.run(settle=0)
    shown = [result.frames[report.sent // FRAME_LENGTH - 1] for report in result.reports[:-1]]
    if any(frame.condition == EXACT and frame.ddram != screen
           for frame, screen in zip(shown, screens, strict=True)):
        return "wrong"
    return "exact" if all(frame.condition == EXACT for frame in shown) else "said so"


def play(workshop, bits, write, rounds=1, seed=1):
    """`write` puts one step on the bus. A screen is checked after so many rounds of 80 bytes."""
    chance = random.Random(seed)
    bus, screens = Bus(workshop, bits).send(start_up(bits)), []
    for _ in range(SCREENS if rounds == 1 else 1):
        for _ in range(rounds):
            screen = chance.randbytes(80)
            for step in text(screen):
                write(bus, step, chance)
        screens.append(screen)
        bus.wait(50 * MS).add("report")
    return outcome(bus, screens)


def pulses(workshop, bits, high, low, set_up=None, longest=22 * US, seed=1):
    """In runs of four writes, with reads of the busy flag among them. Some pulses and gaps are
    longer, as when the machine is interrupted, so that each meets the bridge at any instruction."""
    def pulse(bus, lines, chance):
        longer = [chance.randrange(chance.choice([1, 1, 1, 1, 1, 80, longest])) for _ in range(2)]
        bus.pulse(lines, high + longer[0], low + longer[1], None if lines & RW else set_up)

    def write(bus, step, chance):
        for lines in bus.pulses_of(0, RW) * chance.randrange(3) + bus.pulses_of(step):
            pulse(bus, lines, chance)
        if chance.random() < 0.25:
            bus.wait(chance.randrange(200 * US))
    return play(workshop, bits, write, seed=seed)


def steady(workshop, bits, byte_time, rounds=60):
    """Bytes without end, each with pulses of 1 us."""
    def write(bus, step, _):
        bus.send([step], pause=byte_time - 2 * US * 8 // bits, high=US, low=US)
    return play(workshop, bits, write, rounds)


def burst(workshop, bits, length):
    """So many bytes with no pause at all, which leaves the bridge no time to run any."""
    screen = random.Random(length).randbytes(length)
    bus = Bus(workshop, bits).send(start_up(bits)).wait(50 * MS)
    bus.send(text(screen), pause=0, high=US, low=11).wait(80 * MS).add("report")
    kept = bytearray(b" " * 80)
    for place, byte in enumerate(screen):
        kept[place % 80] = byte
    return outcome(bus, [kept])


def polled(workshop, bits, cycle, rounds=60):
    """Bytes without end beside an LCD, whose busy flag is read all through its 37 us."""
    def write(bus, step, _):
        reads = bus.pulses_of(0, RW)
        for lines in bus.pulses_of(step) + reads * (37 * US // (cycle * len(reads)) + 1):
            bus.pulse(lines, US, cycle - US)
    return play(workshop, bits, write, rounds)


def last_exact(trial, values):
    """The values go from easy to hard."""
    best = None
    for value in values:
        if trial(value) != "exact":
            break
        best = value
    return best


def measure(workshop, bits):
    def with_many_seeds(**timing):
        outcomes = {pulses(workshop, bits, seed=seed, **timing) for seed in range(20)}
        return "exact" if outcomes == {"exact"} else "not"

    for name, trial, values in [
            ("E high", lambda n: with_many_seeds(high=n, low=US), range(20, 0, -1)),
            ("E low", lambda n: with_many_seeds(high=US, low=n), range(20, 1, -1)),
            ("set-up", lambda n: with_many_seeds(high=US, low=US, set_up=n, longest=14 * US),
             range(30, 0, -1)),
            ("set-up in a long pulse",
             lambda n: with_many_seeds(high=US, low=US, set_up=n), range(48, 0, -1)),
            ("a byte, without end", lambda n: steady(workshop, bits, n), range(400, 64, -16)),
            ("a poll, without end", lambda n: polled(workshop, bits, n), range(56, 20, -2))]:
        cycles = last_exact(trial, values)
        print(f"{bits} bits, {name}: {cycles} cycles, {cycles and cycles / US} us", flush=True)
    print(f"{bits} bits, burst: {last_exact(lambda n: burst(workshop, bits, n), range(250, 999))}")


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as folder:
        for width in 4, 8:
            measure(Workshop(Path(folder)), width)
