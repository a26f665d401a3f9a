"""The C library as it is installed, its examples, and mdisplayctl."""
import os
import re
import shutil
import subprocess
import unicodedata

import numpy as np
import pytest
from fontTools.ttLib import TTFont
from PIL import Image

from harness import BUILD, NANUM, SANITIZED, SERIF, SOURCE, Port, frames, rgb, wait_for
from vm.debian import sh

PROGRAMS = SOURCE / "tests/system/programs"
STRICT_C = ["-std=c99", "-Wall", "-Wextra", "-pedantic", "-Werror"]
MODES = [(protocol, checksum) for protocol in ("text", "binary") for checksum in ("no", "checksum")]


def compile_against(installed, source, output):
    flags = sh("pkg-config", "--cflags", "--libs", "mdisplay", env={
        **os.environ, "PKG_CONFIG_SYSROOT_DIR": str(installed),
        "PKG_CONFIG_PATH": str(next(installed.rglob("mdisplay.pc")).parent)}).split()
    sanitizers = ["-fsanitize=address,undefined"] if SANITIZED else []
    sh("cc", *STRICT_C, *sanitizers, source, *flags, "-lm", "-o", output)
    return output


def on(daemon):
    return {**os.environ, "MDISPLAY_PORT": str(daemon.link)}


def set_mode(card, protocol, checksum):
    (card / "init.txt").write_text(("Protocol Binary\n" if protocol == "binary" else "")
                                   + ("EnableChecksum" if checksum == "checksum" else ""))
    return ["--binary"] * (protocol == "binary") + ["--checksum"] * (checksum == "checksum")


def ctl(daemon, *arguments, **options):
    return subprocess.run([BUILD / "client/mdisplayctl", *map(str, arguments)], text=True,
                          env=on(daemon) if daemon else None, capture_output=True, **options)


def test_the_library_draws_the_same_pixels_in_all_four_modes(installed, start, card, tmp_path):
    source = (PROGRAMS / "every_call.c").read_text()
    header = (SOURCE / "client/mdisplay.h").read_text()
    declared = re.findall(r"^MD_Status (MD_\w+)\(", header, re.M)
    assert [name for name in declared if f"{name}(" not in source] == ["MD_OpenDevice"]
    program = compile_against(installed, PROGRAMS / "every_call.c", tmp_path / "program")
    shutil.copy(SERIF, card / "a font.ttf")
    Image.new("RGB", (60, 60), "blue").save(card / "a.png")
    (card / "a.txt").write_text("FillCircle 750 440 20")
    pictures = []
    for mode in MODES:
        set_mode(card, *mode)
        daemon = start("--trace")
        sh(program, *mode, env=on(daemon))
        pictures.append(daemon.snapshot())
        daemon.stop()
        assert len(set(re.findall(r"host: (\w+)", daemon.log))) == 57
    assert rgb(pictures[0], 412, 392) == "FA00FA"
    assert all(np.array_equal(picture, pictures[0]) for picture in pictures)


def test_the_clock_example(installed, start, tmp_path):
    daemon = start()
    program = compile_against(installed, SOURCE / "examples/clock/clock.c", tmp_path / "clock")
    sh(program, 2, env=on(daemon))
    picture = daemon.snapshot()
    assert rgb(picture, 400, 240) == "FF0000" and rgb(picture, 400, 45) == "94AACE"
    assert "said once" not in daemon.log


def test_the_firmware_file_needs_little_of_the_c_library(installed, tmp_path):
    sh("cc", *STRICT_C, "-c", next(installed.rglob("firmware/mdisplay.c")), cwd=tmp_path)
    needed = set(sh("nm", "-u", "-j", tmp_path / "mdisplay.o").split())
    assert needed <= {"memcpy", "memset", "__stack_chk_fail", "_GLOBAL_OFFSET_TABLE_"}


