"""Every command of every backpack, dot for dot. The cases are in backpack_cases.py."""
import json
import re

import numpy as np
import pytest

from backpack_cases import CASES, to_bytes
from harness import run, wait_for
from lcd import UNLIT, screen
from mono import WHITE_ON_BLACK, same
from workbench import Workbench


def check_picture(picture, case):
    expected = screen(case.columns, *case.rows)
    paper = picture[0, 0]
    same((picture != paper).any(axis=2), expected)
    assert paper.any() == (case.contrast == "dark")
    if not expected.any():
        return
    ink, = np.unique(picture[expected], axis=0)
    assert np.array_equal(np.sign(ink - np.roll(ink, 1)),
                          np.sign(case.tint - np.roll(case.tint, 1)))
    if case.contrast == "faint":
        assert ink.max() < 200
    else:
        slack = 0 if case.light in (0, 1) else 1.5
        assert abs(ink.max() - (UNLIT + (255 - UNLIT) * case.light)) <= slack


@pytest.mark.parametrize("name, case", [
    pytest.param(name, case, id=f"{name}-{i}-{case.wire[:40]}")
    for name, cases in CASES.items() for i, case in enumerate(cases)])
def test_command(replay, start, tmp_path, name, case):
    arguments = ("--model", f"hd44780-{case.size}", "--backpack", name, "--state", tmp_path,
                 "--trace", *WHITE_ON_BLACK, *case.options)
    if case.before:
        assert "dropped" not in replay(to_bytes(case.before), *arguments).log
    result = replay(to_bytes(case.wire), *arguments)
    assert result.log.count("dropped") == case.drops, result.log
    for text in case.log:
        assert text in result.log
    for line in case.saved:
        assert line in (tmp_path / f"{name}.settings").read_text().lower().splitlines()
    assert result.replies == to_bytes(case.replies)
    check_picture(result.picture, case)
    if case.baud:
        assert f" {case.baud} 8N1" in start(*arguments).log


def rows_in_the_help(web):
    """Each row's first code, last code and parameters. Plain text is not listed."""
    for command in json.loads(web.request("GET", "/api/info").body)["commands"]:
        first = last = bytes.fromhex(command["name"])
        if run_of_codes := re.search(r"\(.. to (..)\)$", command["summary"]):
            last = first[:-1] + bytes.fromhex(run_of_codes[1])
        yield first, last, command["usage"].split()


def codes_sent(wire, rows, screenful):
    """Those that start a command: a parameter that looks like one does not count."""
    while wire:
        length = max((len(first) for first, _, _ in rows if wire.startswith(first[:-1])), default=1)
        code, wire = wire[:length], wire[length:]
        yield code
        parameters = next((names for first, last, names in rows
                           if len(first) == length and first <= code <= last), [])
        if parameters == ['"text"']:
            wire = wire[screenful:]
        elif parameters != ["[d:output]"]:
            wire = wire[len(parameters):]


@pytest.mark.parametrize("name", CASES)
def test_both_ends_of_every_row_have_a_case(start, name):
    daemon = start("--model", "hd44780-20x4", "--backpack", name, "--web", "0")
    rows = list(rows_in_the_help(Workbench(daemon)))
    sent = {code for case in CASES[name] if not case.drops for wire in (case.before, case.wire)
            for code in codes_sent(to_bytes(wire or ""), rows, case.columns * case.height)}
    assert rows
    assert [code.hex(" ") for row in rows for code in row[:2] if code not in sent] == []


def test_the_help_gives_parameters_as_they_are_typed(start):
    web = Workbench(start("--model", "hd44780-20x4", "--backpack", "matrix-orbital", "--web", "0"))
    found = {command["name"]: (command["usage"], command["firstCell"])
             for command in json.loads(web.request("GET", "/api/info").body)["commands"]}
    assert [found[name] for name in ("FE 47", "FE 3D", "FE CA")] == [
        ("d:column d:row", 1), ("d:column d:height", 1), ("F5 A0 d:level", 0)]


def test_every_backpack_has_cases():
    refusal = run("--model", "hd44780-20x4", "--backpack", "none").stderr.decode()
    assert set(re.search(r"plain(, [\w-]+)+", refusal)[0].split(", ")) == {*CASES, "bridge"}


@pytest.mark.parametrize("name, styles", [
    ("parallax", {"17": "on, blink", "19": "on, cursor, blink"}),
    ("crystalfontz", {"05 06": "on, blink", "05": "on, cursor", "07": "on, blink"}),
    ("adafruit", {"FE 4A FE 53": "on, cursor, blink", "FE 54 FE 53": "on, blink",
                  "FE 4A": "on, cursor, blink"})])
def test_the_underline_that_a_lit_block_hides(start, name, styles):
    web = Workbench(start("--model", "hd44780-20x4", "--backpack", name, "--web", "0"))
    for wire, style in styles.items():
        web.post("command", wire)
        assert f'"{style}"' in json.dumps({**web.update(), "pixels": None})


def test_openlcd_shows_its_version(start):
    daemon = start("--model", "hd44780-16x2", "--backpack", "openlcd", *WHITE_ON_BLACK)
    with daemon.connect() as host:
        def is_shown():
            host.write(b"\x7c\x2c")  # again each time, since it shows only briefly
            return np.array_equal(daemon.snapshot()[:, :, 0] > 0, screen(16, "mdisplayd", ""))
        wait_for(is_shown, "the version")
