"""The bridge's .hex under simavr, with a second AVR or a script as its machine, and the daemon
behind it."""
import random
import re

import numpy as np
import pytest

import bridge_limits as limits
from bridge import (DATA, E, EXACT, FIRMWARE, FRAME_LENGTH, HALF, MACHINE_OFF, MS, NO_START_UP,
                    OUT_OF_STEP, OVERRUN, REPEAT, REPEAT_FROM_HERE, RW, SHORT_PULSE, STARTING,
                    US, Bus, Workshop, as_plain, start_up, text)
from harness import SANITIZED, wait_for
from lcd import UNLIT, screen
from mono import WHITE_ON_BLACK, drawing, lit, same
from vm.debian import sh

LCD = "--model", "hd44780-16x2", *WHITE_ON_BLACK
BRIDGE = *LCD, "--backpack", "bridge"
HELLO = [0x80, *text(b"HELLO"), 0xC2, *text(b"TO")]
HELLO_DOTS = screen(16, "HELLO", "  TO")
HELLO_DDRAM = b"HELLO".ljust(40) + b"  TO".ljust(40)

# The daemon takes no part in these, so a second run under the sanitizers would add nothing.
firmware_only = pytest.mark.skipif(SANITIZED, reason="the same firmware as in the plain run")


@pytest.fixture(scope="module")
def workshop(tmp_path_factory):
    return Workshop(tmp_path_factory.mktemp("bridge"))


@pytest.fixture
def shown(replay):
    return lambda bus, **options: replay(bus.run(**options).wire, *BRIDGE).picture


def rows_of(dots):
    return text(int(row) >> 3 for row in np.packbits(dots, axis=1)[:, 0])


