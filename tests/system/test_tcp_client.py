"""mdisplayctl and the POSIX library on tcp:HOST:PORT."""
import os
import socket
import subprocess

import pytest

from harness import BUILD, PATIENCE, SANITIZED, SOURCE, rgb
from vm.debian import sh

MDISPLAYCTL = BUILD / "client/mdisplayctl"
PROGRAM = r"""
#include <mdisplay.h>

static void show(MD_Status status) { printf("%04X ", status); fflush(stdout); }

int main(void)
{
    show(MD_OpenCom(0, 0, com8N1));
    show(MD_FillRectangle(0, 0, 9, 9));
    show(MD_Layer(9));
    getchar();
    for (int i = 0; i < 3; i++)
        show(MD_Ping());
    MD_CloseCom();
    return 0;
}
"""


@pytest.fixture
def ctl(tmp_path):
    def run_ctl(port, *arguments):
        return subprocess.run([MDISPLAYCTL, "--port", port, *arguments], text=True,
                              capture_output=True, timeout=PATIENCE,
                              env={**os.environ, "XDG_RUNTIME_DIR": str(tmp_path)})
    return run_ctl


@pytest.mark.parametrize("address, host", [("127.0.0.1", "localhost"), ("[::1]", "[::1]")])
def test_mdisplayctl_sends_each_command_and_no_other(start, ctl, address, host):
    daemon = start("--listen", f"{address}:0", "--trace")
    port = f"tcp:{host}:{daemon.tcp_port}"
    assert ctl(port, "send", "FillRectangle 0 0 9 9").stdout == "Ack 0000\n"
    assert "Nak 0003" in ctl(port, "send", "Layer 9").stderr
    assert rgb(daemon.snapshot(), 0, 0) == "FFFFFF" and "Ping" not in daemon.log


def test_the_run_after_a_timeout_catches_up(start, ctl, card, tmp_path):
    (card / "slow.txt").write_text("Delay 600000")
    daemon = start("--listen", "0")
    port = f"tcp:127.0.0.1:{daemon.tcp_port}"
    result = ctl(port, "--timeout", "20", "send", "RunScript slow.txt")
    assert result.returncode == 3 and "no reply" in result.stderr and "baud" not in result.stderr
    number = daemon.tcp_port
    daemon.stop()
    daemon = start("--listen", number, "--trace")
    assert "Nak 0003" in ctl(port, "send", "Layer 9").stderr
    assert "Ping" in daemon.log and not list(tmp_path.glob("mdisplayctl-*"))


@pytest.mark.parametrize("port", ["tcp:", "tcp:7000", "tcp::7000", "tcp:localhost:", "tcp:::1:7000",
                                  "tcp:localhost:0", "tcp:localhost:65536", "tcp:localhost:7x",
                                  "tcp:[::1", f"tcp:{'a' * 300}:1"], ids=lambda port: port[:20])
def test_a_bad_address_is_named(ctl, port):
    result = ctl(port, "ping")
    assert result.returncode == 1 and "expected tcp:HOST:PORT" in result.stderr


def test_a_closed_port_is_named(ctl):
    with socket.socket() as closed:
        closed.bind(("127.0.0.1", 0))
        assert "refused" in ctl(f"tcp:127.0.0.1:{closed.getsockname()[1]}", "ping").stderr


@pytest.mark.slow
def test_connecting_gives_up(ctl):
    with socket.create_server(("127.0.0.1", 0), backlog=0) as server, \
            socket.create_connection(server.getsockname()):  # which fills the backlog
        assert "timed out" in ctl(f"tcp:127.0.0.1:{server.getsockname()[1]}", "ping").stderr


def test_a_program_gets_a_status_and_no_sigpipe_when_the_display_goes(start, tmp_path):
    sh("cc", *["-fsanitize=address,undefined"] * SANITIZED, "-I", SOURCE / "client", "-x", "c", "-",
       "-L", BUILD / "client", "-lmdisplay", "-o", tmp_path / "host", input=PROGRAM)
    daemon = start("--listen", "0")
    with subprocess.Popen(tmp_path / "host", stdin=subprocess.PIPE, stdout=subprocess.PIPE,
                          env={"MDISPLAY_PORT": f"tcp:127.0.0.1:{daemon.tcp_port}"}) as host:
        assert host.stdout.read(15) == b"0000 0000 0003 "
        daemon.stop()
        assert host.communicate(timeout=PATIENCE)[0] == b"FF03 " * 3 and host.returncode == 0
