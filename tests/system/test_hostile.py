"""No command hangs the daemon, trips its watchdog or leaves a layer dead."""
import random
import re
import time

import pytest
from fontTools.ttLib import TTFont

from harness import ACK, NANUM, SANS, SOURCE, frames, nak, rgb, wait_for
from hostile import CASES, rules_case, slow_rules
from png_files import make_png
from watchdog import Watchdog

WATCHDOG_SECONDS = int(re.search(r"WatchdogSec=(\d+)",
                                 (SOURCE / "systemd/mdisplayd.service.in").read_text())[1])
EXTREMES = ["0", "1e-30", "0.001", "1", "511.9", "4096", "4200", "16001", "32767", "8388608", "1e9",
            "3.4e38"]


def expect_it_to_draw(daemon, host):
    host.run("Color 00FF00", "FillEllipse 4 4 9 7")
    assert rgb(daemon.snapshot(), 5, 5) == "00FF00"


@pytest.mark.parametrize("density", [1, pytest.param(3, marks=pytest.mark.slow)])
@pytest.mark.parametrize("name", CASES)
def test_the_most_expensive_commands(start, card, cleanup, tmp_path, name, density):
    watchdog = cleanup.enter_context(Watchdog(tmp_path, 0.2))
    fonts = tmp_path / "fonts.conf"  # a text's work depends on its fallback fonts
    folders = (f"<dir>{SANS.parent.with_name(name)}</dir>" for name in ("nanum", "dejavu"))
    fonts.write_text(f"<fontconfig>{''.join(folders)}<cachedir>{tmp_path}</cachedir></fontconfig>")
    daemon = start("--density", density, env={**watchdog.environment, "FONTCONFIG_FILE": fonts})
    case = CASES[name]
    *preparation, command = case(card)
    with daemon.connect() as host:
        host.run(*preparation)
        assert host.ask(command) == (nak(case.status) if case.status else ACK)
        daemon.wait_for_log(case.cause)
        count = max(1, len(watchdog.signs))
        wait_for(lambda: len(watchdog.signs) > count, "a sign of life")
        expect_it_to_draw(daemon, host)
    assert max(b - a for a, b in zip(watchdog.signs, watchdog.signs[1:])) < WATCHDOG_SECONDS


@pytest.mark.parametrize("seed", range(3))
def test_extreme_numbers_in_every_shape(start, seed):
    chance, width = random.Random(seed), 1
    forms = ["DrawLine r r r r", "DrawCurve r r r r r r r r", "DrawArc r r l l r r", "LineWidth l",
             "DrawEllipse r r l l", "FillEllipse r r l l", "DrawRectangle r r l l l l l l",
             "DrawTrend r r r r r", "TextBox r r l l Word\u2028Two Middle",
             "FillRectangle r r l l l", "ArcTo r r l l r 1 0", "CurveTo r r r r", "LineTo r r",
             "DrawPath", "FillPath", "ClearPath", "FillText r r Wé r", "LineCap Round",
             "LineJoin Round", "LineJoin Miter", "RadialGradient r r FF l 80FF00", "Color FFFFFF",
             "LinearGradient r r FF r r 80FF00", "GlossyButton r r l l l FF FF00 OK",
             "BevelButton r r l l 1 2 3", "DrawCircle r r l", "FillCircle r r l"]

    def number(kind):
        return chance.choice(["", "-"] if kind[0] == "r" else [""]) + chance.choice(EXTREMES)

    daemon = start("--size", "64x48", "--density", [1, 1, 4][seed])
    with daemon.connect() as host:
        for _ in range(1500):
            command = re.sub(r"\b[rl]\b", number, chance.choice(forms))
            width = float(command.split()[1]) if command.startswith("LineWidth") else width
            # Over the limit, only a stroke that misses the screen is acknowledged.
            allowed = (ACK, nak(5)) if command.startswith("Draw") and width > 4096 else (ACK,)
            assert host.ask(command) in allowed, f"{command}: {daemon.log}"
        expect_it_to_draw(daemon, host)