@pytest.mark.parametrize("mode", MODES)
def test_ctl_sends_runs_and_pings(start, replay, card, tmp_path, mode):
    expected = replay(frames('FillText -3 50 "a \\"b\\" 가"', "FillCircle 99 99 9")).picture
    flags = set_mode(card, *mode)
    daemon = start()
    assert ctl(daemon, *flags, "ping", 3).stdout.count("Ack 0000 in") == 3
    assert ctl(daemon, *flags, "send", "FillText", -3, 50, 'a "b" 가').stdout == "Ack 0000\n"
    (tmp_path / "s.txt").write_text("# mine\nFillCircle 99 99 9\nLayer 4\nClear", "utf-16")
    result = ctl(daemon, *flags, "run", "s.txt", cwd=tmp_path)
    assert (result.returncode, result.stderr) == (1, "s.txt:3: Nak 0003: invalid argument\n")
    assert np.array_equal(daemon.snapshot(), expected)


def test_ctl_takes_options_after_the_command(start):
    result = ctl(None, "ping", "--port", start().link, 2, "-t", 60000)
    assert result.returncode == 0 and result.stdout.count("Ack 0000 in") == 2


def test_a_bare_port_is_in_the_current_folder_or_else_in_dev(start, tmp_path):
    assert "/dev/null: not a serial port" in ctl(None, "-p", "null", "ping", cwd=tmp_path).stderr
    (tmp_path / "null").symlink_to(start().link)
    assert "Ack 0000" in ctl(None, "-p", "null", "ping", cwd=tmp_path).stdout


@pytest.mark.parametrize("init, arguments, status, explanation", [
    ("", ["send", "FillCircle 1 2"], 1, "Nak 0002: wrong number of arguments: FillCircle"),
    ("", ["send", "Image 0 0 a"], 1, "Nak 0004: a file is missing"),
    ("", ["send", "FillText", 0, 0, "a\rReset"], 1, "not sent: a line break"),
    ("", ["--checksum", "ping"], 1, "may not expect --checksum"),
    ("EnableChecksum", ["ping"], 1, "expects --checksum"),
    ("Protocol Binary", ["--binary", "send", "MoveTo 4000 0"], 1, "not sent: binary reals"),
    ("Protocol Binary", ["--binary", "send", "DrawTrend 0 1 2 4000"], 1, "not sent: binary reals"),
    ("Protocol Binary", ["--timeout", 100, "ping"], 3, "no reply in time: check"),
    ("", ["--port", "/dev/null", "ping"], 1, "not a serial port"),
    ("", ["--baud", 12345, "ping"], 1, "baud rate"),
    ("", ["pong"], 2, "unknown command"),
])
def test_ctl_explains_each_failure(start, card, init, arguments, status, explanation):
    (card / "init.txt").write_text(init)
    result = ctl(start(), *arguments)
    assert result.returncode == status and explanation in result.stderr


def test_ctl_waits_out_a_delay_and_takes_parity_on_a_pty(start):
    assert ctl(start(), "--timeout", 2000, "--format", "8e1", "send", "Delay 2300").returncode == 0


def test_the_prompt_completes_recalls_and_helps(start, cleanup):
    daemon = start("--trace")
    master, slave = os.openpty()
    keyboard = cleanup.enter_context(Port(master))
    prompt = subprocess.Popen([BUILD / "client/mdisplayctl", "prompt"], stdin=slave, stdout=slave,
                              env={**on(daemon), "TERM": "vt100", "ASAN_OPTIONS": "detect_leaks=0"})
    cleanup.callback(os.close, slave)
    cleanup.callback(prompt.kill)

    def answer_to(keys):
        keyboard.write(keys)
        shown = bytearray()
        wait_for(lambda: shown.extend(keyboard.read_until_quiet(0.1))
                 or shown.endswith(b"\nmdisplay> "), "the prompt")
        return shown.decode()

    answer_to(b"")
    assert "Ack 0000" in answer_to(b"FillC\t9 9 9\n")
    assert "Ack 0000" in answer_to(b"\x1b[A\n")
    assert "x y radius" in answer_to(b"help fillc\n")
    assert "Nak 0001" in answer_to(b"Pong\n")
    keyboard.write(b"quit\n")
    assert prompt.wait(60) == 1 and daemon.log.count("FillCircle 9 9 9") == 2


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "euc-kr"])
def test_a_subset_font_is_small_and_draws_the_same(replay, card, tmp_path, encoding):
    (tmp_path / "abc.txt").write_text("설정 #\r\n시작 1", encoding)
    result = ctl(None, "subset-font", tmp_path / "abc.txt", NANUM, card / "small.ttf")
    assert result.returncode == 0 and (card / "small.ttf").stat().st_size < 30000
    assert set(TTFont(card / "small.ttf").getBestCmap()) == set(map(ord, "설정 #시작1"))
    shutil.copy(NANUM, card / "full.ttf")
    small, full = (replay(frames(f"LoadFont {name}.ttf", 'FillText 9 50 "시작 #1"'), "--strict")
                   for name in ("small", "full"))
    assert small.picture.any() and np.array_equal(small.picture, full.picture)


