import os
import signal
import termios

import pytest

from harness import ACK, frames, nak, rgb, run


def test_a_client_may_reopen_a_hundred_times(start):
    daemon = start()
    descriptors = daemon.descriptors()
    for x in range(100):
        with daemon.connect() as host:
            host.run(f"SetPixel {x} 0 FFFFFF")
    daemon.wait_until_idle(0.5)
    assert daemon.snapshot()[0, :100].min() == 255
    daemon.wait_until_idle()
    assert daemon.descriptors() == descriptors


def test_all_byte_values_pass_for_a_client_that_sets_no_modes(start, card):
    (card / "init.txt").write_text("Protocol Binary\nEnableChecksum")
    daemon = start()
    with daemon.connect() as host:
        for value in range(256):
            body = bytes([0x01, value]) + (1 + value).to_bytes(2, "little")
            frame = b"\x10\x02" + body.replace(b"\x10", b"\x10\x10") + b"\x10\x03"
            assert host.exchange(frame, 11) == bytes.fromhex("1002 06 00000000 0600 1003")
        assert host.read_until_quiet() == b""


def test_a_client_that_writes_and_leaves_at_once(start):
    daemon = start()
    for x in range(50):
        with daemon.connect() as host:
            host.write(frames(f"SetPixel {x} 0 FFFFFF"))
    daemon.wait_until_idle()
    assert daemon.snapshot()[0, :50].min() == 255


@pytest.mark.parametrize("unread", [["Ping"], ["Ping"] * 9000, ["Delay 700", "Ping"],
                                    ["Delay 1500", *["Ping" + " " * 94] * 2650]])
def test_the_next_client_sees_no_old_replies(start, unread):
    daemon = start()
    with daemon.connect() as first:
        first.write(frames(*unread, "FillRectangle 0 0 9 9"))
        daemon.wait_until_idle()
    daemon.wait_until_idle()
    with daemon.connect() as second:
        assert second.ask("Pong") == nak(1)
        assert second.read_until_quiet() == b""
    assert rgb(daemon.snapshot(), 0, 0) == "FFFFFF"


def test_old_replies_go_even_if_the_next_client_is_there_before_the_daemon_looks(start):
    daemon = start()
    with daemon.connect() as first:
        first.write(frames("Ping"))
        daemon.wait_until_idle()
        daemon.process.send_signal(signal.SIGSTOP)
    with daemon.connect() as second:
        daemon.process.send_signal(signal.SIGCONT)
        daemon.wait_until_idle()
        assert second.ask("Pong") == nak(1)


def test_a_reader_that_stays_gets_the_replies_to_writers_that_come_and_go(start):
    daemon = start()
    with daemon.connect() as reader:
        daemon.wait_until_idle()
        for _ in range(5):
            with daemon.connect() as writer:
                writer.write(frames("Ping"))
            assert reader.read(len(ACK)) == ACK


def test_modes_that_a_client_left_behind_are_undone(start):
    daemon = start()
    with daemon.connect() as first:
        modes = termios.tcgetattr(first.fd)
        modes[0] |= termios.ICRNL
        modes[3] |= termios.ECHO | termios.ICANON
        termios.tcsetattr(first.fd, termios.TCSANOW, modes)
    daemon.wait_until_idle()
    with daemon.connect() as second:
        second.run("Ping")


def test_a_killed_daemons_link_is_replaced(start):
    killed = start()
    killed.process.kill()
    killed.process.wait()
    squatter = os.openpty()  # takes the number that the stale link names
    daemon = start()
    with daemon.connect() as host:
        host.run("Ping")
    daemon.stop()
    assert not daemon.link.is_symlink()
    for fd in squatter:
        os.close(fd)


def test_a_running_daemons_link_and_other_files_are_left_alone(start, tmp_path):
    daemon = start()
    (tmp_path / "file").write_text("mine")
    (tmp_path / "link").symlink_to("file")
    for name, cause in [("tty", b"another running"), ("file", b"exists"), ("link", b"exists")]:
        result = run("--pty", name, "--output", "none", cwd=tmp_path)
        assert result.returncode == 1 and cause in result.stderr
    assert (tmp_path / "link").read_text() == "mine"
    with daemon.connect() as host:
        host.run("Ping")
