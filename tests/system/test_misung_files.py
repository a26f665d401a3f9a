"""Image pages, the logo, the special font and saved settings."""
import random
import signal
import struct
import time
import zlib

import numpy as np
import pytest
from PIL import Image

from harness import run
from mono import WHITE_ON_BLACK, Sheet, esc, lit, same, serif, wide

MSMF = ("--model", "msmf320240", *WHITE_ON_BLACK)
SHEET = Sheet(320, 240)
PAGE = SHEET.ellipse(90, 70, 80, 50) ^ (SHEET.x * SHEET.y % 7 == 0) & (SHEET.x > 200)
INK, PAPER = b"\x60\x20\x10", b"\xd0\xf0\xff"


def picture_of(dots):
    return Image.fromarray(np.where(dots, 0, 255).astype(np.uint8))


def bmp(pixels, depth, palette=(), header=40, compression=0, masks=b"", size=(320, 240)):
    if header == 12:
        info = struct.pack("<IHHHH", 12, *size, 1, depth) + b"".join(palette)
    else:
        info = struct.pack("<IiiHHI12xI4x", header, *size, 1, depth, compression, len(palette))
        info = (info + masks).ljust(header, b"\0") + b"".join(color + b"\0" for color in palette)
    offset = 14 + len(info)
    return b"BM" + struct.pack("<I4xI", offset + len(pixels), offset) + info + pixels


