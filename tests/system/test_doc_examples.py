"""Every code block of the manual, and of the examples' heading comments, pasted into a shell.

A block is named by its file and by some words that no other block there has. A new one needs either
a test under @example, which pastes it and checks the result, or a row in NOT_RUN.
"""
import re
import shlex
import shutil

import numpy as np
import pytest
from fontTools.ttLib import TTFont

from documents import code_blocks
from harness import ACK, BUILD, SANITIZED, SOURCE, frames, load, rgb, wait_for
from mono import Sheet, enlarged, same, serif
from terminal import CTRL_C, CTRL_D, two_terminals
from vm.debian import sh

BLOCKS = list(code_blocks(SOURCE))


# The reasons not to run a block. Each says whether it still holds.
def needs_hardware(block):
    return re.search(r"/dev/(serial|tty[A-Z])|usbasp", block)


def needs_root(block):
    return re.search(r"^sudo ", block, re.M)


def runs_the_tests(block):
    return all(re.match(r"\./dev (test|fuzz|bench)\b", line) for line in block.splitlines())


def is_run_by_test_cross(block):
    return re.fullmatch(r"\./dev deb --arch (arm64|armhf)\n", block)


def is_run_by_test_image(block):
    return block == "./dev image\n"


def is_not_shell(block):
    return not re.search(r"^(mdisplayd|mdisplayctl|curl|printf|cc|sudo|\./\S+) ", block, re.M)


NOT_RUN = [
    ("README.md", "./dev test", runs_the_tests),
    ("README.md", "./dev image", is_run_by_test_image),
    ("docs/guides/development.md", "meson install", needs_root),
    ("docs/guides/development.md", "systemd-sysusers", needs_root),
    ("docs/guides/development.md", "--serial", needs_hardware),
    ("docs/reference/architecture.md", "display_apply", is_not_shell),
    ("docs/reference/check.md", "sudo", needs_root),
    ("docs/reference/check.md", "Usable pictures", is_not_shell),
    ("docs/guides/hosts.md", "int main", is_not_shell),
    ("docs/reference/library.md", "MD_SetReconnect", is_not_shell),
    ("docs/guides/late-boot.md", "--learn", needs_root),
    ("docs/guides/late-boot.md", "[Unit]", is_not_shell),
    ("docs/guides/lcd-bus.md", "-c arduino", needs_hardware),
    ("docs/guides/lcd-bus.md", "-c usbasp", needs_hardware),
    ("docs/reference/m-display.md", "Ack 0000", is_not_shell),
    ("docs/reference/m-display.md", "10 02  06", is_not_shell),
    ("docs/reference/network.md", "allow =", is_not_shell),
    ("docs/guides/raspberry-pi.md", "apt install", needs_root),
    ("docs/guides/raspberry-pi.md", "mount", needs_root),
    ("docs/guides/raspberry-pi.md", "boot-folder", needs_root),
    ("docs/guides/raspberry-pi.md", "./dev deb", is_run_by_test_cross),
    ("docs/reference/startup.md", "--serial", needs_hardware),
    ("docs/reference/startup.md", "# The background", is_not_shell),
    ("docs/reference/status.md", "--detect", needs_root),
    ("docs/reference/testing.md", "./dev fuzz", runs_the_tests),
    ("docs/reference/texts.md", "unconfirmed", is_not_shell),
    ("docs/reference/workbench.md", "[Service]", is_not_shell),
]
TESTED = []


def find(page, words):
    found = [text for name, text in BLOCKS if name == page and words in text]
    assert len(found) == 1, f"{len(found)} blocks of {page} have {words!r}"
    return found[0]


def example(page, words):
    """Gives the test this block as `block`."""
    TESTED.append((page, words))
    return pytest.mark.parametrize("block", [(page, words)], indirect=True, ids=[page])


@pytest.fixture
def terminals(tmp_path):
    with two_terminals(tmp_path) as both:
        yield both


@pytest.fixture
def terminal(terminals):
    return terminals[0]


@pytest.fixture
def other(terminals):
    """A second terminal, for while an example occupies the first."""
    return terminals[1]


