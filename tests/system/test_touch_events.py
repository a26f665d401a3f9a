"""An M Display's touch events: from the workbench, from Chromium, and from a tablet under QEMU."""
import re
import signal
import struct
import time
import zlib

import pytest

from harness import ACK, Daemon, TcpHost, binary_frames, frames, nak, wait_for
from marks import is_grey
from test_resume import SAMPLES, make_older
from test_status_screen import AMBER
from vm.scenes import bochs
from workbench import Page, Workbench

EXTENSIONS = {"EnableTouch": b"\x80", "DisableTouch": b"\x81",
              "TouchArea 1 0 0 9 9": b"\x82\1\0\0\0\0\x09\0\x09\0", "TextAlign Right": b"\x83\2",
              "EnableShaping": b"\x84", "DisableShaping": b"\x85"}


def events(*texts):
    return frames(*(f"Touch {text}" for text in texts))


def expect(host, *texts):
    assert host.read(len(events(*texts))) == events(*texts)


def read_event(host):
    frame = b""
    while not frame.endswith(b"\r"):
        frame += host.read(1)
    _, phase, *numbers = frame.decode().split()
    return phase, *map(int, numbers)


class Finger:
    def __init__(self, daemon):
        self.page = Workbench(daemon)

    def down(self, x, y):
        self.page.post(f"touch?x={x}&y={y}")

    def move(self, x, y):
        self.page.post(f"touch?x={x}&y={y}&moved=1")

    def up(self, x, y):
        self.page.post(f"touch?x={x}&y={y}&up=1")

    def tap(self, x, y):
        self.down(x, y)
        self.up(x, y)

    def area_at(self, host, x, y):
        self.tap(x, y)
        host.write(frames("Ping"))
        received = b""
        while not received.endswith(ACK):
            received += host.read(1)
        match = re.fullmatch(rb"\nTouch Down (%d %d ?(\d*))\r\nTouch Up \1\r" % (x, y) + ACK,
                             received)
        assert match, received
        return int(match[2]) if match[2] else None


@pytest.fixture
def panel(start, cleanup):
    """A daemon, its host and a finger."""
    def start_panel(*arguments):
        daemon = start("--web", "0", *arguments)
        return daemon, cleanup.enter_context(daemon.connect()), Finger(daemon)
    return start_panel


def test_only_a_host_that_asks_hears_of_touches(panel):
    daemon, host, finger = panel("--trace")
    host.run("TouchArea 7 100 50 40 40")
    finger.tap(120, 80)
    finger.down(120, 80)
    host.run("EnableTouch")
    finger.move(121, 80)
    finger.up(121, 80)

    finger.down(120, 80)
    finger.move(139, 89)
    expect(host, "Down 120 80 7", "Move 139 89 7")
    finger.move(140, 89)
    expect(host, "Move 140 89")
    finger.up(100, 50)
    finger.tap(799, 479)
    expect(host, "Up 100 50 7", "Down 799 479", "Up 799 479")
    assert "touch: Touch Down 120 80 7 -> done" in daemon.log

    for command in ["DisableTouch", "Reset"]:
        host.run("EnableTouch")
        finger.down(120, 80)
        expected = events("Down 120 80 7", "Up 120 80") + ACK
        assert host.exchange(frames(command), len(expected)) == expected
        finger.up(120, 80)
        finger.tap(120, 80)
    host.run("EnableTouch")
    assert finger.area_at(host, 120, 80) is None
    daemon.wait_until_idle()


def with_sum(body, binary):
    return body + struct.pack("<H", sum(body)) if binary else body + b" %04X" % sum(body + b" ")


@pytest.mark.parametrize("binary, checksum", [(False, True), (True, False), (True, True)])
def test_events_in_the_other_modes(panel, card, binary, checksum):
    (card / "init.txt").write_text("Protocol Binary\n" * binary + "EnableChecksum" * checksum)
    _, host, finger = panel()

    def wire(*bodies):
        return (binary_frames if binary else frames)(
            *(with_sum(body, binary) if checksum else body for body in bodies))
    ack = wire(b"\6\0\0" + b"\0\0" * checksum if binary else b"Ack 0000")
    set_up = ([b"\x82\x10" + struct.pack("<hhHH", 270, 0, 9, 99), b"\x80"] if binary else
              [b"TouchArea 16 270 0 9 99", b"EnableTouch"])
    assert host.exchange(wire(*set_up), 2 * len(ack)) == 2 * ack
    finger.down(272, 16)
    finger.move(3, 479)
    expected = (wire(b"\x80\0\x10\1\x10\0\x10", b"\x80\1\3\0\xDF\1") if binary else
                wire(b"Touch Down 272 16 16", b"Touch Move 3 479"))
    assert host.read(len(expected)) == expected
    (card / "init.txt").unlink()  # the Up is still in the old protocol, as the reply is
    expected = wire(b"\x80\2\3\0\xDF\1" if binary else b"Touch Up 3 479") + ack
    assert host.exchange(wire(b"\x2A" if binary else b"Reset"), len(expected)) == expected


