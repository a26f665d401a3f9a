"""--pace. Only lower bounds are timed: a busy machine can be late, but never early."""
import os
import time

import pytest

from harness import ACK, TcpHost, frames, rgb, run, wait_for
from mono import esc
from test_connect import Server


@pytest.mark.parametrize("init, arguments, bytes_a_second", [
    ("Serial 9600 even 2", [], 800), ("", ["--baud", 19200], 1920)])
def test_commands_come_no_faster_than_the_line_carries_them(start, card, init, arguments,
                                                            bytes_a_second):
    (card / "init.txt").write_text(init)
    commands = [f"FillRectangle {x} 0 1 100" for x in range(bytes_a_second // 80)]
    with start("--pace", *arguments).connect() as host:
        time.sleep(0.1)  # an idle line saves nothing up
        started = time.monotonic()
        host.run(*commands)
        assert time.monotonic() - started >= (len(frames(*commands)) + len(ACK)) / bytes_a_second


def test_replies_take_their_time_too(start):
    with start("--pace", "--baud", 9600).connect() as host:
        started = time.monotonic()
        assert host.exchange(b"Ping\r" * 30, 300) == ACK * 30
        assert time.monotonic() - started >= 305 / 960


def test_the_pace_follows_the_hosts_change_of_rate(start):
    with start("--pace", "--model", "msmf320240").connect() as host:
        assert host.exchange(esc("P", 0x0B) + esc("A", 3), 1) == b"\6"
        started = time.monotonic()
        assert host.exchange(b"x" * 100 + esc("A", 3), 1) == b"\6"
        assert time.monotonic() - started >= 104 / 480


def test_what_a_departed_client_wrote_is_paced_and_whole(start):
    daemon = start("--pace")
    wire = frames(*(f"SetPixel {x} 0 FFFFFF" for x in range(150)))
    started = time.monotonic()
    daemon.link.write_bytes(wire)
    wait_for(lambda: rgb(daemon.snapshot(), 149, 0) == "FFFFFF", "the last pixel")
    assert time.monotonic() - started >= len(wire) / 11520 and daemon.snapshot()[0, :150].all()
    daemon.wait_until_idle()


def test_a_host_that_outruns_the_line_has_to_wait(start):
    with start("--pace", "--baud", 1200).connect() as host:
        written = 0
        for _ in range(40):
            try:
                written += os.write(host.fd, b" " * 4096)
            except BlockingIOError:
                time.sleep(0.005)
    assert written < 100_000


@pytest.fixture(params=["--listen", "--connect"])
def start_over_tcp(request, start, cleanup):
    """Gives the daemon, and a function that makes its next host."""
    def start_daemon(*arguments):
        if request.param == "--listen":
            daemon = start("--listen", 0, "--pace", *arguments)
            return daemon, lambda: TcpHost(daemon)
        server = Server()
        cleanup.enter_context(server.socket).listen()
        return start(*server.arguments, "--pace", *arguments), server.accept
    return start_daemon


def test_tcp_is_paced_both_ways_and_follows_a_change_of_rate(start_over_tcp):
    daemon, connect = start_over_tcp("--model", "msmf320240")
    with connect() as host:
        assert host.exchange(esc("P", 0x0B) + esc("A", 3), 1) == b"\6"
        started = time.monotonic()
        assert host.exchange(b"x" * 100 + esc("A", 3), 1) == b"\6"
        assert time.monotonic() - started >= 104 / 480
    daemon, connect = start_over_tcp("--baud", 9600)
    with connect() as host:
        started = time.monotonic()
        assert host.exchange(b"\nPing\r" + b"Ping\r" * 29, 300) == ACK * 30
        assert time.monotonic() - started >= 305 / 960
        daemon.wait_until_idle()


def test_the_next_host_is_paced_but_does_not_wait_for_the_last_ones_bytes(start_over_tcp):
    daemon, connect = start_over_tcp("--baud", 1200)
    with connect() as host:
        host.run("Ping")
        host.write(b" " * 40_000 + frames("SetPixel 1 1 FFFFFF"))  # over five minutes' worth
    with connect() as host:
        host.run("Ping")
        assert rgb(daemon.snapshot(), 1, 1) == "FFFFFF"
        started = time.monotonic()
        host.run("Ping")
        assert time.monotonic() - started >= 16 / 120


def test_a_host_that_half_closes_is_still_paced(start):
    host = TcpHost(start("--listen", 0, "--pace", "--baud", 9600))
    started = time.monotonic()
    assert host.finish(frames(*["Ping"] * 20)) == ACK * 20
    assert time.monotonic() - started >= 200 / 960


def test_it_is_not_for_a_uart(tmp_path):
    result = run("--pace", "--serial", tmp_path / "uart")
    assert result.returncode == 2 and b"--pace is for --pty" in result.stderr
    (tmp_path / "conf").write_text("pace = yes")
    assert run("--config", tmp_path / "conf", "--replay", "-", input=frames("Ping")).stdout == ACK
