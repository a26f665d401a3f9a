"""Dots of the mono models, and what they should be: fonts read without FreeType, and geometry."""
import functools
import gzip
import itertools
import struct
from pathlib import Path

import numpy as np

X11_FONTS = Path("/usr/share/fonts/X11/misc")
WHITE_ON_BLACK = ("--mono-colors", "FFFFFF,000000")


def lit(picture):
    assert ((picture == 255).all(axis=2) | (picture == 0).all(axis=2)).all()
    return picture[:, :, 0] == 255


def esc(letter, *values):
    return b"\x1b" + letter.encode() + bytes(values)


def drawing(*rows):
    return np.array([[dot == "#" for dot in row] for row in rows])


def same(dots, expected):
    assert dots.shape == expected.shape
    assert not (wrong := np.argwhere(dots != expected)).size, f"differs at y, x = {wrong[:8]}"


@functools.cache
def pcf(name):
    """A function from a code to its dots, in a cell as high as the font."""
    data = gzip.decompress((X11_FONTS / f"{name}.pcf.gz").read_bytes())
    count, = struct.unpack_from("<i", data, 4)
    tables = {kind: at + 4 for kind, _, _, at in struct.iter_unpack("<4i", data[8:8 + 16 * count])}
    accelerators, metrics, bitmaps, encodings = tables[2], tables[4], tables[8], tables[32]
    ascent, descent = struct.unpack_from(">2i", data, accelerators + 8)
    first_low, last_low, first_high = struct.unpack_from(">3H", data, encodings)
    glyphs, = struct.unpack_from(">i", data, bitmaps)

    def dots(code):
        place = ((code >> 8) - first_high) * (last_low - first_low + 1) + (code & 255) - first_low
        index, = struct.unpack_from(">H", data, encodings + 10 + 2 * place)
        left, right, width, up, down = (n - 128 for n in data[metrics + 2 + 5 * index:][:5])
        offset, = struct.unpack_from(">i", data, bitmaps + 4 + 4 * index)
        rows = np.frombuffer(data, np.uint8, 4 * (up + down), bitmaps + 20 + 4 * glyphs + offset)
        cell = np.zeros((ascent + descent, width), bool)
        cell[ascent - up:ascent + down, left:right] = (
            np.unpackbits(rows).reshape(-1, 32)[:, :right - left])
        return cell
    return dots


def serif(text):
    return np.hstack([pcf("8x16")(ord(character)) for character in text])


def sans(text):
    return np.pad(np.hstack([pcf("8x13")(ord(character)) for character in text]), ((2, 1), (0, 0)))


def is_stretched(tall, small):
    """Whether it is the same rows in the same order, with some drawn twice."""
    def runs(dots):
        return [row for row, _ in itertools.groupby(map(bytes, dots)) if any(row)]
    return runs(tall) == runs(small)


def wide(text, font="hanglg16", encoding="euc-kr"):
    codes = (int.from_bytes(character.encode(encoding), "big") for character in text)
    return np.hstack([pcf(font)(code & 0x7F7F) for code in codes])


def enlarged(dots, across, down):
    return dots.repeat(down, axis=0).repeat(across, axis=1)


class Sheet:
    """Expected dots. Everything is clipped to the screen."""

    def __init__(self, width, height):
        self.y, self.x = np.mgrid[:height, :width]

    def box(self, x1, y1, x2, y2):
        return (self.x >= x1) & (self.x <= x2) & (self.y >= y1) & (self.y <= y2)

    def frame(self, x1, y1, x2, y2):
        return self.box(x1, y1, x2, y2) & ~self.box(x1 + 1, y1 + 1, x2 - 1, y2 - 1)

    def blank(self):
        return self.x < 0

    def with_(self, *placed):
        dots = np.pad(self.blank(), (0, 400))
        for x, y, part in placed:
            dots[y:y + part.shape[0], x:x + part.shape[1]] = part
        return dots[:-400, :-400]

    def ellipse(self, x, y, a, b):
        return ((self.x - x) / (a + 0.5)) ** 2 + ((self.y - y) / (b + 0.5)) ** 2 <= 1

    def rim(self, x, y, a, b):
        inner = [self.ellipse(x + dx, y + dy, a, b) for dx,
                 dy in [(1, 0), (-1, 0), (0, 1), (0, -1)]]
        return self.ellipse(x, y, a, b) & ~np.all(inner, axis=0)

    def line(self, x1, y1, x2, y2):
        """For lines whose middle never falls exactly between two dots."""
        steps = max(abs(x2 - x1), abs(y2 - y1))
        points = np.linspace((x1, y1), (x2, y2), steps + 1).round()
        return np.isin(self.x * 1000 + self.y, points @ (1000, 1))
