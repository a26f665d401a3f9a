"""When text is shaped and when not, the note that names the command, and the limits."""
from pathlib import Path

import numpy as np
import pytest

from harness import ACK, SANITIZED, cap_memory, frames, nak

HEBREW = "FillText 200 50 שלום"
NEED_SHAPING = ["שלום", "مرحبا", "ที่นี่", "हिन्दी", "தமிழ்", "Pump מים", "سعر ﷼"]
NEED_NONE = ["Pump", "Größe e\u0301", "안녕", "\u1112\u1161\u11ab", "温度", "か\u3099", "Привет",
             "\ufe8e\ufe92\ufea3\u0631\ufee3", "\u26a0\ufe0f", "١٢٣"]


def noted(replay, commands, *arguments):
    """For each command, whether its line of the trace has the note."""
    result = replay(frames(*commands), "--trace", *arguments)
    assert result.replies == ACK * len(commands)
    return ["send EnableShaping" in line for line in result.log.splitlines() if "Ack 0000" in line]


def test_the_note_is_for_text_that_needs_shaping(replay):
    commands = [f'FillText 9 50 "{text}"' for text in NEED_SHAPING + NEED_NONE]
    assert noted(replay, commands) == [True] * len(NEED_SHAPING) + [False] * len(NEED_NONE)


def test_the_note_is_for_each_command_that_drew_it_unshaped(replay):
    commands = [HEBREW, HEBREW, "FillCircle 9 9 9", "Button 0 0 99 50 0 0 0 שלום",
                "Button 0 0 99 50 0 0 0", "EnableShaping", HEBREW]
    assert noted(replay, commands) == [True, True, False, True, False, False, False]
    assert noted(replay, [HEBREW], "--strict") == [False]


def test_reset_turns_both_off_and_strict_knows_neither(replay):
    switches = "EnableShaping", "TextAlign Right"
    plain = replay(frames(HEBREW)).picture
    assert np.array_equal(replay(frames(*switches, HEBREW, "Reset", HEBREW)).picture, plain)
    assert replay(frames(*switches, "DisableShaping"), "--strict").replies == nak(1) * 3


def test_shaping_goes_on_after_a_restart(replay, tmp_path):
    switches, resume = ("EnableShaping", "TextAlign Right"), ("--resume", tmp_path / "state")
    replay(frames(*switches), *resume)
    resumed = replay(frames(HEBREW), *resume).picture
    assert np.array_equal(resumed, replay(frames(*switches, HEBREW)).picture)


def test_harfbuzz_is_loaded_only_on_demand_and_with_room(start):
    daemon = start()
    maps = Path(f"/proc/{daemon.process.pid}/maps")
    with daemon.connect() as host:
        host.run("TextAlign Center", HEBREW, "DisableShaping")
        assert "libharfbuzz" not in maps.read_text()
        cap_memory(daemon, 2 ** 20)
        assert host.ask("EnableShaping") == (ACK if SANITIZED else nak(5))
        cap_memory(daemon, None)
        host.run("EnableShaping")
        assert "libharfbuzz" in maps.read_text()


def test_a_shaped_text_is_refused_until_memory_suffices(start, replay):
    commands = "EnableShaping", "FontSize 9", f'FillText 0 99 "ب{"()" * 1000}"'
    daemon = start()
    with daemon.connect() as host:
        host.run(*commands[:2], "FillText 0 0 ب", "Clear")
        for refusals in range(99):
            cap_memory(daemon, 16384 * refusals)
            if (reply := host.ask(commands[2])) == ACK:
                break
            assert reply == nak(5)
    cap_memory(daemon, None)
    assert refusals > 0 or SANITIZED
    assert np.array_equal(daemon.snapshot(), replay(frames(*commands)).picture)


def test_without_harfbuzz_the_command_is_refused_and_text_is_still_drawn(start, tmp_path):
    (tmp_path / "libharfbuzz.so.0").write_text("damaged")
    daemon = start(env={"LD_LIBRARY_PATH": tmp_path})
    with daemon.connect() as host:
        assert host.ask("EnableShaping", HEBREW) == nak(0xFFFF) + ACK
    assert "package libharfbuzz0b" in daemon.log and daemon.snapshot().any()


@pytest.mark.parametrize("within, beyond, cause", [
    ("ب" * 2048, "ب" * 2049, "limit of 2048 characters"),
    ("\u202d\u2066" * 30 + "a" + "\u202c\u2069" * 99, "\u202d\u2066" * 30 + "\u202ba",
     "limit of 60 embeddings")], ids=["characters", "embeddings"])
def test_limits_hold_only_for_shaped_text(replay, within, beyond, cause):
    result = replay(frames(f"FillText 0 50 {beyond}", "Clear", "EnableShaping",
                           f"FillText 0 50 {within}", f"FillText 0 250 {beyond}"))
    assert result.replies == ACK * 4 + nak(5) and cause in result.log
    assert result.picture[:100].any() and not result.picture[100:].any()


@pytest.mark.parametrize("align, x", [("Left", 100 - 20000 * 569 / 8), ("Right", 100)])
def test_the_far_end_of_a_long_text_shows(replay, align, x):
    """An I is 569 units wide, its stem ends at 380, and 8 units make a pixel at this size."""
    commands = "FontSize 256", f"TextAlign {align}", f"FillText {x} 200 {'I' * 20000}"
    columns = np.flatnonzero(replay(frames(*commands)).picture[150, :, 1] > 128)
    assert abs(columns[-1] + 1 - (100 - (569 - 380) / 8)) < 1


def test_what_has_no_glyph(replay):
    invisible = replay(frames("EnableShaping", 'FillText 9 50 ""',
                              "FillText 9 50 \u200d\u200f\u2066\u2029\u2069\ufe0f\x01"))
    assert invisible.replies == ACK * 3 and not invisible.picture.any() and invisible.log == ""
    missing = replay(frames("EnableShaping", "FillText 9 50 \u0378"))
    assert missing.picture.any() and "no font has U+0378" in missing.log