@pytest.fixture
def block(request, terminal, other):
    """The one that heads an example gets a copy of its folder."""
    page, words = request.param
    if page.startswith("examples/"):
        shutil.copytree((SOURCE / page).parent, terminal.folder, dirs_exist_ok=True)
    text = find(page, words)
    yield text
    assert text in "".join(terminal.pasted + other.pasted), "the test did not paste its block"


def test_every_block_is_tested_or_has_a_reason():
    named = [(page, find(page, words)) for page, words, *_ in TESTED + NOT_RUN]
    left = [f"{page}:\n{text}" for page, text in BLOCKS if (page, text) not in named]
    assert not left, "these need an @example or a row in NOT_RUN:\n" + "\n".join(left)


def test_the_reasons_still_hold():
    assert [(page, words) for page, words, holds in NOT_RUN if not holds(find(page, words))] == []


def take(path):
    """Removes the picture, so that the next paste must make its own."""
    picture = load(path)
    path.unlink()
    return picture


def live_picture(terminal, port=8080):
    terminal.paste(f"curl -sSf -o /tmp/live.png http://127.0.0.1:{port}/screen.png")
    return take(terminal.tmp / "live.png")


def marks(picture):
    """What differs from the bottom right corner."""
    return (picture != picture[-1, -1]).any(axis=2)


def assert_disc(picture, x, y, radius, colour):
    down, across = np.indices(picture.shape[:2]) + 0.5
    distance = np.hypot(across - x, down - y)
    assert rgb(picture, x, y) == colour and (picture[distance < radius - 1] == picture[y, x]).all()
    assert not picture[(distance > radius + 1) & (distance < radius + 20)].any()


@example("docs/guides/development.md", "--pty")
def test_a_circle_through_a_pty(terminal, block):
    for _ in range(2):
        terminal.paste(block)
        assert_disc(take(terminal.folder / "screen.png"), 400, 240, 100, "FFC300")


@example("docs/reference/hd44780.md", "--pty")
def test_two_rows_through_a_pty(terminal, block, replay):
    expected = replay(b"Hello\xfe\xc0world", "--model", "hd44780-20x4").picture
    assert marks(expected)[:9].any() and marks(expected)[9:18].any()
    for _ in range(2):
        terminal.paste(block)
        assert np.array_equal(take(terminal.folder / "lcd.png"), expected)


@example("docs/reference/network.md", "--listen")
def test_a_circle_over_tcp(terminal, block):
    for _ in range(2):
        terminal.paste(block)
        assert_disc(take(terminal.folder / "screen.png"), 400, 240, 100, "FFFFFF")


@example("docs/reference/misung.md", "Hello")
def test_a_text_in_a_cell(terminal, block):
    terminal.paste(block)
    same(marks(load(terminal.folder / "lcd.png")), Sheet(320, 240).with_((16, 48, serif("Hello"))))


@example("docs/reference/startup.md", "preview.png")
def test_the_preview_of_a_start_up_script(terminal, block):
    (terminal.folder / "card").mkdir()
    (terminal.folder / "startup.txt").write_text("FillCircle 100 100 50\n")
    terminal.paste(block)
    assert_disc(load(terminal.folder / "preview.png"), 100, 100, 50, "FFFFFF")


@example("docs/reference/startup.md", "--replay")
def test_learning_from_a_recording(terminal, block):
    (terminal.folder / "card").mkdir()
    (terminal.folder / "power-on.bin").write_bytes(frames("FillText 40 200 Pressure"))
    for _ in range(2):
        terminal.paste(block)
    for name in "startup.txt", "startup.txt.old":
        assert '\n? FillText 40 200 "Pressure"\n' in (terminal.folder / name).read_text()


@example("docs/reference/status.md", "--replay")
def test_the_cure_for_a_recording(terminal, block):
    assert "Protocol Binary" in terminal.paste(block)


@example("docs/reference/check.md", "--strict")
def test_checking_the_example_card(terminal, block):
    shutil.copytree(SOURCE / "examples", terminal.folder / "examples")
    report = terminal.paste(block)
    assert find("docs/reference/check.md", "Usable pictures") in report


@example("docs/reference/workbench.md", "--web 8080")
def test_starting_the_workbench(terminal, block):
    terminal.paste(block)
    wait_for((terminal.tmp / "display").is_symlink, "the daemon to be ready")
    assert "<title>" in terminal.paste("curl -sSf http://127.0.0.1:8080/")


