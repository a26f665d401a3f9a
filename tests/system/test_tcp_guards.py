"""Whom --listen does not hear: hosts that --allow lacks, and browsers."""
import contextlib
import signal
import ssl

import numpy as np
import pytest

from harness import ACK, TcpHost, frames, wait_for
from terminal import two_terminals

LISTEN = ("--listen", "0")
LCD = ("--model", "hd44780-20x4")
DRAWING = frames("FillRectangle 0 0 9 9")
POST = b"POST / HTTP/1.1\r\nHost: localhost\r\n\r\n" + DRAWING


def is_admitted(daemon, source):
    return TcpHost(daemon, source).finish(frames("Ping")) == ACK


def test_only_allowed_hosts_are_heard(start):
    daemon = start(*LISTEN, "--allow", "127.0.0.2, 127.0.1.64/26",
                   "--allow", "::ffff:127.0.0.9,::/0")
    assert TcpHost(daemon).finish(DRAWING) == b"" and not daemon.snapshot().any()
    assert "127.0.0.1 was refused, since --allow" in daemon.log
    sources = [f"127.0.{end}" for end in "0.2 0.3 0.9 1.63 1.64 1.127 1.128 3.64".split()]
    assert [source for source in sources if is_admitted(daemon, source)] == [
        "127.0.0.2", "127.0.0.9", "127.0.1.64", "127.0.1.127"]


def test_the_command_lines_list_replaces_the_files(start, tmp_path):
    (tmp_path / "conf").write_text("allow = 127.0.0.2\n")
    daemon = start(*LISTEN, "--config", tmp_path / "conf", "--allow", "127.0.0.3")
    assert not is_admitted(daemon, "127.0.0.2") and is_admitted(daemon, "127.0.0.3")


def test_a_host_that_is_no_longer_allowed_does_not_outlast_a_restart(supervise):
    service = supervise(*LISTEN)
    host = TcpHost(service.start())
    host.run("Ping")
    daemon = service.restart(signal.SIGHUP, "--allow", "127.0.0.2")
    assert host.finish(DRAWING) == b"" and not daemon.snapshot().any()


@pytest.fixture
def terminal(tmp_path):
    """With a network of its own."""
    with two_terminals(tmp_path) as (first, _):
        yield first


@pytest.mark.parametrize("allowed, admitted, refused", [("127.0.0.0/8", "127.0.0.1", "[::1]"),
                                                        ("[::1]", "[::1]", "127.0.0.1")])
def test_the_ipv6_wildcard_takes_both_families(terminal, allowed, admitted, refused):
    terminal.paste(f"mdisplayd --listen '[::]:7000' --allow '{allowed}' --output none 2>log & "
                   "until grep -qs 'listening on tcp:.::.:7000$' log; do sleep 0.01; done")
    assert "Ack 0000" in terminal.paste(f"mdisplayctl --port 'tcp:{admitted}:7000' ping")
    assert "--allow may lack" in terminal.paste(f"! mdisplayctl --port 'tcp:{refused}:7000' ping")


def test_an_address_that_is_not_up_yet_is_awaited(terminal):
    command = "mdisplayd --listen 192.0.2.1:7000 --allow 192.0.2.0/24 --output none"
    assert "warning: this machine does not have" in terminal.paste(f"{command} --check")
    terminal.start(command)
    terminal.wait_for("listening on tcp:192.0.2.1:7000, once this machine has that address")


def tls_hello():
    hello = ssl.MemoryBIO()
    with contextlib.suppress(ssl.SSLWantReadError):
        ssl.create_default_context().wrap_bio(ssl.MemoryBIO(), hello, False, "a").do_handshake()
    return hello.read()


@pytest.mark.parametrize("model", ["mdp043n", "msmf320240", "mm21ce", "hd44780-20x4"])
def test_a_web_request_is_closed_unheard(start, tmp_path, model):
    daemon = start(*LISTEN, "--model", model, "--record", tmp_path / "wire")
    for request in [POST, tls_hello(), *(line + b"\r\n\r\n" + DRAWING for line in [
            b"OPTIONS * HTTP/1.1", b"M-SEARCH /a?b=%0A HTTP/1.0", b"patch / HTTP/1.1",
            b"CONNECT localhost:1 HTTP/1.1", b"PRI * HTTP/2.0",
            b"POST /" + b"a" * 503 + b" HTTP/1.1", b"POST /" + b"a" * 9000 + b" HTTP/1.1"])]:
        with TcpHost(daemon) as browser:
            with contextlib.suppress(ConnectionError):
                browser.write(request)
            assert browser.read_to_the_end() == b""
    assert (tmp_path / "wire").read_bytes() == b"" and "a browser needs --web" in daemon.log


def test_a_request_is_stopped_at_its_first_line_however_slowly_it_comes(start, tmp_path):
    daemon = start(*LISTEN, "--record", tmp_path / "wire")
    start_of_line = b"POST / HTTP"
    with TcpHost(daemon) as browser:
        for count, byte in enumerate(start_of_line, 1):
            browser.write(bytes([byte]))
            wait_for(lambda: (tmp_path / "wire").stat().st_size == count, "the byte to be taken")
        assert browser.finish(POST.removeprefix(start_of_line)) == b""
    assert (tmp_path / "wire").read_bytes() == start_of_line and not daemon.snapshot().any()
    assert TcpHost(daemon).finish(b"Ping\r") == ACK


def test_the_start_of_a_request_waits_for_its_rest(start, tmp_path):
    """A stalled machine may outlast that wait, so one clean attempt is enough."""
    daemon = start(*LISTEN, *LCD, "--record", tmp_path / "wire")

    def is_unheard():
        before = (tmp_path / "wire").read_bytes()
        with TcpHost(daemon) as browser:
            browser.write(POST[:3])
            daemon.wait_until_idle(0.02)
            browser.finish(POST[3:])
        return (tmp_path / "wire").read_bytes() == before
    wait_for(is_unheard, "a request in two pieces to leave no trace")


@pytest.mark.parametrize("restart", ["before its first byte", "with its request waiting"])
def test_a_restart_does_not_make_a_host_of_a_browser(supervise, restart):
    service = supervise(*LISTEN)
    with TcpHost(service.start()) as browser:
        service.daemon.wait_for_log(" is connected")
        service.end()
        if restart == "with its request waiting":
            browser.write(POST)
            browser.half_close()
            service.start()
        else:
            service.start()
            browser.write(POST)
        assert browser.read_to_the_end() == b""
    assert not service.daemon.snapshot().any()


@pytest.mark.parametrize("text", [
    b"P", b"GET READY", b"PUT / TAKE", b"\x16Hi", pytest.param(b"GET " + b"X" * 600, id="long")])
def test_text_that_starts_like_a_request_shows_without_more(start, replay, text):
    expected = replay(text, *LCD).picture
    daemon = start(*LISTEN, *LCD)
    with TcpHost(daemon) as host:
        host.write(text)
        wait_for(lambda: np.array_equal(daemon.snapshot(), expected), "the text")


def test_a_host_may_show_a_request_later_on(start, replay):
    text = b"\xfe\x01GET / HTTP/1.1"
    daemon = start(*LISTEN, *LCD)
    TcpHost(daemon).finish(text)
    assert np.array_equal(daemon.snapshot(), replay(text, *LCD).picture)