def last_frames(result):
    """At each report."""
    return [result.frames[report.sent // FRAME_LENGTH - 1] for report in result.reports]


def run_live(bus, start, expected):
    daemon = start(*BRIDGE)
    with daemon.connect() as port:
        result = bus.run(output=port.fd)
        wait_for(lambda: np.array_equal(daemon.snapshot()[:, :, 0] == 255, expected), "the text")
    assert "machine done" in result.log and "fails its check" not in daemon.log
    assert abs(result.reports[-1].baud / 115200 - 1) < 0.025


@pytest.mark.parametrize("polls, wiring", [(False, "nothing"), (True, "resistor"), (True, "lcd")])
def test_a_four_bit_machine(workshop, start, polls, wiring):
    run_live(Bus(workshop).machine(start_up(4) + HELLO, polls, wiring), start, HELLO_DOTS)


def test_an_eight_bit_machine_with_hangul_of_its_own(workshop, start):
    """It relies on the chip's own reset, asks for the tall font with two lines, and shifts the
    display before it clears."""
    han, ga, in_, heart = [drawing(*rows.split()) for rows in [
        ".#.#. ####. .#.## #.##. .#.#. ..... .#... .####",
        "...#. ##.#. .#.#. .#.## .#.#. #..#. ...#. ...#.",
        ".#..# #.#.# #.#.# .#..# ....# .#... .#... .####",
        "..... ##.## ##### ##### .###. ..#.. ..... ....."]]
    steps = [0x3C, 0x06, 0x1C, 0x0C, 0x01, 0x40, *rows_of(np.vstack([han, ga, in_, heart])),
             0x80, *text([3, 0, 1, 2, 3])]
    run_live(Bus(workshop, 8).machine(steps), start, screen(16, [heart, han, ga, in_, heart], ""))


@firmware_only
def test_without_the_resistor_a_polling_machine_hangs(workshop):
    bus = Bus(workshop).machine(start_up(4) + HELLO, True, "nothing", cycles=100 * MS)
    assert "machine running" in bus.run().log


@firmware_only
@pytest.mark.parametrize("bits", [4, 8])
def test_the_resistor_holds_back_a_machine_that_redraws_without_pause(workshop, bits):
    steps = [*start_up(bits), REPEAT_FROM_HERE, *HELLO, REPEAT]
    frames = Bus(workshop, bits).machine(steps, True, "resistor", cycles=500 * MS).run(0).frames
    assert len(frames) > 7
    assert {(frame.condition, frame.ddram) for frame in frames[1:]} == {(EXACT, HELLO_DDRAM)}


@firmware_only
@pytest.mark.parametrize("bits, pulse", [(4, 4), (8, 6), (8, 13), (4, 16)])
def test_a_machine_that_polls_too_fast_is_never_left_waiting(workshop, bits, pulse):
    result = Bus(workshop, bits).machine(start_up(bits) + HELLO * 100, True, "resistor", 200 * MS,
                                         pulse=pulse, pause=0).run()
    assert "machine done" in result.log and result.frames[-1].condition in (SHORT_PULSE, OVERRUN)


def random_steps(chance, bits):
    """FE is the one character that the plain backpack cannot send."""
    steps = []
    for _ in range(chance.randrange(20, 60)):
        kind = chance.choice([1, 2, 4, 4, 8, 0x10, 0x10, 0x20, 0x40, 0x80, 0x80, 0x80])
        instruction = kind | chance.randrange(kind)
        if kind == 0x20:
            instruction = instruction & ~0x10 | (0x10 if bits == 8 else 0)
        steps += [instruction] * (kind > 2 or chance.random() < 0.2)
        steps += text(chance.choice([chance.randrange(16), chance.randrange(0xFE)])
                      for _ in range(chance.randrange(12)))
    return steps + [0x0C | chance.randrange(4)] * (chance.random() < 0.8)


def expander_bytes(steps, light=0x08):
    """As LiquidCrystal_I2C has it: the lines, then E high, then E low."""
    halves = [(step & 0xF0, step << 4 & 0xF0)[:1 if step & HALF else 2] for step in steps]
    return [half | light | bool(step & DATA) | enable
            for step, both in zip(steps, halves) for half in both for enable in (0, 0x04, 0)]


@pytest.mark.parametrize("bits, polls, wiring", [
    (4, False, "nothing"), (4, True, "resistor"), (4, True, "lcd"),
    (8, False, "nothing"), (8, True, "resistor"), (4, False, "i2c")])
def test_random_instructions_give_the_pixels_of_plain(workshop, replay, bits, polls, wiring):
    for seed in range(6):
        chance = random.Random(f"{seed} {bits} {wiring}")
        model = "--model", "hd44780-" + chance.choice(["20x4", "40x2", "40x2", "16x1-5x10"])
        steps = start_up(bits) + random_steps(chance, bits)
        if wiring == "i2c":
            bus = Bus(workshop, address=0x27).i2c_write(0x27, expander_bytes(steps), 400)
        else:
            steps = steps[:250]  # no more than a burst, for a machine that polls an LCD
            bus = Bus(workshop, bits).machine(steps, polls, wiring)
        got = replay(bus.run().wire, *model, "--backpack", "bridge")
        assert got.log == ""
        assert np.array_equal(got.picture, replay(as_plain(steps), *model).picture), seed


START_UPS = {
    "the two halves as bytes": [0x33, 0x32, 0x28, 0x0C, 0x06, 0x01],
    "display control before the function set": [0x33, 0x32, 0x06, 0x0C, 0x28, 0x01],
    "only home to change the width": [0x02, 0x28, 0x0C, 0x01],
    "no clear": [HALF + 0x20, 0x28, 0x0C],
    "characters before the display is on": [0x02, 0x28, 0x40, *text(bytes(8)), 0x0C],
    "a stray instruction, and twice": [HALF + 0xF0, *start_up(4), *start_up(4)],
    "a stray character": [HALF + DATA + 0xF0, *start_up(4)],
    "a reset between an instruction's halves": [*start_up(4), *HELLO, HALF, *start_up(4)],
    "a reset between a character's halves": [*start_up(4), HALF + DATA, *start_up(4)],
}


@pytest.mark.parametrize("name", START_UPS)
def test_start_ups(workshop, shown, name):
    same(lit(shown(Bus(workshop).send(START_UPS[name] + HELLO))), HELLO_DOTS)


def test_the_width_changes_back_and_forth(workshop, shown):
    bus = Bus(workshop).send(start_up(4) + text(b"HE") + [0x38])
    bus.bits = 8
    bus.send(text(b"LL") + [0x28])
    bus.bits = 4
    same(lit(shown(bus.send(text(b"O") + HELLO[6:]))), HELLO_DOTS)


@firmware_only
def test_half_a_read_of_the_busy_flag_counts_as_on_the_chip(workshop):
    bus = Bus(workshop).pulse(RW).send(start_up(4) + HELLO).wait(50 * MS).add("report")
    result = bus.pulse(RW).send(HELLO).run()
    assert [frame.condition for frame in last_frames(result)] == [EXACT, OUT_OF_STEP]


def test_a_pulse_that_began_before_the_bridge_counts(workshop, shown):
    bus = Bus(workshop).set(E | 0x2F, MS).add("reset").wait(5 * MS).set(0, MS)
    same(lit(shown(bus.send([0x28, 0x0C] + HELLO))), HELLO_DOTS)


@pytest.mark.parametrize("bits", [4, 8])
def test_a_machine_that_leaves_e_high(workshop, shown, bits):
    bus = Bus(workshop, bits)
    for step in start_up(bits) + HELLO:
        for lines in bus.pulses_of(step):
            lines |= 0x0F * (bits == 4)
            bus.set(bus.lines | E, 200 * US).set(lines | E, 3 * US).set(lines, US)
    same(lit(shown(bus.set(E, 0))), HELLO_DOTS)


@firmware_only
def test_frames_go_on_while_e_is_nearly_always_high(workshop):
    bus = Bus(workshop).send(start_up(4)).send(HELLO * 20, pause=0, high=MS, low=8)
    frames = bus.run(0).frames
    assert len(frames) > 5 and (frames[-1].condition, frames[-1].ddram) == (EXACT, HELLO_DDRAM)


@firmware_only
@pytest.mark.parametrize("bits", [4, 8])
def test_the_limits_that_the_manual_states(workshop, bits):
    for seed in range(2):
        assert limits.pulses(workshop, bits, high=14, low=US, seed=seed) == "exact"
        assert limits.pulses(workshop, bits, high=US, low=7, seed=seed) == "exact"
        assert limits.pulses(workshop, bits, US, US, 8, longest=14 * US, seed=seed) == "exact"
        assert limits.pulses(workshop, bits, US, US, set_up=40, seed=seed) == "exact"
    assert limits.steady(workshop, bits, (22 if bits == 4 else 14) * US) == "exact"
    assert limits.polled(workshop, bits, 40, rounds=30) == "exact"
    assert limits.burst(workshop, bits, 255 if bits == 4 else 511) == "exact"


@firmware_only
@pytest.mark.parametrize("bits", [4, 8])
def test_a_faster_bus_is_followed_or_named(workshop, bits):
    outcomes = [limits.pulses(workshop, bits, high, low)
                for high in (2, 4, 6, 8, 10, 12, 16) for low in (2, 4, 8, 16)]
    outcomes += [limits.steady(workshop, bits, 6 * US, 20), limits.burst(workshop, bits, 1500)]
    assert set(outcomes) == {"exact", "said so"}, outcomes


FAULTS = {
    SHORT_PULSE: lambda bus: bus.send(text(b"?"), high=2),
    OVERRUN: lambda bus: bus.send(text(b"?" * 400), pause=0, high=US, low=11),
    OUT_OF_STEP: lambda bus: bus.send([HALF]),
    NO_START_UP: lambda bus: bus.add("reset").wait(3100 * MS),
}


@pytest.mark.parametrize("condition", FAULTS)
def test_after_a_fault_nothing_shows_until_the_machine_starts_its_lcd_again(workshop, replay,
                                                                            condition):
    block = [0x40, *text(b"\x1F" * 8)]
    bus = Bus(workshop).send(start_up(4) + block + HELLO)
    FAULTS[condition](bus).wait(10 * MS).send(HELLO + [0x01] + HELLO).wait(50 * MS).add("report")
    bus.send(start_up(4) + HELLO + text([0])).wait(50 * MS).add("report").send(block)
    result = bus.run()
    assert [frame.condition for frame in last_frames(result)] == [condition, EXACT, EXACT]
    lost, again, whole = [replay(result.wire[:report.sent], *BRIDGE).picture
                          for report in result.reports]
    assert np.ptp(lost) == 0
    same(again[:, :, 0] == 255, HELLO_DOTS)
    assert 0 < again[10:18, 25:30].min() and again[10:18, 25:30].max() < 255  # not defined since
    same(lit(whole), screen(16, "HELLO", "  TO█"))


@firmware_only
@pytest.mark.parametrize("bits", [4, 8])
def test_a_bridge_that_starts_late_never_passes_for_exact(workshop, bits):
    """It starts at each pulse after the last function set, and the machine goes on redrawing."""
    rounds = [0x01, 0x83, *text(b"12"), 0xC2, *text(b"3"), 0x0C, 0x80, *text(b"Ab")]
    bus = Bus(workshop, bits)
    pulses = [lines for step in start_up(bits)[-4:] + rounds * 4 for lines in bus.pulses_of(step)]
    for first in range(len(pulses) // 2):
        bus.add("reset").wait(2 * MS)
        for lines in pulses[first:]:
            bus.pulse(lines).wait(100 * US)
        bus.wait(40 * MS)
    frames = bus.run(0).frames
    assert len(frames) > 20 and {frame.condition for frame in frames} == {STARTING}


@firmware_only
def test_what_is_heard_at_the_wrong_width_is_no_part_of_a_start_up(workshop):
    """At 8 bits, the halves 3, 0 and 2 are a function set, a display control and a change to 4."""
    bus = Bus(workshop).send(text(b"?") + [0x83, 0x01, 0xC2, 0x01] + HELLO)
    assert bus.run().frames[-1].condition == STARTING


@firmware_only
@pytest.mark.parametrize("sign", ["text", "a long wait"])
def test_a_bridge_that_came_late_has_missed_the_user_defined_characters(workshop, sign):
    bus = Bus(workshop, 8)
    bus = bus.send(HELLO) if sign == "text" else bus.wait(3100 * MS)
    frame = bus.send(start_up(8) + [0x40, *text(b"\x01")]).run().frames[-1]
    assert (frame.condition, frame.cgram) == (EXACT, b"\x21" + b"\x40" * 63)


@firmware_only
def test_after_a_fault_a_start_up_must_clear_but_need_not_set_the_entry_mode(workshop):
    bus = Bus(workshop, 8).send(start_up(8) + [0x07]).wait(MS).pulse(RW, high=2).wait(MS)
    result = bus.send([0x38, 0x0C]).wait(50 * MS).add("report").send([0x01] + HELLO).run()
    assert [frame.condition for frame in last_frames(result)] == [SHORT_PULSE, EXACT]
    assert result.frames[-1].registers == b"\x28\x06\x0C\xC4\x00"


def test_the_screen_goes_with_the_machines_supply(workshop, replay):
    bus = Bus(workshop).send(start_up(4) + text(b"LOL") + [HALF]).switch(False)
    bus.send(HELLO).wait(50 * MS).add("report").switch(True).wait(50 * MS).add("report")
    result = bus.send([HALF + 0x20, 0x28, 0x0C, 0xC0, *text(b"T")]).run()
    assert [frame.condition for frame in last_frames(result)] == [MACHINE_OFF, STARTING, EXACT]
    same(lit(replay(result.wire, *BRIDGE).picture), screen(16, "", "T"))


def test_a_late_pi_has_the_screen_within_half_a_second_despite_a_lost_byte(workshop, replay):
    bus = Bus(workshop).send(start_up(4) + [0x48, *text(b"\x1F" * 8)] + HELLO + text([1]))
    for _ in range(20):
        bus.wait(50 * MS).add("report")
    result, chance = bus.run(0), random.Random(1)
    for opened, half_a_second_later in zip(result.reports, result.reports[10:]):
        heard = bytearray(result.wire[opened.sent:half_a_second_later.sent])
        del heard[chance.randrange(len(heard))]
        same(lit(replay(bytes(heard), *BRIDGE).picture), screen(16, "HELLO", "  TO█"))


@pytest.mark.parametrize("bits", [4, 8])
def test_reading_memory_is_named_unless_an_lcd_answers(workshop, replay, bits):
    def read_back(answer):
        bus = Bus(workshop, bits).send(start_up(bits) + text(b"HE") + [0x80])
        return bus.send(text(answer), reads=RW).send(text(b"LLO") + HELLO[6:])

    beside = replay(read_back(b"HE").run().wire, *BRIDGE)
    same(lit(beside.picture), HELLO_DOTS)  # the reads have moved the cursor
    assert beside.log == ""
    assert "reads the LCD's memory" in replay(read_back(b"\0\0").run().wire, *BRIDGE).log
    cleared = read_back(b"\0\0").send([0x01]).run()
    assert cleared.frames[-1].flags == 0x03
    assert replay(cleared.wire, *BRIDGE).log.count("has read the LCD's memory") == 1


@pytest.mark.parametrize("address, other", [(0x27, 0x3F), (0x3F, 0x27)])
@pytest.mark.parametrize("kilohertz", [100, 400])
def test_the_i2c_expander(workshop, replay, address, other, kilohertz):
    bus = Bus(workshop, address=address).set(E, 0)  # the parallel pins are open, and may read so
    for byte in expander_bytes(start_up(4) + HELLO):  # one transfer each, as Arduino's libraries do
        bus.i2c_write(address, [byte], kilohertz).set(0, 1).set(E, 0)
    bus.i2c_write(other, expander_bytes([0x01]), kilohertz).wait(50 * MS).add("report")
    result = bus.i2c_write(address, [0x00], kilohertz).run()
    same(lit(replay(result.wire[:result.reports[0].sent], *BRIDGE).picture), HELLO_DOTS)
    assert np.array_equal(replay(result.wire, *BRIDGE).picture[:, :, 0], UNLIT * HELLO_DOTS)
    assert result.reports[-1].stretch <= (4.7 if kilohertz == 100 else 8) * US  # SCL's low time


@firmware_only
def test_a_machine_that_polls_through_the_expander_goes_on(workshop):
    bus = Bus(workshop, address=0x27).i2c_read(0x27).i2c_write(0x27, expander_bytes(start_up(4)))
    for step in HELLO:
        bus.i2c_write(0x27, [0xFA, 0xFE]).i2c_read(0x27).i2c_write(0x27, [0xFA, 0xFE, 0xFA])
        bus.i2c_write(0x27, expander_bytes([step]))
    result = bus.add("i2c", "00", 0, MS).i2c_write(0x27, [0x58]).i2c_read(0x27).run()
    answers = [int(answer) for answer in re.findall(r"i2c A8 (\S+)", result.log)]
    assert answers == [0x0F] + [0x0E] * len(HELLO) + [0x58]
    assert result.frames[-1][:2] == (EXACT, 0x01) and result.frames[-1].ddram == HELLO_DDRAM


@firmware_only
def test_without_a_jumper_it_stays_off_the_i2c_bus(workshop):
    result = Bus(workshop).i2c_write(0x27, [0]).i2c_write(0x3F, [0]).run()
    assert not result.reports[-1].answers
    assert set(re.findall(r"i2c \w+ (\S+)", result.log)) == {"-1"}


@firmware_only
def test_only_the_interrupt_uses_its_registers():
    """A routine of the C library would not have heard of -ffixed."""
    listing = sh("avr-objdump", "-d", FIRMWARE.with_suffix(".elf"))
    capture, rest = listing.split("<__do_copy_data>:")
    theirs = re.compile(r"\br([2-9]|1[0-2])\b")
    assert theirs.search(capture) and not theirs.search(rest)


def test_the_package_ships_the_firmware(installed):
    shipped = next(installed.rglob("share/mdisplayd/firmware/bridge.hex"))
    assert shipped.read_text() == FIRMWARE.read_text()