@example("docs/reference/workbench.md", "curl")
def test_a_command_over_http(terminal, block):
    terminal.paste(find("docs/reference/workbench.md", "--web 8080"))
    assert "Ack 0000" in terminal.paste(block)
    assert_disc(live_picture(terminal), 400, 240, 80, "FFFFFF")


@example("docs/reference/workbench.md", "--replay")
def test_replaying_a_recording(terminal, block):
    terminal.paste(block)
    assert (terminal.folder / "replies.bin").read_bytes() == ACK * 2
    assert_disc(load(terminal.folder / "screen.png"), 400, 240, 100, "FFC300")


@example("examples/log_reading.py", "--pty")
def test_logging_a_reading(terminal, other, block):
    terminal.start(block)
    terminal.wait_for(",23.5,\n")
    other.paste("mdisplayctl -p /tmp/display send Clear")
    terminal.wait_for(",,no text there\n")
    terminal.finish(CTRL_C)


@example("examples/misung/msmf320240.py", "--pty")
def test_the_touch_panel(terminal, other, block):
    def shows_sixty(picture):
        return np.array_equal(marks(picture)[64:96, 128:160], enlarged(serif("60"), 2, 2))
    for _ in range(2):
        terminal.start(block)
        terminal.wait_for("listening on")
        wait_for(lambda: shows_sixty(live_picture(other)), "the set point")
        terminal.finish(CTRL_C)
        assert shows_sixty(take(terminal.tmp / "screen.png"))


@example("examples/dashboard/host.py", "--pty")
def test_the_dashboard(terminal, other, block):
    def shows_the_gauge(picture):
        return picture[245, 70, 1] > 200  # green, where the background has only a dark track
    for _ in range(2):
        terminal.start(block)
        terminal.wait_for("listening on")
        wait_for(lambda: shows_the_gauge(live_picture(other)), "the gauge")
        terminal.finish(CTRL_C)
        assert shows_the_gauge(take(terminal.tmp / "screen.png"))


@example("examples/dashboard/background.txt", "--script")
def test_rebuilding_the_background(terminal, block):
    shipped = take(terminal.folder / "card/back.png")
    terminal.paste(block)
    assert np.abs(load(terminal.folder / "card/back.png") - shipped).mean() < 0.1


@example("examples/hd44780/battery.txt", "--script")
def test_the_charger(terminal, block):
    terminal.paste(block)
    assert np.array_equal(load(terminal.folder / "lcd.png"),
                          load(SOURCE / "docs/images/hd44780.png")[::5, ::5])


@example("examples/misung/mm21ce.txt", "--script")
def test_the_tank(terminal, block):
    terminal.paste(block)
    assert np.array_equal(load(terminal.folder / "tank.png"),
                          load(SOURCE / "docs/images/mm21ce.png")[::2, ::2])


def start_dev_run(terminal):
    terminal.paste(f"cd {shlex.quote(str(SOURCE))}")
    terminal.start(find("README.md", "./dev run"))
    terminal.wait_for("listening on")


@pytest.mark.slow
@example("README.md", "./dev run")
def test_dev_run_keeps_uploads_on_a_card_of_its_own(terminal, other, block):
    start_dev_run(terminal)
    wait_for(lambda: live_picture(other).any(), "the demo")
    other.paste("curl -sSf -X PUT --data-binary 'FillCircle 100 100 50' "
                "'http://127.0.0.1:8080/api/file?name=labels.txt'")
    terminal.finish(CTRL_C)
    assert (terminal.tmp / "build/card/back.png").exists()

    start_dev_run(terminal)
    other.paste("mdisplayctl --port /tmp/build/tty send RunScript labels.txt")
    terminal.finish(CTRL_C)
    assert_disc(load(terminal.tmp / "build/screen.png"), 100, 100, 50, "FFFFFF")


@pytest.fixture
def beside_dev_run(terminal, other):
    """Where docs/guides/hosts.md begins, with nothing on PATH that the page does not put there."""
    start_dev_run(other)
    terminal.paste(f"PATH=/usr/bin:/bin; cd {shlex.quote(str(SOURCE))}")
    terminal.paste(find("docs/guides/hosts.md", "export"))
    terminal.paste("cd")


