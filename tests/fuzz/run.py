"""Fuzzes each parser. What a long run learns, and any input that fails, is kept in the build."""
import argparse
import io
import itertools
import os
import random
import re
import shutil
import struct
import subprocess
import sys
import tempfile
import time
import zlib
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

from PIL import Image

import jpeg_files
from harness import BUILD, MDISPLAYD, SANS, SOURCE, frames, run

FILLER = b"\xF7"
TOOLS = BUILD / "tests/fuzz"
CHATTER = r'[#"]|\s*(UN)?COVERED_'  # libFuzzer's progress, dictionary and coverage
EXTREMES = b"\nLineWidth 4096\r\nDrawArc -3e38 1e-30 16001 512 1e9 -360\r\nFontSize 2048\r"
BOXES = frames("EnableShaping", 'TextBox -1e9 9 2e9 3e38 "a\u00adb לא\u2028q\u0301 (가)" Bottom',
               'TextBox 0 0 40 99 "a\u00adb לא\u2028q\u0301 (가)"', "DrawTrend 0 3e38 1 -3e38 9",
               "Scroll -32768 -9 65535 65535 32767 -1")
INIT = ('# 설정\r\nSerial 9600 even 2\r\nProtocol Binary\r\nEnableChecksum\r\nEnableTrace\r\n'
        'Orientation 90\r\nBootImage "a.png"\r\n')


def wire(protocol):
    return [subprocess.check_output([TOOLS / "seed", protocol, str(seed), "12"])
            for seed in range(60)]


def scripts():
    texts = [INIT, "FillText 1 2 “가”\u00a0# 똠\n", *(data.decode() for data in wire("text")[:20])]
    return [text.encode(encoding, "replace") for text in texts
            for encoding in ("utf-8", "utf-8-sig", "utf-16", "utf-16-be", "utf-32", "cp949")]


def escapes():
    chance = random.Random(1)
    return [b"\x1b" + bytes([letter, code, *chance.choices([0, 1, 9, 27, 99], k=8)]) + text
            for letter in range(0x41, 0x5B) for code in range(16)
            for text in [chance.choice([b"Aa\r\n\b", b"\xb0\xa1", b"\x88\x61"])]]


def backpack_commands():
    names = re.search(r"Backpacks: (.*)\.", run("--help").stdout.decode())[1].split(", ")
    return [bytes([number]) + subprocess.check_output([TOOLS / "seed", name, str(seed), "60"])
            for number, name in enumerate(names) for seed in range(6)]


def pictures():
    picture = Image.effect_mandelbrot((19, 7), (-2, -1, 1, 1), 9)
    files = []
    for mode, kind in itertools.product(("1", "P", "RGB", "RGBA"), ("bmp", "png")):
        picture.convert(mode).save(file := io.BytesIO(), kind)
        files.append(file.getvalue())
    for depth, compression, table in [(8, 1, bytes(8)), (4, 2, bytes(8)), (4, 0, bytes(8)),
                                      (16, 3, struct.pack("<3I", 0xF800, 0x7E0, 0x1F))]:
        header = struct.pack("<2sI4xIIiiHHI12xI4x", b"BM", 0, 54 + len(table), 40, 6, 2, 1, depth,
                             compression, 2)
        files.append(header + table + b"\2\1\0\3\1\0\1\0\0\0\0\2\1\0\1\1\0\1".ljust(24, b"\0"))
    return files


def jpegs():
    art = jpeg_files.artwork(19, 11)
    files = [jpeg_files.by_pillow(art.convert(mode), quality=50, optimize=True, subsampling=2,
                                  progressive=progressive)
             for mode in ("L", "RGB", "CMYK") for progressive in (False, True)]
    files += [jpeg_files.sequential(art, [(4, 1), (1, 1), (2, 1)], restarts=True),
              jpeg_files.sequential(art, scan_each=True),
              jpeg_files.grey_progressive((200, 130), 3)]  # too large to be kept whole
    exifs = (jpeg_files.exif(code, order) for code, order in zip(range(9), "<>" * 5))
    return [jpeg_files.with_segments(file, jpeg_files.segment(jpeg_files.APP1, exif))
            for file, exif in zip(files, exifs)]


def killed_state(arguments, data):
    """The data is in the checkpoint, and again in the journal. See get_tile() in targets.c."""
    with tempfile.TemporaryDirectory() as folder:
        arguments = ["--replay", "-", "--resume", folder, *arguments]
        run(*arguments, input=data if len(data) < 200 else b"\nPing\r", check=True)
        with subprocess.Popen([MDISPLAYD, *arguments], stdin=subprocess.PIPE, bufsize=0,
                              stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL) as daemon:
            daemon.stdin.write(data)
            time.sleep(0.3)
            daemon.kill()
        tiles = Path(folder, "tiles").read_bytes()
        slots = [tiles[at:at + 512].ljust(512) for at in range(0, len(tiles), 2 ** 16)]
        return Path(folder, "state").read_bytes().rstrip(FILLER) + bytes(24) + b"".join(slots[::-1])