def test_subset_font_names_what_is_wrong(tmp_path):
    shutil.copy(SERIF, tmp_path / "f.ttf")
    (tmp_path / "t").write_text("a가")
    for arguments, status, message in [("t f.ttf out", 0, "lacks U+AC00"),
                                       ("t t out", 1, "not a TrueType"),
                                       ("t f.ttf f.ttf", 1, "would overwrite"),
                                       ("none f.ttf out", 1, "cannot read none")]:
        result = ctl(None, "subset-font", *arguments.split(), cwd=tmp_path)
        assert result.returncode == status and message in result.stderr


def test_subset_font_refuses_the_fonts_that_load_font_refuses(replay, card):
    whole = SERIF.read_bytes()
    with TTFont(SERIF) as font:
        tables = font.reader.tables
    em = tables["head"].offset + 18
    fonts = {"whole": whole, "no em": whole[:em] + bytes(2) + whole[em + 2:],
             "type 1": b"typ1" + whole[4:]}
    for tag in ["head", "hhea", "maxp", "hmtx", "loca", "glyf"]:
        fonts[f"cut {tag}"] = whole[:tables[tag].offset + tables[tag].length // 2]
    for tag in set(tables) - {"cmap"}:  # without it a font loads, but has nothing to keep
        fonts[tag] = whole.replace(tag.encode(), tag[:3].encode() + b"~", 1)
    (card / "t").write_text("a")
    causes = {}
    for number, (damage, data) in enumerate(fonts.items()):
        (card / f"{number}.ttf").write_bytes(data)
        result = ctl(None, "subset-font", "t", f"{number}.ttf", f"{number}.out", cwd=card)
        assert (card / f"{number}.out").exists() == (result.returncode == 0)
        if result.returncode != 0:
            causes[damage] = result.stderr
    replies = replay(frames(*(f"LoadFont {n}.ttf" for n in range(len(fonts))))).replies
    assert list(causes) == [damage for damage, reply in zip(fonts, replies.split(b"\r"))
                            if b"Nak" in reply]
    assert "hhea table is missing" in causes["hhea"] and "no outlines" in causes["cut glyf"]


@pytest.mark.parametrize("text, encoding", [("温度", "gbk"), ("Вода", "cp1251")])
def test_subset_font_takes_an_encoding_and_names_its_guess(tmp_path, text, encoding):
    font = "/usr/share/fonts/truetype/wqy/wqy-microhei.ttc"
    (tmp_path / "t").write_text(text, encoding)
    guess = ctl(None, "subset-font", "t", font, "out", cwd=tmp_path).stderr
    assert "read as Korean" in guess and "--encoding" in guess
    result = ctl(None, "subset-font", "--encoding", encoding, "t", font, "out", cwd=tmp_path)
    assert result.stderr == ""
    assert set(TTFont(tmp_path / "out").getBestCmap()) == set(map(ord, text))
    result = ctl(None, "--encoding", "nope", "subset-font", "t", font, "out", cwd=tmp_path)
    assert result.returncode == 2 and "unknown encoding 'nope'" in result.stderr


def test_subset_font_keeps_the_syllables_of_a_text_that_is_saved_in_parts(tmp_path):
    (tmp_path / "t").write_text(unicodedata.normalize("NFD", "설정"))
    assert ctl(None, "subset-font", "t", NANUM, "out", cwd=tmp_path).returncode == 0
    assert set(TTFont(tmp_path / "out").getBestCmap()) == set(map(ord, "설정"))
