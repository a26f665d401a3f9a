"""--fail-on."""
import pytest

from harness import ACK, PATIENCE, frames, load, nak, rgb, run
from mono import esc
from workbench import Workbench

NOTED = 'FillText 780 100 "off the edge"'


def replay(wire, level, *arguments):
    result = run("--replay", "-", "--fail-on", level, *arguments, input=wire)
    result.last_line = (result.stderr.decode().splitlines() or [""])[-1]
    return result


def test_the_recording_plays_on_and_the_last_line_counts_what_the_log_hid(tmp_path):
    wire = frames("Ping", "Layer 9", *["Nonsense"] * 99, "SetPixel 5 5 FFFFFF")
    result = replay(wire, "nak", "--snapshot", tmp_path / "end.png")
    assert result.returncode == 1 and b"suppressed" in result.stderr
    assert result.stdout == ACK + nak(3) + nak(1) * 99 + ACK
    assert "--fail-on nak: 100 refused; the first: host: Layer" in result.last_line
    assert rgb(load(tmp_path / "end.png"), 5, 5) == "FFFFFF"


def test_a_note_counts_only_if_asked_for():
    assert replay(frames("Ping"), "note").returncode == 0
    assert replay(frames(NOTED), "nak").returncode == 0
    result = replay(frames(NOTED, "Nonsense", NOTED), "note")
    assert result.returncode == 1
    assert f"1 refused, 2 with a note; the first: host: {NOTED}: " in result.last_line


@pytest.mark.parametrize("model, good, bad", [
    ("mdp070n", frames("Ping"), b"\nFillCircle 1"), ("mdp070n", frames("Ping"), b"Ping\nPing\r"),
    ("msmf320240", b"A", esc("G", 3)), ("msmf320240", b"A", esc("?") + b"A"),
    ("hd44780-16x2", b"A", b"\xfe")])
def test_dropped_and_unfinished_commands_count(model, good, bad):
    assert replay(good, "nak", "--model", model).returncode == 0
    result = replay(good + bad, "nak", "--model", model)
    assert result.returncode == 1 and "nak: 1 refused; the first: host: " in result.last_line


@pytest.mark.parametrize("tracing", [[], ["--trace"]])
def test_a_line_of_a_script_counts_once(card, tracing):
    (card / "page.txt").write_text(f"{NOTED}\nNonsense\n")
    result = replay(frames("RunScript page.txt"), "note", "--card", card, *tracing)
    assert "1 refused, 1 with a note" in result.last_line
    (card / "page.txt").write_text(NOTED)
    for level, status in ("nak", 0), ("note", 1):
        assert run("--script", card / "page.txt", "--fail-on", level, *tracing).returncode == status


@pytest.mark.parametrize("command, status", [("Ping", 0), ("Nonsense", 1)])
def test_a_live_daemon_tells_when_it_is_stopped(start, command, status):
    daemon = start("--fail-on", "nak", "--web", 0)
    with daemon.connect() as host:
        host.ask(command)
    assert not Workbench(daemon).post("command", "Not the host's fault")["ok"]
    daemon.process.terminate()
    assert daemon.process.wait(PATIENCE) == status


@pytest.mark.parametrize("arguments, complaint", [
    (["all", "--replay", "-"], b"nak or note"), (["nak", "--web", 0], b"needs commands to judge"),
    (["nak", "--replay", "-", "--check"], b"needs commands to judge")])
def test_bad_usage(arguments, complaint):
    result = run("--fail-on", *arguments)
    assert result.returncode == 2 and complaint in result.stderr
