"""The workbench's view of the wire: its bytes, its load, and a trace without loss."""
import pytest

from harness import ACK, SANITIZED, frames, nak, wait_for
from workbench import Workbench


def runs(update):
    return [(run["kind"], bytes.fromhex(run["hex"])) for run in update["wire"]]


def test_a_burst_of_5000_commands_loses_nothing(start):
    daemon = start("--web", "0")
    web = Workbench(daemon)
    first = web.update()
    commands = [f"SetPixel {number} 0 FFFFFF" for number in range(5000)]
    with daemon.connect() as host:
        host.run(*commands)
    second = web.update(first)
    assert [entry["command"] for entry in second["trace"]] == commands
    assert runs(second) == [run for command in commands
                            for run in [("fromHost", frames(command)), ("toHost", ACK)]]
    assert second["traceMissed"] == second["wireMissed"] == 0


def test_each_byte_is_told_once_and_the_pages_commands_not_at_all(start):
    daemon = start("--web", "0")
    web = Workbench(daemon)
    first = web.update()
    with daemon.connect() as host:
        host.write(b"\nLay")
        daemon.wait_until_idle(0.01)
        second = web.update(first)
        web.post("command", "Ping")
        host.exchange(b"er 7\r", len(ACK))
    assert runs(second) == [("fromHost", b"\nLay")]
    assert runs(web.update(second)) == [("fromHost", b"er 7\r"), ("toHost", nak(3))]
    assert "wire" not in web.view("/api/updates")


@pytest.mark.parametrize("commands", [["Ping"] * 20000, ["Ping" + " " * 60000] * 40])
def test_what_the_wire_log_cannot_hold_is_counted(start, commands):
    daemon = start("--web", "0")
    web = Workbench(daemon)
    first = web.update()
    with daemon.connect() as host:
        host.run(*commands)
    second = web.update(first)
    whole = b"".join(frames(command) + ACK for command in commands)
    assert second["wireMissed"] > 0
    assert b"".join(run for _, run in runs(second)) == whole[second["wireMissed"]:]


def test_the_load_is_a_share_of_the_line_and_falls_to_nothing(start, card):
    (card / "init.txt").write_text("Serial 9600 even 1\n")
    daemon = start("--web", "0")
    web = Workbench(daemon)
    assert web.update()["load"] == {"baud": 9600, "fromHost": 0, "toHost": 0}
    command = "Ping" + " " * 1994
    with daemon.connect() as host:
        def measure():
            wait_for(lambda: web.update()["load"]["fromHost"] == 0, "a quiet line")
            host.run(command)
            update = web.update()
            return update["load"]["fromHost"] > 0 and update
        update = wait_for(measure, "an update within a second of the command")
        for direction, length in [("fromHost", len(frames(command))), ("toHost", len(ACK))]:
            assert 1 / 1.1 <= update["load"][direction] / (length * 11 / 9600) <= 1
        while update["load"]["fromHost"] > 0:
            earlier, update = update, web.update(update)
            assert update["version"] > earlier["version"], "the wait ran out"
    assert update["load"]["toHost"] == 0


@pytest.mark.skipif(SANITIZED, reason="the sanitizer keeps freed memory")
@pytest.mark.slow
def test_the_histories_take_memory_only_while_a_page_is_open(start):
    daemon = start("--web", "0")
    web = Workbench(daemon)
    with daemon.connect() as host:
        def memory_after_a_flood():
            host.ask(*["Ping", "Layer 7"] * 5000)
            return int(daemon.status("RssAnon"))
        at_start = int(daemon.status("RssAnon"))
        assert memory_after_a_flood() < at_start + 1024
        web.update()
        assert memory_after_a_flood() > at_start + 6144
        web.update()
        wait_for(lambda: int(daemon.status("RssAnon")) < at_start + 4096,
                 "all but the composed frame to be given back")
