"""The bridge's firmware under simavr, and what machines put on its bus. Times are in cycles of
16 MHz. A step is an instruction, or DATA plus a byte."""
import re
import subprocess
from collections import namedtuple
from pathlib import Path
from types import SimpleNamespace

from harness import BUILD, PATIENCE
from vm.debian import sh

FIRMWARE = BUILD / "bridge/bridge.hex"
PROGRAMS = Path(__file__).parent / "programs/bridge"
US, MS = 16, 16000

RS, RW, E, SUPPLY = 0x100, 0x200, 0x400, 0x800
JUMPERS = {None: 0, 0x27: 0x1000, 0x3F: 0x2000}
DATA, HALF, REPEAT_FROM_HERE, REPEAT = 0x100, 0x200, 0x300, 0x400

(EXACT, STARTING, MACHINE_OFF, NO_START_UP, SHORT_PULSE, OVERRUN, OUT_OF_STEP) = range(7)
FRAME_LENGTH = 158
Frame = namedtuple("Frame", "condition flags activity registers ddram cgram")


def text(characters):
    return [DATA + code for code in characters]


def start_up(bits):
    """The data sheet's. A HALF is one pulse, whatever the width."""
    halves = [HALF + 0x30] * 3 + ([HALF + 0x20] if bits == 4 else [])
    return halves + [0x28 if bits == 4 else 0x38, 0x08, 0x01, 0x06, 0x0C]


def as_plain(steps):
    """The same for the plain backpack."""
    return b"".join(bytes([step & 0xFF] if step & DATA else [0xFE, step])
                    for step in steps if step < HALF)


def crc(data):
    """CRC-16/MCRF4XX, bit by bit."""
    value = 0xFFFF
    for byte in data:
        value ^= byte
        for _ in range(8):
            value = value >> 1 ^ (0x8408 if value & 1 else 0)
    return value.to_bytes(2, "little")


def frame_of(*rows, condition=EXACT, flags=1, activity=0):
    """As the manual lays a frame out: two lines, switched on, without a cursor."""
    body = b"\xF5HB1" + bytes([condition, flags, activity, 0x28, 0x06, 0x0C, 0x80, 0])
    body += b"".join(row.ljust(40) for row in rows).ljust(80) + b"\x20" * 64
    return body + crc(body)


def frames_in(wire):
    found = [match[0] for match in re.finditer(b"\xF5HB1.{154}", wire, re.S)]
    return [Frame(*frame[4:7], frame[7:12], frame[12:92], frame[92:156])
            for frame in found if crc(frame[:-2]) == frame[-2:]]


class Workshop:
    """Builds the simulator, and machines for it."""

    def __init__(self, folder):
        self.folder, self.simulator = folder, folder / "simulator"
        sh("cc", "-O2", "-Wall", "-Wextra", "-Werror", PROGRAMS / "simulator.c",
           PROGRAMS / "nano.c", "-lsimavr", "-o", self.simulator)

    def machine(self, bits, polls, pulse=US, pause=6):
        path = self.folder / f"machine-{bits}-{polls}-{pulse}-{pause}.hex"
        if not path.exists():
            sh("avr-gcc", "-mmcu=atmega328p", "-DF_CPU=16000000UL", f"-DBITS={bits}",
               f"-DPOLLS={int(polls)}", f"-DPULSE={pulse}", f"-DPAUSE={pause}", "-std=gnu11", "-O2",
               "-Wall", "-Wextra", "-Werror", PROGRAMS / "machine.c",
               "-o", path.with_suffix(".elf"))
            sh("avr-objcopy", "-O", "ihex", path.with_suffix(".elf"), path)
        return path


class Bus:
    """Gathers a script for the simulator. The bridge and the machine come on together."""

    def __init__(self, workshop, bits=4, address=None):
        self.workshop, self.bits, self.script = workshop, bits, []
        self.wired = SUPPLY | JUMPERS[address]
        self.lines = 0
        self.wait(2 * MS)

    def add(self, *words):
        self.script.append("\t".join(map(str, words)))
        return self

    def set(self, lines, cycles):
        self.lines = lines
        return self.add("lines", f"{lines | self.wired:X}", cycles)

    def wait(self, cycles):
        return self.set(self.lines, cycles)

    def switch(self, is_on):
        self.wired = self.wired & ~SUPPLY | (SUPPLY if is_on else 0)
        return self.set(0, 15 * MS)

    def pulse(self, lines, high=2 * US, low=2 * US, set_up=None):
        """The lines are right for only so long before E falls, and not for one cycle after."""
        noise = 0xF0 if self.bits == 4 else 0xFF
        lines |= 0xFF - noise  # the chip's pull-ups
        early = 0 if set_up is None else max(high - set_up, 0)
        self.set(lines ^ noise if early else lines, 1)
        if early:
            self.set(lines ^ noise | E, early)
        return self.set(lines | E, high - early).set(lines ^ noise, low - 1)

    def pulses_of(self, step, reads=0):
        control, byte = (RS if step & DATA else 0) | reads, step & 0xFF
        if self.bits == 8 or step & HALF:
            return [control | byte]
        return [control | byte & 0xF0, control | byte << 4 & 0xF0]

    def send(self, steps, pause=37 * US, reads=0, **timing):
        for step in steps:
            for lines in self.pulses_of(step, reads):
                self.pulse(lines, **timing)
            self.wait(1520 * US if step < 4 and pause else pause)
        return self

    def machine(self, steps, polls=False, wiring="nothing", cycles=1000 * MS, **timing):
        path = self.workshop.folder / f"steps-{len(self.script)}"
        path.write_bytes(b"".join(step.to_bytes(2, "little") for step in steps))
        firmware = self.workshop.machine(self.bits, polls, **timing)
        return self.add("machine", firmware, path, wiring, cycles)

    def i2c_write(self, address, data, kilohertz=100):
        byte_time = 9 * MS // kilohertz
        self.add("i2c", "60", f"{address:X}", byte_time)
        for number, byte in enumerate(data, 1):
            self.add("i2c", "80", f"{byte:X}", byte_time if number < len(data) else byte_time // 9)
        return self.add("i2c", "A0", 0, byte_time)

    def i2c_read(self, address):
        return self.add("i2c", "A8", f"{address:X}", 90 * US).add("i2c", "C0", 0, 90 * US)

    def run(self, settle=50 * MS, output=subprocess.PIPE):
        """`reports` has one entry for each "report", and one for the end."""
        self.wait(settle)
        result = subprocess.run([self.workshop.simulator, FIRMWARE], stdout=output,
                                stderr=subprocess.PIPE, timeout=5 * PATIENCE,
                                input="\n".join(self.script).encode() + b"\n")
        log = result.stderr.decode()
        assert result.returncode == 0, log
        reports = [SimpleNamespace(**{name: int(value)
                                      for name, value in re.findall(r"(\w+) (\d+)", line)})
                   for line in re.findall(r"^report (.*)", log, re.M)]
        assert not reports[-1].driven, "the bridge drove or pulled one of the machine's lines"
        assert reports[-1].stack < 128, "the ring lies 256 bytes below the stack's top"
        wire = result.stdout or b""
        return SimpleNamespace(wire=wire, frames=frames_in(wire), reports=reports, log=log)
