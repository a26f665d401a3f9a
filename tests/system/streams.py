"""Seeded random streams for each family, and the card that they use."""
import random
import shutil
import subprocess

from PIL import Image

from harness import BUILD, SERIF
from mono import esc

# The journal's filler: as the last byte of a read that a kill cuts short, it is lost.
FILLER = 0xF7


def fill_card(card):
    picture = Image.effect_mandelbrot((40, 30), (-2, -1, 1, 1), 9).convert("LA")
    picture.putalpha(150)
    for name in "a.png", "logo.png", "I00000.png":
        picture.save(card / name)
    shutil.copy(SERIF, card / "a.ttf")
    (card / "a.txt").write_text("FillCircle 50 50 20\nDelay 1\nFillCircle 60 50 20")


def mdisplay(protocol):
    """Every form of every command; half of the colours are translucent."""
    def make(seed):
        return subprocess.check_output([BUILD / "tests/fuzz/seed", protocol, str(seed), "40"])
    return make


def misung(x_bytes, extras):
    def make(seed):
        chance = random.Random(seed)

        def dot():
            return [*chance.randrange(200).to_bytes(x_bytes, "big"), chance.randrange(128)]
        kinds = [
            lambda: bytes(chance.choices(b"0123456789 Pump\"\\#", k=chance.randint(1, 9))),
            lambda: bytes([chance.randint(0xB0, 0xC8), chance.randint(0xA1, 0xF0)]),
            lambda: chance.choice([b"\r\n", b"\r", b"\b", b"\b\b", esc("I", 1, 0)]),
            lambda: esc("C", 1, chance.randrange(32), chance.randrange(9)),
            lambda: esc("G", chance.randint(3, 8), *dot(), *dot()),
            lambda: esc("G", chance.randint(9, 12), *dot(), chance.randrange(30)),
            lambda: esc(*chance.choice([("K", 1), ("K", 2), ("E", 1), ("E", 2), ("P", 1), ("P", 2),
                                        *extras])),
        ]
        return b"".join(make() for make in chance.choices(kinds, [6, 3, 2, 1, 1, 1, 3], k=40))
    return make


def hd44780(seed):
    chance = random.Random(seed)
    instructions = [4, 5, 6, 6, 7, 0x0C, 0x0E, 0x10, 0x14, 0x18, 0x1C, 0x40, 0x4B, 0x80, 0x94, 0xC3]
    data = [*range(8), *range(0x20, FILLER), 0xFF]
    return b"".join(bytes([0xFE, chance.choice(instructions)] if chance.random() < 0.3 else
                          [chance.choice(data)]) for _ in range(60))


# A name: the model, its init.txt, and a function from a seed to wire bytes. Nothing blinks.
FAMILIES = {
    "text": ("mdp043n", "", mdisplay("text")),
    "binary": ("mdp043n", "Protocol Binary\nOrientation 90", mdisplay("binary")),
    "msmf320240": ("msmf320240", "", misung(2, [
        *(("P", code) for code in range(3, 11)), ("K", 3), ("K", 4), ("E", 3), ("E", 4), ("C", 3),
        ("C", 5), ("V", 1), ("V", 2), ("I", 2), ("I", 3)])),
    "mm21ce": ("mm21ce", "", misung(1, [("J", 1), *(("P", code) for code in range(3, 9))])),
    "hd44780": ("hd44780-20x4", "", hd44780),
}


def prepare(family, card):
    """Returns the daemon's arguments, and the function that makes streams."""
    model, init, make = FAMILIES[family]
    fill_card(card)
    (card / "init.txt").write_text(init)
    return ["--model", model], make