def test_strict_knows_no_extension(replay, card, start):
    assert replay(frames(*EXTENSIONS)).replies == ACK * len(EXTENSIONS)
    result = replay(frames(*EXTENSIONS, "TouchArea 1"), "--strict")
    assert result.replies == nak(1) * 7 and "EnableTouch is an extension" in result.log
    info = Workbench(start("--strict", "--web", "0")).request("GET", "/api/info").body
    assert b"EnableLayer" in info and b"EnableTouch" not in info and b"TextAlign" not in info
    (card / "init.txt").write_text("Protocol Binary")
    wire = binary_frames(*EXTENSIONS.values())
    assert replay(wire).replies == binary_frames(b"\6\0\0") * len(EXTENSIONS)
    assert replay(wire, "--strict").replies == binary_frames(b"\x15\1\0") * len(EXTENSIONS)


def test_an_area_moves_hides_and_dies_with_its_layer(panel):
    daemon, host, finger = panel()
    host.run("EnableTouch", "CreateLayer 100 100 50 50 3", "CreateLayer 0 0 800 480 4", "Layer 3",
             "TouchArea 0 -10 40 30 99", "Layer 0", "TouchArea 255 0 0 400 400")
    for commands, hits in [
        ([], {(100, 140): 0, (119, 149): 0, (99, 140): 255, (120, 140): 255, (100, 139): 255,
              (100, 150): 255, (400, 0): None}),
        (["Layer 3", "Clear", "MoveLayer 500 -41"], {(100, 140): 255, (500, 0): 0, (500, 9): None}),
        (["DisableLayer 3", "DisableLayer 0"], {(500, 0): None, (0, 0): None}),
        (["EnableLayer 3", "EnableLayer 0", "TouchArea 1 10 0 9 99"], {(509, 0): 0, (510, 0): 1}),
        (["TouchArea 0 0 0 50 50"], {(510, 0): 0, (549, 0): 0}),
        (["TouchArea 0 0 0 0 0"], {(510, 0): 1, (549, 0): None}),
        (["DisableFlush", "DestroyLayer 3", "TouchArea 2 600 0 9 9", "DisableFlush"],
         {(510, 0): 1, (600, 0): None}),
        (["EnableFlush", "DisableFlush"], {(510, 0): None, (600, 0): 2}),
        (["EnableFlush", "CreateLayer 500 -41 50 50 3"], {(510, 0): None, (0, 0): 255}),
    ]:
        host.run(*commands)
        assert {place: finger.area_at(host, *place) for place in hits} == hits, commands
    host.run("Layer 3", "TouchArea 9 50 0 9 9", "DestroyLayer 3")
    assert {"name": "Touch areas", "value": "2"} in finger.page.update()["settings"]
    assert "cannot be touched" in daemon.log


def test_a_turned_screen_has_the_hosts_coordinates(panel, card):
    (card / "init.txt").write_text("Orientation 90")
    _, host, finger = panel()
    host.run("EnableTouch", "TouchArea 1 400 700 80 100")
    assert finger.area_at(host, 479, 799) == 1


def test_events_come_whole_among_replies_and_during_a_delay(panel):
    _, host, finger = panel("--pace", "--baud", 57600)
    host.run("EnableTouch")
    host.write(frames(*["Layer 9", "Ping"] * 100, "Delay 3600000"))
    for x in range(20):
        finger.tap(x, 100)
    taps = events(*(f"{phase} {x} 100" for x in range(20) for phase in ["Down", "Up"]))
    received = re.findall(rb"\n.*?\r", host.read(len(taps) + 200 * len(ACK)))
    assert b"".join(frame for frame in received if b"Touch" in frame) == taps
    assert b"".join(frame for frame in received if b"Touch" not in frame) == (nak(3) + ACK) * 100
    finger.down(1, 2)
    expect(host, "Down 1 2")


def test_a_host_that_reads_late_still_gets_its_up(panel):
    daemon, host, finger = panel()
    host.run("EnableTouch")
    finger.down(5, 5)
    for round_number in 1, 2:
        host.write(frames("Ping") * 25000)
        wait_for(lambda: finger.page.update()["counters"]["commands"] > 25000 * round_number, "it")
        finger.move(6, 6)
        finger.up(7, 7)
        finger.tap(8, 8)
    received = host.read_until_quiet()
    assert received.replace(ACK, b"") == events("Down 5 5", "Up 7 7")
    assert received.count(ACK) < 25000 and "does not read its replies" in daemon.log


