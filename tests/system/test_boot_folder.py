"""--boot-folder: the files that an owner edits on a PC."""
import re
import subprocess

import pytest

from boot_folder import as_the_unit, make_boot_folder
from harness import BUILD, MDISPLAYD, PATIENCE, frames, load, rgb, run


@pytest.fixture
def folder(tmp_path):
    return make_boot_folder(tmp_path, "model = mdp043n\r\n")


def play(folder, *arguments, wire=frames("Ping")):
    """Returns the picture and the log."""
    result = run(*as_the_unit(folder), "--replay", "-", "--snapshot", folder.parent / "a.png",
                 *arguments, input=wire)
    assert result.returncode == 0, result.stderr
    return load(folder.parent / "a.png"), result.stderr.decode()


def test_its_file_takes_the_place_of_the_other_if_the_folder_exists(folder):
    picture, log = play(folder)
    assert picture.shape[1] == 480 and log == ""
    picture, log = play(folder.with_name("absent"))
    assert picture.shape[1] == 640 and "Ping -> Ack" in log


def test_the_card_and_the_latest_start_up_script_are_its_own(folder):
    (folder / "card").mkdir()
    (folder / "card/red.txt").write_text("Color FF0000")
    (folder / "startup.txt").write_text("RunScript red.txt\nFillRectangle 0 0 9 9")
    assert rgb(play(folder)[0], 0, 0) == "FF0000"
    (folder.parent / "outbox/startup.txt").write_text("Color 00FF00\nFillRectangle 0 0 9 9")
    assert rgb(play(folder)[0], 0, 0) == "00FF00"


def test_relative_paths_count_from_it(folder):
    (folder / "mdisplayd.conf").write_text("card = old card\nstartup = 'mine.txt'")
    (folder / "old card").mkdir()
    (folder / "old card/blue.txt").write_text("Color 0000FF")
    (folder / "mine.txt").write_text("RunScript blue.txt\nFillRectangle 0 0 9 9")
    (folder / "startup.txt").write_text("")
    assert rgb(play(folder)[0], 0, 0) == "0000FF"


def test_learning_writes_to_the_state_folder_alone(folder):
    (folder / "mdisplayd.conf").write_text("startup = mine.txt")
    play(folder, "--learn", wire=frames("FillRectangle 0 0 9 9"))
    assert "? FillRectangle" in (folder.parent / "outbox/startup.txt").read_text()
    assert [path.name for path in folder.iterdir()] == ["mdisplayd.conf"]


def test_the_state_folder_is_the_outbox_whatever_the_file_says(folder):
    (folder / "mdisplayd.conf").write_text("model = msmf320240\nstate = /absent/state")
    report = run("--boot-folder", folder, "--check", "--output", "none").stdout.decode()
    assert "mdisplayd.conf:2: the line is ignored" in report and "/absent" not in report
    assert "/run/mdisplayd-outbox/startup.txt" in run(
        "--boot-folder", folder, "--replay", "/dev/null", "--learn").stderr.decode()


def test_notepads_copy_is_named(folder):
    (folder / "mdisplayd.conf.txt").write_text("model = mm21ce")
    picture, log = play(folder)
    assert picture.shape[1] == 480 and "mdisplayd.conf.txt is not read" in log
    for name, cause in [("mdisplayd.conf", "was saved as mdisplayd.conf.txt"),
                        ("mdisplayd.conf.txt", "mdisplayd.conf is missing")]:
        (folder / name).unlink()
        result = run(*as_the_unit(folder))
        assert result.returncode == 2 and cause in result.stderr.decode()


def test_check_knows_the_services_folder(folder, tmp_path):
    unit = (BUILD / "systemd/mdisplayd.service").read_text()
    (tmp_path / "unit").write_text(re.sub(
        r"ExecStart=.*", f"ExecStart=mdisplayd --config {tmp_path}/etc.conf --boot-folder {folder}",
        unit))
    (tmp_path / "systemctl").write_text(f"#!/bin/sh\ncat {tmp_path}/unit")
    (tmp_path / "systemctl").chmod(0o755)

    def check(*arguments):
        return subprocess.run([MDISPLAYD, "--check", *arguments], capture_output=True, text=True,
                              timeout=PATIENCE, env={"PATH": f"{tmp_path}:/usr/bin:/bin"}).stdout
    report = check("--boot-folder", folder)
    assert "against the sandbox" in report and "does not read" not in report
    assert run("--version").stdout.decode() in report
    assert "the service does not read this file" in check("--config", tmp_path / "etc.conf")