def packed(dots, depth, ink, paper):
    def row_bytes(row):
        values = np.where(row, ink, paper).astype("<u4")
        if depth >= 8:
            data = values.view(np.uint8).reshape(-1, 4)[:, :depth // 8].tobytes()
        else:
            bits = np.unpackbits(values.astype(np.uint8)[:, None], axis=1)
            data = np.packbits(bits[:, -depth:]).tobytes()
        return data + bytes(-len(data) % 4)
    return b"".join(map(row_bytes, dots))


def runs(dots, depth):
    """Each row is a literal of five dots, then runs."""
    data = b""
    for row in dots[::-1]:
        literal = packed(row[None, :5], depth, 1, 0)[:4 if depth == 4 else 6]
        data += b"\0\5" + literal
        for run_ in np.split(row[5:], np.flatnonzero(np.diff(row[5:])) + 1):
            for part in filter(len, np.array_split(run_, 2)):
                data += bytes([len(part), part[0] * (0x11 if depth == 4 else 1)])
        data += b"\0\0"
    return data + b"\0\1"


def bitmaps():
    up = PAGE[::-1]
    for depth in (1, 4, 8):
        yield bmp(packed(up, depth, 0, 1), depth, [INK, PAPER])
        yield bmp(packed(up, depth, 1, 0), depth, [PAPER, INK], header=124)
        yield bmp(packed(PAGE, depth, 1, 0), depth, [PAPER, INK], size=(320, -240))
        yield bmp(packed(up, depth, 1, 0), depth, [PAPER, INK], header=12)
    yield bmp(runs(PAGE, 8), 8, [PAPER, INK], compression=1)
    yield bmp(runs(PAGE, 4), 4, [PAPER, INK], compression=2)
    yield bmp(packed(up, 16, 0x001F, 0x7FE0), 16)
    yield bmp(packed(up, 16, 0xF800, 0x07FF), 16, compression=3,
              masks=struct.pack("<3I", 0xF800, 0x7E0, 0x1F))
    for depth in (24, 32):
        yield bmp(packed(up, depth, 0x0000FF, 0xFFFF00), depth)
        yield bmp(packed(PAGE, depth, 0x7F7F7F, 0x808080), depth, size=(320, -240))
    argb = dict(header=108, compression=3,
                masks=struct.pack("<4I", 255 << 16, 255 << 8, 255, 255 << 24))
    yield bmp(packed(up, 32, 0xFF000000, 0), 32, **argb)
    yield bmp(packed(up, 32, 0, 0xFFFFFF), 32, **argb)


def test_every_kind_of_bmp(card, replay):
    for data in bitmaps():
        (card / "I00052_page.bmp").write_bytes(data)
        result = replay(b"old text" + esc("I", 1, 52), *MSMF)
        assert result.log == "", data[:70]
        same(lit(result.picture), PAGE)


@pytest.mark.parametrize("name", ["I00001_a.bmp", "i00001.PNG", "I00001 (2).BMP"])
@pytest.mark.parametrize("mode", ["1", "L", "P", "RGB", "RGBA"])
def test_pages_as_pillow_saves_them_in_any_size(card, replay, name, mode):
    for dots in (PAGE[:99, :213], np.tile(PAGE, (2, 2))):
        picture_of(dots).convert(mode).save(card / name)
        same(lit(replay(esc("I", 1, 1), *MSMF).picture), SHEET.with_((0, 0, dots)))


def test_a_page_goes_to_the_chosen_layer(card, replay):
    picture_of(PAGE).save(card / "I00000_logo.png")
    draw = esc("I", 1, 0)
    same(lit(replay(esc("I", 3) + draw + esc("D", 1), *MSMF).picture), PAGE)
    assert not replay(esc("I", 3) + esc("I", 2) + draw + esc("D", 1), *MSMF).picture.any()
    assert not replay(b"", *MSMF).picture.any()
    for wire in (b"", esc("D", 1) + esc("A", 1)):
        same(lit(replay(wire, *MSMF, "--boot-page").picture), PAGE)


@pytest.mark.parametrize("name, data, page, log", [
    ("I000011.bmp", b"", 1, "the card has no I00001.bmp"),
    ("I00053.bmp", b"", 53, "the pages are 0 to 52"),
    ("I00001_test.mst", b"x", 1, ".mst format is undocumented"),
    ("I00001.bmp", b"\xff\xd8\xff", 1, "I00001.bmp: it is neither a BMP nor a PNG"),
    ("I00001.bmp", bmp(bytes(900), 1, [INK, PAPER]), 1, "the file ends early"),
    ("I00001.bmp", bmp(b"", 24, size=(50000, 50000)), 1, "over the limit of 2 Mpixel"),
    ("I00001.bmp", bmp(b"", 24, compression=4), 1, "compression is unknown"),
    ("I00001.bmp", bmp(b"\xff\0" * 9, 8, [INK], compression=1), 1, "past the end of its row"),
], ids=range(8))
def test_a_bad_page_changes_nothing(card, replay, name, data, page, log):
    (card / name).write_bytes(data)
    result = replay(b"A" + esc("I", 1, page) + b"B", *MSMF)
    assert log in result.log
    same(lit(result.picture), SHEET.with_((0, 0, serif("AB"))))


def test_the_logo(card, replay):
    mm21ce = ("--model", "mm21ce", *WHITE_ON_BLACK)
    assert "the card has no logo.bmp" in replay(esc("I", 1), *mm21ce).log
    picture_of(PAGE).save(card / "LOGO.bmp")
    same(lit(replay(b"gone\r\rA" + esc("I", 1), *mm21ce).picture),
         Sheet(240, 128).with_((0, 0, PAGE[:32]), (0, 32, serif("A"))))


def test_the_card_replaces_the_special_font(card, replay):
    picture_of(PAGE[16:48, 192:256]).save(card / "special.png")
    same(lit(replay(esc("E", 2) + b"\x81\x87\x89", *MSMF).picture),
         SHEET.with_((0, 0, PAGE[16:32, 208:224]), (16, 0, PAGE[32:48, 240:256]),
                     (32, 0, wide(b"\xa1\xaa".decode("euc-kr")))))


def settings(baud, bias, version=1):
    text = f"format {version}\nbaud {baud}\nbias {bias}\n".encode()
    return text + b"crc32 %08x\n" % zlib.crc32(text)


@pytest.fixture
def saved(tmp_path):
    return tmp_path / "state/msmf320240.settings"


def report(saved):
    return run(*MSMF, "--state", saved.parent, "--check").stdout.decode()


@pytest.mark.parametrize("save", [esc("S"), esc("A", 2)])
def test_settings_last_only_if_saved(replay, saved, save):
    changes = esc("P", 0x0C) + esc("V", 3, 2, 0)
    replay(changes + b"ATZ\r" + esc("A", 1), *MSMF, "--state", saved.parent)
    assert not saved.parent.exists()
    replay(changes + save + esc("P", 0x13), *MSMF, "--state", saved.parent)
    assert saved.read_bytes() == settings(9600, 512)
    assert "9600 baud, bias 512" in report(saved)
    before = saved.stat()
    replay(save, *MSMF, "--state", saved.parent)
    assert saved.stat().st_mtime_ns == before.st_mtime_ns
    assert "without --state" in replay(changes + save, *MSMF).log


def test_damaged_settings_give_the_defaults(replay, saved):
    saved.parent.mkdir()
    good = settings(4800, 7)
    damaged = [good[:length] for length in range(0, len(good), 5)]
    damaged += [good.replace(b"bias 7", b"bias 8"), good + b"\0", bytes(4096), settings(4800, 2000),
                settings(1, 7), settings(4800, 7, version=2)]
    for data in damaged:
        saved.write_bytes(data)
        result = replay(b"A", *MSMF, "--state", saved.parent)
        assert result.log.count("the default settings apply") == 1, data
        same(lit(result.picture), SHEET.with_((0, 0, serif("A"))))
    assert "57600 baud, bias 385" in report(saved) and "later mdisplayd" in result.log


def test_settings_survive_a_kill_at_any_moment(start, saved):
    chance = random.Random(5)
    first, second = (esc("P", code) + esc("V", 3, 0, code) + esc("A", 2) for code in (0x0B, 0x0C))
    for _ in range(25):
        daemon = start(*MSMF, "--state", saved.parent)
        with daemon.connect() as host:
            assert host.exchange(first + esc("A", 3), 1) == b"\6"
            host.write((second + first) * 150)
            time.sleep(chance.random() / 100)
            daemon.process.kill()
        assert daemon.process.wait() == -signal.SIGKILL
        assert saved.read_bytes() in (settings(4800, 0x0B), settings(9600, 0x0C))