@pytest.mark.parametrize("link, connect", [([], Daemon.connect), (["--listen", "0"], TcpHost)])
def test_an_up_waits_for_the_host_to_return(start, link, connect):
    daemon = start("--web", "0", *link)
    finger = Finger(daemon)
    with connect(daemon) as host:
        host.run("EnableTouch", "TouchArea 1 0 0 9 9")
        finger.down(5, 5)
        expect(host, "Down 5 5 1")
    wait_for(lambda: not finger.page.update()["hostConnected"], "the host to leave")
    finger.up(5, 5)
    finger.tap(6, 6)
    assert "no host is connected" in daemon.log
    with connect(daemon) as host:
        expect(host, "Up 5 5")
        host.run("Ping")


def test_a_new_press_or_a_lost_finger_ends_a_touch_without_a_click(panel):
    _, host, finger = panel()
    host.run("EnableTouch", "TouchArea 1 0 0 9 9")
    finger.down(1, 1)
    finger.down(2, 2)
    finger.page.post("touch?x=0&y=0&lost=1")
    expect(host, "Down 1 1 1", "Up 1 1", "Down 2 2 1", "Up 2 2")


KEPT = ["EnableTouch", "CreateLayer 100 100 50 50 3", "TouchArea 1 0 0 300 300", "Layer 3",
        "TouchArea 2 0 0 50 50", "TouchArea 3 0 0 9 9", "TextAlign Right", "EnableShaping",
        "DisableFlush", "MoveLayer 400 100"]


def expect_all_kept(daemon, host):
    finger = Finger(daemon)
    places = (100, 100), (120, 120), (420, 120), (5, 5)
    assert [finger.area_at(host, *place) for place in places] == [3, 2, None, 1]
    host.run("EnableFlush")
    assert [finger.area_at(host, *place) for place in places] == [1, 1, 2, 1]
    settings = {entry["name"]: entry["value"] for entry in finger.page.update()["settings"]}
    assert (settings["Text align"], settings["Shaping"]) == ("Right", "on")
    host.run("CreateLayer 400 100 50 50 3")  # as a host does that is starting after all
    assert finger.area_at(host, 420, 120) is None


@pytest.mark.parametrize("ending", [signal.SIGKILL, signal.SIGHUP])
def test_a_restart_keeps_the_extensions_and_lifts_the_finger_once(supervise, ending):
    service = supervise("--web", "0")
    with service.start().connect() as host:
        host.run(*KEPT)
        Finger(service.daemon).down(120, 130)
        expect(host, "Down 120 130 2")
        service.restart(ending)
        expect(host, "Up 120 130")
        host.run("Ping")
        expect_all_kept(service.restart(ending), host)


def test_state_of_format_6_opens_and_its_keys_wait_for_its_picture(panel, tmp_path):
    """The sample is from a daemon that was sent KEPT."""
    state = tmp_path / "resume/state"
    state.parent.mkdir()
    state.write_bytes(zlib.decompress((SAMPLES / "state-6/mdp070n.zlib").read_bytes()))
    make_older(state, 10 ** 9)
    daemon, host, finger = panel("--resume", state.parent)
    wait_for(lambda: finger.page.update()["hostConnected"], "the host")
    finger.tap(5, 5)
    [first] = wait_for(lambda: [shown] if (shown := daemon.snapshot()).any() else None, "a picture")
    assert is_grey(first).all()
    assert finger.page.update()["notice"]["cause"] == "This picture is old"
    host.run("Ping")  # and no touch came before its reply
    assert finger.page.update()["notice"] is None
    expect_all_kept(daemon, host)


@pytest.mark.parametrize("model, script, report", [
    ("msmf320240", 'ESC T 01\n"START"', b"009,009"),
    ("mdp043n", "EnableTouch\nTouchArea 7 0 0 99 99\nFillText 0 30 START", events("Down 9 9 7"))])
def test_the_first_touch_on_a_covered_screen_only_shows_it(panel, tmp_path, model, script, report):
    (tmp_path / "startup").write_text(script)
    daemon, host, finger = panel("--model", model, "--startup", tmp_path / "startup")
    wait_for(lambda: finger.page.update()["hostConnected"], "the host")
    covered = daemon.snapshot()
    finger.down(5, 5)
    finger.move(7, 7)
    finger.up(7, 7)
    wait_for(lambda: (daemon.snapshot() != covered).any(), "the script's picture")
    finger.down(9, 9)
    assert host.read_at_least(len(report)) == report


def test_a_touch_in_the_dark_names_no_key(panel):
    _, host, finger = panel()
    host.run("EnableTouch", "TouchArea 7 0 0 200 100", "Backlight 0")
    finger.down(5, 5)
    expect(host, "Down 5 5")
    host.run("Backlight 1")
    finger.up(5, 5)
    expect(host, "Up 5 5")
    assert finger.area_at(host, 5, 5) == 7


