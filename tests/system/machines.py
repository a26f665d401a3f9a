"""Hosts that send only what changes: a lamp and its message, a set point, a bar, single digits of
a reading, and a second page. Each is switched on in a state of its own, and wanders from there."""
import random

from harness import frames
from lcd import fe
from mono import esc


def bursts(painter, seed, count):
    """What the machine sends at power-on, and in each round of its loop."""
    chance = random.Random(seed)
    choices = dict(page=lambda: int(chance.random() < 0.3), alarm=lambda: chance.random() < 0.4,
                   set_point=lambda: chance.randrange(100, 300), bar=lambda: chance.randrange(9))
    state = {name: choose() for name, choose in choices.items()}
    reading, shown, wire = chance.randrange(100, 800), {}, painter.power_on()
    for _ in range(count):
        state.update({name: choose() for name, choose in choices.items() if chance.random() < 0.12})
        reading += chance.randrange(1, 4)
        state.update({place: digit for place, digit in enumerate(str(reading))})
        if shown.get("page") != state["page"]:
            shown = {"page": state["page"]}
            wire += painter.page(state["page"])
        for name, value in state.items():
            if isinstance(name, int) and shown.get(name) != value:
                wire += painter.digit(state["page"], name, value)
            elif name != "page" and state["page"] == 0 and shown.get(name) != value:
                wire += getattr(painter, name)(value)
            shown[name] = value
        yield wire
        wire = b""


class OneLayer:
    """An M Display's host that erases with the background's colour. It uses no grey."""
    PALETTE = [0x000000, 0x102060, 0xFFFF00, 0xFF0000, 0x00FF00, 0x00FFFF, 0x601020]
    BACKGROUNDS = ["102060", "601020"]

    def power_on(self):
        return frames("Color FFFF00", "FillText 99 130 Starting", "FontSize 28")

    def page(self, number):
        return frames(f"Color {self.BACKGROUNDS[number]}", "FillRectangle 0 0 480 272",
                      "Color FFFF00", f"FillText 10 60 {['Temp', 'Hours'][number]}")

    def erase(self, page, box):
        return frames(f"Color {self.BACKGROUNDS[page]}", f"FillRectangle {box}")

    def digit(self, page, place, digit):
        x = 150 + 40 * page + 20 * place
        return self.erase(page, f"{x} 30 20 36") + frames("Color 00FFFF",
                                                          f"FillText {x + 2} 60 {digit}")

    def alarm(self, is_on):
        return self.erase(0, "300 30 180 40") + frames(
            f"Color {'FF0000' if is_on else '00FF00'}", "FillCircle 320 50 15",
            f"FillText 345 60 {'HOT' if is_on else 'NORMAL'}")

    def set_point(self, value):
        return self.erase(0, "150 100 90 36") + frames("Color 00FFFF", f"FillText 152 130 {value}")

    def bar(self, length):
        return self.erase(0, "10 200 320 20") + frames("Color 00FF00",
                                                       f"FillRectangle 10 200 {40 * length} 20")


class Layers(OneLayer):
    """Its fields are layers on black. The second page's is created when it is first needed, and the
    alarm leaves nothing on the screen while it is off."""

    def power_on(self):
        self.has_second_page = False
        return frames("FontSize 28", "CreateLayer 150 30 60 36 1", "CreateLayer 300 30 180 40 2",
                      "CreateLayer 10 100 400 130 3")

    def page(self, number):
        wire = frames("Layer 0", "Clear", "Color FFFF00",
                      f"FillText 10 60 {['Temp', 'Hours'][number]}")
        if number == 1 and not self.has_second_page:
            self.has_second_page = True
            wire += frames("CreateLayer 190 130 60 36 4")
        return wire + frames(*(f"{'Enable' if (layer == 4) == number else 'Disable'}Layer {layer}"
                               for layer in range(1, 4 + self.has_second_page)))

    def digit(self, page, place, digit):
        return frames(f"Layer {[1, 4][page]}", f"Clear {20 * place} 0 20 36", "Color 00FFFF",
                      f"FillText {20 * place + 2} 30 {digit}")

    def alarm(self, is_on):
        return frames("Layer 2", "Clear",
                      *["Color FF0000", "FillCircle 20 20 15", "FillText 45 30 HOT"] * is_on)

    def set_point(self, value):
        return frames("Layer 3", "Clear 140 0 90 36", "Color 00FFFF", f"FillText 142 30 {value}")

    def bar(self, length):
        return frames("Layer 3", "Clear 0 100 320 20", "Color 00FF00",
                      f"FillRectangle 0 100 {40 * length} 20")


class Misung:
    def __init__(self, x_bytes):
        self.x_bytes = x_bytes

    def shape(self, code, *numbers):
        """Its numbers are x and y in turn, and a circle's radius."""
        sizes = [self.x_bytes, 1, self.x_bytes if len(numbers) == 4 else 1, 1]
        return esc("G", code) + b"".join(n.to_bytes(size, "big") for n, size in zip(numbers, sizes))

    def power_on(self):
        return b"Starting"

    def page(self, number):
        return esc("D", 1) + self.shape(8, 0, 16, 239, 127) + [b"Temp", b"Hours"][number]

    def digit(self, page, place, digit):
        return esc("C", 1, 8 + 2 * page + place, 0) + digit.encode()

    def alarm(self, is_on):
        lamp = self.shape(11 if is_on else 12, 120, 40, 7)
        return lamp + esc("C", 1, 18, 2) + (b"HOT   " if is_on else b"NORMAL")

    def set_point(self, value):
        return esc("C", 1, 8, 4) + b"%d" % value

    def bar(self, length):
        return self.shape(8, 0, 100, 200, 110) + self.shape(7, 0, 100, 20 * length, 110)


class Lcd:
    """Its lamp is one cell, whose user-defined character changes."""

    def power_on(self):
        return b"Starting"

    def page(self, number):
        return fe(0x01) + [b"Temp", b"Hours"][number]

    def digit(self, page, place, digit):
        lamp = fe(0x93) + b"\0" if page == 0 else b""
        return fe(0x86 + page + place) + digit.encode() + lamp

    def alarm(self, is_on):
        lamp = fe(0x40) + bytes([0x1F if is_on else 0x11] * 8)
        return lamp + fe(0xC0) + (b"HOT   " if is_on else b"NORMAL")

    def set_point(self, value):
        return fe(0x94) + b"%d" % value

    def bar(self, length):
        return fe(0xD4) + (b"\xFF" * length).ljust(8)


MACHINES = {
    "one layer": ("mdp043n", OneLayer()),
    "layers": ("mdp043n", Layers()),
    "msmf320240": ("msmf320240", Misung(2)),
    "mm21ce": ("mm21ce", Misung(1)),
    "hd44780": ("hd44780-20x4", Lcd()),
}