def states():
    """What killed daemons of each family left."""
    drawing = frames("CreateLayer 9 9 20 20 1", "Layer 1", "SetPixel 1 1 FF", "MoveTo 1 1",
                     "ArcTo 9 9", "CurveTo 1 2 3 4", "ClosePath", "DisableFlush") + b"\nPi"
    colour = ["--size", "96x64"]
    scenes = [(colour, drawing), ([*colour, "--density", "2"], drawing),
              *((colour, data) for data in wire("text")[:8]),
              (["--model", "msmf320240"], b"Ab\xb0\xa1\x1bG\3\0"),
              (["--model", "mm21ce"], b"Ab\x1bP\5c\xb0"),
              (["--model", "hd44780-16x2"], b"Ab\xfe\x40\x1f\xfe"),
              (["--model", "hd44780-20x4", "--backpack", "matrix-orbital"],
               b"Ab\xfe\x42\1\xfe\x98\1\xfe\x47\1")]
    old = [zlib.decompress((SOURCE / f"tests/system/samples/state-6/{name}.zlib").read_bytes())
           for name in ["msmf320240", "mm21ce", "hd44780-16x2", "matrix-orbital"]]
    return [*(killed_state(*scene) for scene in scenes), *(state.rstrip(FILLER) for state in old)]


SEEDS = {
    "text": lambda: [EXTREMES, BOXES, *wire("text")],
    "binary": lambda: wire("binary"),
    "script": scripts,
    "msmf320240": escapes,
    "mm21ce": escapes,
    "hd44780": backpack_commands,
    "bmp": pictures,
    "jpeg": jpegs,
    "state": states,
}

# A function deep in each target. A run that never gets there has tested nothing.
LANDMARKS = {"text": "md_button", "binary": "md_button", "script": "md_button",
             "msmf320240": "image_read_png", "mm21ce": "image_read_png",
             "hd44780": "hd_draw_bar", "bmp": "image_read_bmp", "state": "md_paint_path",
             "jpeg": "resampler_step"}


def prepare(target, folder):
    (card := folder / "card").mkdir()
    shutil.copy(SANS, card / "a.ttf")
    (card / "a.txt").write_text("Delay 1\nFillCircle 50 50 20")
    for name in "a.png", "a@2x.png", "logo.png", "I00000.png":
        Image.effect_mandelbrot((40, 30), (-2, -1, 1, 1), 9).convert("LA").save(card / name)
    (seeds := folder / "seeds").mkdir()
    for number, data in enumerate(SEEDS[target]()):
        (seeds / str(number)).write_bytes(b"\0" + data)
    return card, seeds


def fuzz(target, options):
    (kept := BUILD / "corpus" / target).mkdir(parents=True, exist_ok=True)
    with tempfile.TemporaryDirectory(prefix="mdisplayd-fuzz-", dir="/dev/shm") as folder:
        card, seeds = prepare(target, Path(folder))
        work = ([options.input] if options.input else
                ["-seed=1", "-runs=5000", seeds] if options.brief else
                [f"-max_total_time={options.seconds}", kept, seeds])
        result = subprocess.run(
            [TOOLS / "fuzz", "-timeout=25", "-close_fd_mask=2", "-print_coverage=1",
             f"-max_len={8192 if target == 'state' else 2048}",
             f"-artifact_prefix={BUILD}/{target}-", *work], capture_output=True, errors="replace",
            env={**os.environ, "FUZZ_TARGET": target, "FUZZ_CARD": str(card),
                 "ASAN_OPTIONS": "handle_abort=1"})
    summary = re.search(r"#(\d+)\s+DONE\s+cov: (\d+)", result.stderr)
    if result.returncode != 0:
        lines = [line for line in result.stderr.splitlines() if not re.match(CHATTER, line)]
        verdict = "\n".join(["FAILED", *lines])
    elif options.input:
        verdict = "clean"
    elif not re.search(rf"^COVERED_FUNC: .* {LANDMARKS[target]} ", result.stderr, re.M):
        verdict = f"FAILED: no input reached {LANDMARKS[target]}()"
    else:
        verdict = "clean, {} inputs, {} edges".format(*summary.groups())
    print(f"{target}: {verdict}", flush=True)
    return verdict.startswith("clean")


def main():
    parser = argparse.ArgumentParser(prog="./dev fuzz", description=__doc__)
    parser.add_argument("--seconds", type=int, default=600, help="for each target")
    parser.add_argument("--brief", action="store_true", help="a few inputs from a fixed seed")
    parser.add_argument("--input", help="run only this file, such as one that failed")
    parser.add_argument("targets", nargs="*", metavar="TARGET", help=", ".join(SEEDS))
    options = parser.parse_args()
    if unknown := set(options.targets) - set(SEEDS):
        parser.error(f"there is no target {', '.join(unknown)}")
    with ThreadPoolExecutor(os.cpu_count()) as pool:
        results = list(pool.map(lambda target: fuzz(target, options), options.targets or SEEDS))
    return 0 if all(results) else 1


if __name__ == "__main__":
    sys.exit(main())