def test_a_misung_host_gets_its_touches_in_the_dark(panel):
    _, host, finger = panel("--model", "msmf320240")
    assert host.exchange(b"\x1bT\x01\x1bL\x02\x1bA\x03", 1) == b"\x06"
    finger.down(5, 5)
    assert host.read(7) == b"005,005"


@pytest.mark.slow
def test_the_pointer_in_chromium(panel, browser):
    daemon, host, _ = panel()
    page = Page(browser, daemon)
    page.find("#zoom").send_keys("100%")

    def next_event():
        """Other than a Move, and without its place."""
        phase, _, _, *area = read_event(host)
        return next_event() if phase == "Move" else " ".join([phase, *map(str, area)])

    page.point(50, 50, "click")
    assert page.value("#command") != "" and not page.find("#click-mode").is_displayed()
    typed = page.value("#command")
    host.run("EnableTouch", "TouchArea 1 0 0 100 100")
    wait_for(page.find("#click-mode").is_displayed, "touch to be on")

    page.point(50, 50, "pointer_down")
    time.sleep(4)  # longer than the daemon waits for a silent page
    page.point(60, 50, "pointer_up")
    assert [next_event(), next_event()] == ["Down 1", "Up 1"]
    page.point(50, 50, "pointer_down")
    page.point(50, -30, "pointer_up")
    assert [next_event(), next_event()] == ["Down 1", "Up"]
    assert page.value("#command") == typed and page.errors() == []

    page.point(50, 50, "pointer_down")
    assert next_event() == "Down 1"
    page.browser.get("about:blank")
    assert next_event() == "Up"


@pytest.mark.slow
def test_a_tablets_touch_is_the_right_area_on_a_turned_and_scaled_panel(boot):
    guest = boot([bochs(800, 600), "virtio-tablet-pci"], "bochs evdev virtio_input")
    guest.start("--model mdp043n --rotate 90 --scale fit")
    guest.wait_for_log("taking touches")
    keys = {1: (0, 0, "FF0000"), 2: (240, 0, "00FF00"), 3: (0, 136, "0000FF")}
    for number, (x, y, color) in keys.items():
        guest.uart.run(f"CreateLayer {x} {y} 240 136 {number}", f"Layer {number}", f"Color {color}",
                       "FillRectangle 20 20 100 60", f"TouchArea {number} 20 20 100 60")

    def point(x, y, down=None):
        guest.point((x + 0.5) / 800, (y + 0.5) / 600, down)

    def middle_on_the_panel(color):
        rows, columns = (guest.screendump() == list(bytes.fromhex(color))).all(axis=2).nonzero()
        return len(rows) > 0 and (int(columns.mean()), int(rows.mean()))

    wait_for(lambda: middle_on_the_panel("0000FF"), "the keys")
    guest.uart.run("EnableTouch")
    for number, (x, y, color) in keys.items():
        place = middle_on_the_panel(color)
        assert abs(place[1] - (x + 70) * 1.25) <= 1  # the host's x runs down the panel
        point(*place, True)
        point(*place, False)
        for expected in "Down", "Up":
            phase, at_x, at_y, area = read_event(guest.uart)
            assert (phase, area) == (expected, number)
            assert abs(at_x - x - 70) <= 1 and abs(at_y - y - 50) <= 1

    point(10, 300, True)  # beside the picture
    point(*place, None)
    point(*place, False)
    for end in [lambda: point(10, 300, False), lambda: guest.sh("rmmod virtio_input")]:
        point(*place, True)
        _, *pressed = read_event(guest.uart)
        end()
        assert read_event(guest.uart) == ("Up", *pressed[:2]) and pressed[2] == 3
    guest.uart.run("Ping")


@pytest.mark.slow
def test_a_key_under_a_strip_is_not_pressed_and_the_strip_moves_away(boot):
    guest = boot([bochs(), "virtio-tablet-pci"], "bochs evdev virtio_input")
    (guest.share / "startup").write_text("?\nEnableTouch\nTouchArea 7 0 0 800 480")
    guest.start("--startup /share/startup")
    guest.wait_for_log("taking touches")
    assert guest.uart.ask("EnableLayer 2") == nak(3)  # so the strip stays

    def tap_and_expect_strip(rows):
        guest.point(0.5, 0.95, True)
        guest.point(0.5, 0.95, False)
        wait_for(lambda: (guest.screendump()[rows] == AMBER).all(axis=2).any(), "the strip")

    wait_for(lambda: (guest.screendump()[400:] == AMBER).all(axis=2).any(), "the strip")
    tap_and_expect_strip(slice(0, 5))
    guest.uart.run("Ping")
    tap_and_expect_strip(slice(0, 5))
    assert [read_event(guest.uart)[::3] for _ in range(2)] == [("Down", 7), ("Up", 7)]