@pytest.mark.slow
@example("docs/guides/hosts.md", "export")
@pytest.mark.usefixtures("beside_dev_run")
def test_the_tools_are_found_after_dev_run(terminal, block):
    assert terminal.paste("command -v mdisplayd") == f"{BUILD}/daemon/mdisplayd\n"
    assert f"-L{BUILD}/client" in terminal.paste("pkg-config --libs mdisplay")


@pytest.mark.slow
@example("docs/guides/hosts.md", "mdisplayctl ping")
@pytest.mark.usefixtures("beside_dev_run")
def test_mdisplayctl(terminal, block):
    terminal.start(block)
    terminal.wait_for("> ")
    terminal.type("FillCircle 700 100 30\n")
    terminal.wait_for("Ack")
    terminal.wait_for("> ")
    terminal.finish(CTRL_D)
    picture = live_picture(terminal)
    assert picture[55:80, 150:185].max() == 255  # the second word
    assert_disc(picture, 400, 240, 100, "FFC300")
    assert_disc(picture, 700, 100, 30, "FFC300")


@example("docs/guides/hosts.md", "subset-font")
def test_a_subset_of_a_font(terminal, block):
    terminal.paste(block)
    kept = set(map(chr, TTFont(terminal.folder / "small.ttf").getBestCmap()))
    assert kept >= set("온도 0123456789.") and len(kept) < 20


@pytest.mark.slow
@example("docs/guides/hosts.md", "cc host.c")
@pytest.mark.usefixtures("beside_dev_run")
def test_the_c_host_outlives_its_display(terminal, other, block):
    (terminal.folder / "host.c").write_text(find("docs/guides/hosts.md", "int main"))
    terminal.paste(f"({block}) &")
    for count in 1, 2:
        terminal.paste("mdisplayctl --web 8080 -t 60000 tap Press")
        terminal.paste(f"mdisplayctl --web 8080 -t 60000 wait-text 'Pressed {count} times'")
        other.finish(CTRL_C)
        start_dev_run(other)


@pytest.mark.slow
@example("docs/guides/hosts.md", "test.sh")
@pytest.mark.usefixtures("beside_dev_run")
def test_the_panels_own_test(terminal, block):
    assert len((SOURCE / "examples/panel/test.sh").read_text().splitlines()) < 30
    terminal.paste(f"cd {shlex.quote(str(SOURCE))}")
    assert "The panel works." in terminal.paste(block)


def run_fragment(terminal, block, *ports):
    """Runs a block of C as the body of a program, and returns what that prints."""
    terminal.pasted.append(block)
    (terminal.folder / "part.c").write_text(f"""#include <mdisplay.h>
        int main(int argc, char *argv[]) {{
            if (argc == 2) MD_OpenDevice(argv[1], 115200, com8N1);
            {block} }}""")
    sh("cc", *["-fsanitize=address,undefined"] * SANITIZED, "-I", SOURCE / "client", "part.c", "-L",
       BUILD / "client", "-lmdisplay", cwd=terminal.folder)
    return sh(terminal.folder / "a.out", *ports)


@example("docs/reference/library.md", "MD_BeginBatch")
def test_a_batch(terminal, block, start):
    daemon = start()
    assert run_fragment(terminal, block, daemon.link) == (
        "command 1: a file is missing or unreadable\n")
    assert_disc(daemon.snapshot(), 400, 240, 100, "FFC300")


@example("docs/reference/library.md", "MD_InitDisplay")
def test_two_displays(terminal, block, start, replay):
    left, right = start(), start("--listen", "0")
    run_fragment(terminal, block, left.link, f"tcp:127.0.0.1:{right.tcp_port}")
    for daemon, text in (left, "Left"), (right, "Right"):
        assert np.array_equal(daemon.snapshot(), replay(frames(f"FillText 40 80 {text}")).picture)


@pytest.mark.slow
@example("examples/clock/clock.c", "cc clock.c")
@pytest.mark.usefixtures("beside_dev_run")
def test_the_clock(terminal, block):
    terminal.paste(f"({block}) &")
    wait_for(lambda: rgb(live_picture(terminal), 400, 240) == "FF0000", "the second hand's hub")
