import fcntl
import os
import signal
import termios

import pytest

from harness import ACK, UNPRIVILEGED, binary_frames, frames, nak, rgb, run, wait_for, with_faults

TIOCGEXCL = 0x80045440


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


def test_only_unread_replies_cause_a_flush(start, tmp_path):
    """A flush can wake the next client's select() with nothing to read, and pyserial gives up."""
    flushes = tmp_path / "flushes"
    daemon = start(env=with_faults(FAULTS_FLUSHES=str(flushes)))
    for number in range(20):
        with daemon.connect() as host:
            host.run("Ping")
        if number % 2:
            daemon.wait_until_idle(0.01)
    assert not flushes.exists()
    with daemon.connect() as host:
        host.write(frames("Ping"))
        host.read(1)
    wait_for(flushes.exists, "a flush")


def test_all_byte_values_pass_for_a_client_that_sets_no_modes(start, card):
    (card / "init.txt").write_text("Protocol Binary\nEnableChecksum")
    daemon = start()
    with daemon.connect() as host:
        for value in range(256):
            body = bytes([0x01, value]) + (1 + value).to_bytes(2, "little")
            frame = binary_frames(body)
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


def set_reading(port, canonical=False, at_least=1):
    modes = termios.tcgetattr(port.fd)
    modes[3] = modes[3] & ~termios.ICANON | (termios.ICANON if canonical else 0)
    modes[6][termios.VMIN] = at_least
    termios.tcsetattr(port.fd, termios.TCSANOW, modes)


# In the last two, what is left unread does not make the PTY readable.
@pytest.mark.parametrize("reading", [{}, {"canonical": True}, {"at_least": 99}])
def test_old_replies_go_even_if_the_next_client_is_there_before_the_daemon_looks(start, reading):
    daemon = start()
    with daemon.connect() as first:
        set_reading(first, canonical=reading.get("canonical"))
        assert first.exchange(frames("Ping"), 1) == b"\n"
        set_reading(first, **reading)
        daemon.wait_until_idle()
        daemon.process.send_signal(signal.SIGSTOP)
        wait_for(lambda: daemon.status("State") == "T", "the daemon to stop")
    with daemon.connect() as second:
        daemon.process.send_signal(signal.SIGCONT)
        daemon.wait_until_idle()
        set_reading(second)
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


@pytest.mark.parametrize("launcher", [[], UNPRIVILEGED] if os.geteuid() == 0 else [[]])
def test_a_client_that_leaves_the_pty_exclusive_locks_nobody_out(start, launcher):
    daemon = start(launcher=launcher)
    descriptors = daemon.descriptors()
    for y in range(3):
        with daemon.connect() as host:
            assert fcntl.ioctl(host.fd, TIOCGEXCL, bytes(4)) == bytes(4)
            fcntl.ioctl(host.fd, termios.TIOCEXCL)
            assert host.ask("Pong") == nak(1)
            # Some of this is still in the PTY when the client goes.
            host.write(frames("Delay 300", *["Ping" + " " * 94] * 2650, f"SetPixel 0 {y} FFFFFF"))
        wait_for(lambda: rgb(daemon.snapshot(), 0, y) == "FFFFFF", "the last command")
        daemon.wait_until_idle()
    assert daemon.descriptors() == descriptors
    assert b"another running" in run("--pty", daemon.link, "--output", "none").stderr
    daemon.stop()
    assert not daemon.link.is_symlink()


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