def damaged(data, chance, reach):
    data = bytearray(data)
    for _ in range(chance.choice([1, 4, 40])):
        data[chance.randrange(min(reach, len(data)))] = chance.choice([0, 0x7F, 0x80, 0xFF])
    return data[:chance.randrange(len(data))] if chance.random() < 0.2 else data


def test_damaged_fonts_and_pictures(start, card):
    chance = random.Random(1)
    daemon = start()
    replies = set()
    with daemon.connect() as host:
        for turn in range(200):
            font = (NANUM if turn % 20 == 0 else SANS).read_bytes()
            (card / "a.ttf").write_bytes(damaged(font, chance, chance.choice([400, 40000])))
            (card / "a.png").write_bytes(damaged(make_png(6, 8, turn % 2)[0], chance, 2000))
            replies |= {host.ask(command) for command in (
                f"LoadFont a.ttf {turn % 2}", "FillText 9 99 Quické한글0123", "Image 0 0 a.png")}
        assert {ACK, nak(4)} <= replies <= {ACK, nak(4), nak(5)}
        expect_it_to_draw(daemon, host)


def test_damaged_rules_for_shaping(start, card):
    chance = random.Random(1)
    file = SANS.parent.with_name("noto") / "NotoNaskhArabic-Regular.ttf"
    whole = file.read_bytes()
    with TTFont(file) as font:
        tables = [font.reader.tables[tag] for tag in ("GDEF", "GSUB", "GPOS")]
    daemon = start()
    with daemon.connect() as host:
        host.run("EnableShaping")
        for turn in range(100):
            table = chance.choice(tables)
            rest = damaged(whole[table.offset:], chance, table.length)
            (card / "a.ttf").write_bytes(whole[:table.offset] + rest)
            assert host.ask(f"LoadFont a.ttf {turn % 2}") in (ACK, nak(4))
            assert host.ask("FillText 99 99 لَامَرْحَبًا") in (ACK, nak(5))
        expect_it_to_draw(daemon, host)


def test_tangles_of_direction(start):
    chance = random.Random(1)
    parts = "\u202a\u202b\u202c\u202d\u202e\u2066\u2067\u2068\u2069\u2029\u200d\u0301()[aאب1١ "
    daemon = start()
    with daemon.connect() as host:
        host.run("EnableShaping", "FontSize 4")
        for _ in range(400):
            some = chance.sample(parts, 8)
            text = "".join(chance.choice(some) * chance.choice([1, 1, 2, 30]) for _ in range(40))
            assert host.ask(f'FillText 99 99 "{text}"') in (ACK, nak(5))
        expect_it_to_draw(daemon, host)


@pytest.mark.slow
def test_slow_rules_for_shaping_are_given_up_between_runs(replay, card):
    result = replay(frames(*rules_case(card, slow_rules(1000, 10000), "AAΩΩ" * 512)))
    assert result.replies == 2 * ACK + nak(5) and "over the work limit" in result.log


@pytest.mark.parametrize("model", ["mdp070n", "msmf320240", "mm21ce", "hd44780-16x2"])
def test_a_noisy_line_cannot_flood_the_log(start, model):
    daemon = start("--model", model)
    began = time.monotonic()
    with daemon.connect() as host:
        host.write(random.Random(1).randbytes(1000000))
        daemon.wait_until_idle()
    # Noise makes five kinds of message. Each may have 25 lines, and one more every ten seconds.
    assert len(daemon.log.splitlines()) < 5 + 5 * (25 + (time.monotonic() - began) // 10)
    assert "suppressed" in daemon.log or model.startswith("hd44780")  # it has no wrong bytes


def test_other_commands_wait_for_a_slow_one_in_their_order(replay, card):
    commands = CASES["largest png"](card)
    result = replay(frames(*commands, "DestroyLayer 1", "Layer 1", "FillRectangle 0 0 9 9"))
    assert result.replies == ACK * 4 + nak(3) + ACK and result.picture.sum() == 81 * 3 * 255
