"""--silence: a host that has died does not leave its values looking live."""
import numpy as np
import pytest

from harness import frames, run, wait_for
from lcd import fe
from marks import is_grey
from memory_panel import Panel
from mono import esc
from test_status_screen import await_notice, has_notice, rule_row
from workbench import Workbench

LAMP = frames("Color 00FF00", "FillCircle 99 99 50")


@pytest.mark.parametrize("model, size, drawing, sign_of_life", [
    ("mdp070n", (800, 480), LAMP, frames("Ping")),
    ("mdp043n", (1024, 600), LAMP, frames("Ping")),
    ("mm21ce", (800, 480), b"NORMAL", esc("C", 1, 0, 0)),
    ("hd44780-16x2", (800, 480), b"NORMAL", fe(0x80))])
def test_the_panel_and_the_page_grey_the_picture_until_the_next_command(start, model, size, drawing,
                                                                        sign_of_life):
    panel = Panel(*size)
    daemon = start(*panel.arguments, "--model", model, "--silence", "1", "--web", "0",
                   "--status-screen", "no", env=panel.environment)
    page = Workbench(daemon)
    with daemon.connect() as host:
        host.write(drawing)
        shown = await_notice(panel, daemon)
        grey = shown[:rule_row(shown)]
        assert np.ptp(grey, axis=2).max() == 0 and len(np.unique(grey)) > 1
        update = page.update()
        assert "no command for over 1 s" in update["notice"]["cause"]
        assert is_grey(np.frombuffer(update["pixels"], np.uint8).reshape(1, -1, 4)[..., :3]).all()
        assert is_grey(daemon.snapshot()).all()

        def is_back():
            host.write(sign_of_life)
            picture = panel.picture()
            return not has_notice(panel) and np.ptp(picture, axis=2).any()
        wait_for(is_back, "the colours")
    assert "no command for over 1 s" in daemon.log and "sends commands again" in daemon.log


def test_garbage_is_no_sign_of_life(start):
    daemon = start("--silence", "1")
    with daemon.connect() as host:
        host.write(LAMP)

        def is_greyed():
            host.write(b"\x93\xF0\x1C\r")
            return is_grey(daemon.snapshot()).all()
        wait_for(is_greyed, "the grey")


def test_a_restart_does_not_bring_the_colours_back(start, tmp_path):
    daemon = start("--resume", tmp_path / "resume")
    with daemon.connect() as host:
        host.write(LAMP)
        host.read(20)
        daemon.wait_until_idle(2.1)
        assert not is_grey(daemon.snapshot()).all()  # it is off by default
        daemon.process.kill()
        daemon.process.wait()
    assert is_grey(start("--resume", tmp_path / "resume", "--silence", "2").snapshot()).all()


def test_a_recording_is_never_silent(replay):
    assert not is_grey(replay(LAMP + frames("Delay 1100"), "--silence", "1").picture).all()


@pytest.mark.parametrize("value", ["-1", "1.5", "soon", "86401"])
def test_a_bad_value_is_named(value):
    result = run("--pty", "/nowhere", "--silence", value)
    assert result.returncode == 2 and b"expected whole seconds" in result.stderr
