"""The panel says why it is black. test_vm_status.py has that through KMS."""
import tempfile
import time

import numpy as np
import pytest
from PIL import Image, ImageFont

from harness import ACK, SANS, Port, binary_frames, frames, wait_for
from memory_panel import Panel
from mono import esc
from serial_line import UART, Cable, as_the_kernel_marks, overhear, readings

BACKGROUND, AMBER = (0x10, 0x1C, 0x30), (0xFF, 0xC0, 0x30)
BINARY = binary_frames(b"\x27")


def rule_row(picture):
    """Where the notice starts, or None."""
    rows = np.flatnonzero((picture == AMBER).all(axis=(1, 2)))
    return rows[0] if rows.size and (picture[-1] == BACKGROUND).all() else None


def has_notice(panel):
    return (panel.picture() == BACKGROUND).all(axis=2).any()


def await_notice(panel, daemon, turns=0):
    wait_for(lambda: rule_row(np.rot90(panel.picture(), turns)) is not None, "the status screen")
    daemon.wait_until_idle(0.05)
    return np.rot90(panel.picture(), turns)


@pytest.fixture
def show(start):
    def start_on_panel(*arguments, size=(800, 480), env=None, **options):
        panel = Panel(*size)
        return panel, start(*panel.arguments, *arguments, env={**panel.environment, **(env or {})},
                            **options)
    return start_on_panel


def test_it_comes_with_the_cure_and_goes_with_the_first_command(show, cleanup):
    short = cleanup.enter_context(tempfile.TemporaryDirectory(dir="/tmp"))
    # A path that takes two lines would shrink the text.
    panel, daemon = show("--card", short, "--pty", f"{short}/tty")
    with Port(f"{short}/tty") as host:
        host.write(BINARY)
        picture = await_notice(panel, daemon)
        assert rule_row(picture) == 0 and not daemon.snapshot().any()
        font = ImageFont.truetype(str(SANS), 30, layout_engine=ImageFont.Layout.BASIC)
        left, top, right, bottom = font.getmask("Protocol Binary").getbbox()
        ys, xs = np.nonzero((picture[10:, :, 0] > 140) & (picture[10:, :, 2] < 70))
        assert abs(np.ptp(xs) - (right - left)) <= 6 and abs(np.ptp(ys) - (bottom - top)) <= 2
        host.run("FillRectangle 0 0 400 480")
        wait_for(lambda: np.array_equal(panel.picture(), daemon.snapshot()), "the host's picture")
        host.write(BINARY * 50)
        daemon.wait_until_idle(1.2)
        assert not has_notice(panel)


@pytest.mark.parametrize("size, rotation", [((800, 480), 0), ((480, 800), 90)])
def test_over_a_boot_image_it_is_a_strip(show, card, size, rotation):
    Image.new("RGB", (800, 480), "blue").save(card / "boot.png")
    (card / "init.txt").write_text("BootImage boot.png")
    panel, daemon = show("--rotate", rotation, size=size)
    with daemon.connect() as host:
        host.write(BINARY)
        picture = await_notice(panel, daemon, rotation // 90)
        assert 288 <= rule_row(picture) < 420 and (picture[:rule_row(picture)] == (0, 0, 255)).all()
        host.run("Ping")
        wait_for(lambda: (panel.picture() == (0, 0, 255)).all(), "the whole boot image")


@pytest.mark.parametrize("size", [(320, 240), (1920, 1080)])
def test_a_long_notice_fits_any_panel(show, tmp_path, size):
    long_card = tmp_path / ("카드" + "W" * 90)
    long_card.mkdir()
    (long_card / "init.txt").write_text("Protocl Binary")
    panel, daemon = show("--card", long_card, size=size)
    with daemon.connect() as host:
        host.write(binary_frames(b"\x27\x27\0"))
        picture = await_notice(panel, daemon)[size[1] // 40:]
    assert (picture[-2:] == BACKGROUND).all() and (picture[:, -4:] == BACKGROUND).all()


def test_the_option_turns_it_off_and_leaves_the_log(show):
    panel, daemon = show("--status-screen", "no")
    with daemon.connect() as host:
        host.write(BINARY)
        daemon.wait_for_log("Protocol Binary")
    daemon.wait_until_idle()
    assert not panel.picture().any()


@pytest.mark.parametrize("first, returns", [(BINARY, True), (frames("Ping"), False)])
def test_after_a_restart_it_comes_only_if_the_host_was_never_understood(show, tmp_path, first,
                                                                        returns):
    _, daemon = show("--resume", tmp_path / "resume")
    with daemon.connect() as host:
        host.exchange(first, 0 if returns else len(ACK))
        daemon.wait_until_idle(0.05)
    daemon.stop()
    panel, daemon = show("--resume", tmp_path / "resume")
    with daemon.connect() as host:
        host.write(BINARY)
        daemon.wait_for_log("Protocol Binary")
    daemon.wait_until_idle()
    assert "resumed from" in daemon.log and has_notice(panel) == returns


@pytest.mark.slow
def test_a_missing_port_is_shown_until_it_comes(show, tmp_path):
    panel, daemon = show(serial=tmp_path / "uart")
    assert not has_notice(panel)
    await_notice(panel, daemon)
    with Cable(tmp_path / "uart"):
        wait_for(lambda: not panel.picture().any(), "a black screen")


@pytest.mark.slow
@pytest.mark.parametrize("model, baud, healthy", [
    ("msmf320240", 57600, esc("D", 1)), ("hd44780-20x4", 9600, b"Now the line is set right")])
def test_garbage_on_a_mono_display_gets_a_strip_until_the_line_is_right(show, tmp_path, model, baud,
                                                                        healthy):
    both = {**UART, "LD_PRELOAD": f"{UART['LD_PRELOAD']} {Panel().environment['LD_PRELOAD']}"}
    with Cable(tmp_path / "uart") as cable:
        panel, daemon = show("--model", model, serial=cable.path, env=both)
        started = time.monotonic()
        cable.write(as_the_kernel_marks(overhear(readings("plain"), (115200, "none"),
                                                 (baud, "none"))))
        assert rule_row(await_notice(panel, daemon)) >= 288
        assert time.monotonic() - started >= 4  # a boot loader's noise may pass
        cable.write(healthy)
        wait_for(lambda: not has_notice(panel), "the strip to go")


@pytest.mark.slow
def test_silence_is_shown_after_30_seconds_but_not_over_the_demo_or_a_heard_host(show, tmp_path):
    started = time.monotonic()
    others = [show("--pty", tmp_path / name, "--model", model, *more) for name, model, *more in [
        ("demo", "mdp070n", "--demo"), ("heard", "hd44780-16x2")]]
    (tmp_path / "heard").write_bytes(b"Hi")
    panel, daemon = show()
    await_notice(panel, daemon)
    assert time.monotonic() - started >= 30 and "Nothing has come from the host" in daemon.log
    assert not any("come from the host" in other.log or rule_row(its_panel.picture()) is not None
                   for its_panel, other in others)
