"""--resume, where the host, the workbench, delays and touches meet."""
import os
import signal
import time

import pytest
from PIL import Image

from harness import ACK, TcpHost, frames, rgb, wait_for
from mono import esc
from workbench import Workbench

FOR_EVER = "Delay 3600000"


def test_a_drawing_keeps_the_layer_and_colour_that_a_waiting_page_chose(supervise):
    service = supervise("--web", "0")
    with service.start().connect() as host:
        host.run("Ping")
        page = Workbench(service.daemon)
        script = page.begin("POST", "/api/script",
                            f"CreateLayer 100 100 100 100 1\nLayer 1\nColor FF0000\n{FOR_EVER}")
        wait_for(lambda: "FF0000" in str(page.update()["settings"]), "the script's delay")
        host.run("FillRectangle 0 0 5 5")
        picture = service.restart().snapshot()
        script.close()
    assert (rgb(picture, 2, 2), rgb(picture, 102, 102)) == ("000000", "FF0000")


@pytest.mark.parametrize("number", [signal.SIGTERM, signal.SIGKILL])
def test_what_the_page_draws_during_the_hosts_delay_stays(supervise, number):
    service = supervise("--web", "0")
    with service.start().connect() as host:
        host.exchange(frames("Ping", FOR_EVER), len(ACK))
        assert Workbench(service.daemon).post("command", "FillCircle 9 9 9")["ok"]
        assert rgb(service.restart(number).snapshot(), 9, 9) == "FFFFFF"


def test_a_picture_that_is_replaced_during_a_delay_stays_as_it_was_drawn(supervise, card):
    Image.new("RGB", (9, 9), "red").save(card / "a.png")
    service = supervise()
    with service.start().connect() as host:
        host.exchange(frames("Image 0 0 a.png", FOR_EVER), len(ACK))
        Image.new("RGB", (9, 9), "blue").save(card / "a.png")
        assert rgb(service.restart(signal.SIGHUP).snapshot(), 4, 4) == "FF0000"


def test_the_line_that_ends_a_script_by_failing_is_journalled_whole(supervise, monkeypatch):
    monkeypatch.setenv("MALLOC_PERTURB_", "65")  # so that freed text reads as other text
    script = "Color FF0000\nFillCircle 9 9 9\nNoSuchCommand\n"
    service = supervise("--web", "0")
    with service.start().connect() as host:
        host.run("Ping")

        def is_journalled():  # a checkpoint may come between, on a busy machine
            assert not Workbench(service.daemon).post("script", script)["ok"]
            return b"NoSuchCommand" in service.state.read_bytes()
        wait_for(is_journalled, "the line in the journal")
        assert rgb(service.restart().snapshot(), 9, 9) == "FF0000"


def test_a_restart_names_a_long_delay_and_the_pages_reset_ends_it(supervise):
    service = supervise("--web", "0")
    with service.start().connect() as host:
        host.exchange(frames("Ping", FOR_EVER, "FillCircle 9 9 9"), len(ACK))
        service.daemon.wait_until_idle(0.05)
        assert f"the host's input waits for its '{FOR_EVER}'" in service.restart().log
        assert not host.has_input() and Workbench(service.daemon).post("reset")["ok"]
        assert host.read(2 * len(ACK)) == 2 * ACK
        assert rgb(service.restart().snapshot(), 9, 9) == "FFFFFF"
        host.run("Ping")


@pytest.mark.parametrize("who", ["host", "page"])
def test_a_reconnect_or_a_ping_from_the_page_costs_no_checkpoint(supervise, who):
    service = supervise("--web", "0", "--listen", "0")
    daemon = service.start()
    assert TcpHost(daemon).finish(frames("FillCircle 9 9 9")) == ACK

    def keeps_the_file():  # a checkpoint may be due for the drawing, or on a busy machine
        with open(service.state, "rb") as state:
            for _ in range(3):
                assert (TcpHost(daemon).finish(frames("Ping")) == ACK if who == "host" else
                        Workbench(daemon).post("command", "Ping")["ok"])
            daemon.wait_until_idle(0.02)
            return os.fstat(state.fileno()).st_nlink == 1
    wait_for(keeps_the_file, "pings without a checkpoint")


def test_a_drag_on_an_msmf320240_keeps_to_the_ports_rate(start):
    daemon = start("--model", "msmf320240", "--web", "0", "--pace", "--baud", "1200")
    page = Workbench(daemon)
    with daemon.connect() as host:
        assert host.exchange(esc("T", 1) + esc("A", 3), 1) == b"\x06"
        started = time.monotonic()
        for x in range(100, 160):
            page.post(f"touch?x={x}&y=7&moved={x > 100:d}")
        seconds = time.monotonic() - started
        reports = [host.read(7)]
        while reports[-1] != b"159,007":
            reports.append(host.read(7))
    assert len(reports) <= 2 + seconds * 1200 / 2 / 70  # half of the line, at 70 bits each
