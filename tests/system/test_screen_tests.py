"""mdisplayctl wait-text, tap and compare, against the daemon while a host holds its port."""
import http.server
import os
import socket
import subprocess
import threading
import time
import unicodedata
import zlib

import numpy as np
import pytest
from PIL import Image

from harness import BUILD, PATIENCE, TcpHost, load, wait_for
from mono import esc
from png_files import chunk, png_start
from workbench import Workbench

SMALL = "--size", "200x120"
NOW = "-t", 1  # one look
KEY = "FontSize 20", "FillText 40 60 Start"


def begin(web, *arguments, **environment):
    inherited = {name: value for name, value in os.environ.items() if "MDISPLAY_WEB" not in name}
    return subprocess.Popen(
        [BUILD / "client/mdisplayctl", "-t", str(int(PATIENCE * 1000)), *map(str, arguments)],
        env={**inherited, "MDISPLAY_WEB": str(web), **environment}, stderr=subprocess.PIPE,
        text=True)


def end(process):
    said = process.communicate(timeout=2 * PATIENCE)[1]
    return process.returncode, said


def goes_on_waiting(process, seconds=0.25):
    time.sleep(seconds)
    return process.poll() is None


class Bench:
    def __init__(self, daemon, host):
        self.daemon, self.host, self.web = daemon, host, Workbench(daemon).port

    def begin(self, *arguments):
        return begin(self.web, *arguments)

    def passes(self, *arguments):
        assert end(self.begin(*arguments)) == (0, "")

    def fails(self, *arguments):
        status, said = end(self.begin(*NOW, *arguments))
        assert status == 1, said
        return said

    def touches(self):
        """Those that came before the reply to a Ping."""
        received = self.host.exchange(b"\nPing\r", 1)
        while not received.endswith(b"Ack 0000\r"):
            received += self.host.read(1)
        return [frame.split()[1:] for frame in received.decode().split("\r") if "Touch" in frame]


@pytest.fixture
def bench(start, cleanup):
    def start_bench(*arguments):
        daemon = start("--web", 0, *arguments)
        return Bench(daemon, cleanup.enter_context(daemon.connect()))
    return start_bench


@pytest.fixture
def reserved():
    """A port of our own, which refuses connections until a daemon takes it."""
    with socket.socket() as holder:
        holder.setsockopt(socket.SOL_SOCKET, socket.SO_REUSEADDR, 1)
        holder.bind(("127.0.0.1", 0))
        yield holder


def test_it_waits_for_the_daemon_then_for_the_text_and_then_for_it_to_go(start, reserved):
    web = reserved.getsockname()[1]
    status, said = end(begin(web, *NOW, "wait-text", "Start"))
    assert status == 3 and f"no answer from http://127.0.0.1:{web}" in said
    waiting = begin(web, "wait-text", "Start")
    assert goes_on_waiting(waiting)
    with start("--web", web).connect() as host:
        assert goes_on_waiting(waiting)
        host.run(*KEY)
        assert end(waiting) == (0, "")
        assert "'Start' is still there" in end(begin(web, *NOW, "wait-text", "--gone", "Start"))[1]
        waiting = begin(web, "wait-text", "--gone", "Start")
        assert goes_on_waiting(waiting)
        host.run("Clear")
        assert end(waiting) == (0, "")


def test_a_match_cuts_no_word_or_number(bench):
    bench = bench()
    texts = ["25 °C", "-5 °C", "−5 °C", "1.5 °C", "Pump 12", "Pump 1,5", "disconnected", "T:31C.",
             "현재온도", unicodedata.normalize("NFD", "Café"), "--", "12 2"]
    bench.host.run(*(f'FillText 20 {38 * row + 36} "{text}"' for row, text in enumerate(texts)))
    for text in ("25 °C", "-5 °C", "°C", "Pump", "31", "31C", "온도", "Café", "2",
                 unicodedata.normalize("NFD", "온도")):
        bench.passes("wait-text", text, *NOW)
    bench.passes("wait-text", "--", "--")
    for text in "5 °C", "Pump 1", "connected", "Cafe", "pump":
        said = bench.fails("wait-text", text)
        assert f"'{text}' has not come" in said and "\n  'Pump 12' at " in said


@pytest.mark.parametrize("model", ["msmf320240", "mm21ce", "hd44780-16x2"])
def test_mono_models(bench, tmp_path, model):
    bench = bench("--model", model)
    bench.host.write(b"Tank 42%")
    bench.passes("wait-text", "42%")
    Image.fromarray(bench.daemon.snapshot().astype(np.uint8)).save(tmp_path / "golden.png")
    bench.passes("compare", tmp_path / "golden.png")
    cause = "not turned touch reports on" if model == "msmf320240" else "has no touch panel"
    assert cause in bench.fails("tap", 5, 5)


def test_an_unconfirmed_text_does_not_count(bench, tmp_path):
    (tmp_path / "startup.txt").write_text("EnableTouch\n? FillText 40 60 Start\n")
    bench = bench("--startup", tmp_path / "startup.txt")
    assert "covered until the host" in bench.fails("tap", 5, 5)
    bench.host.run("Ping")
    assert "is there, but unconfirmed" in bench.fails("wait-text", "Start")
    assert "is still there" in bench.fails("wait-text", "--gone", "Start")
    assert "it is unconfirmed" in bench.fails("tap", "Start")
    assert bench.touches() == []


def test_nothing_passes_while_the_picture_is_in_doubt(bench, tmp_path):
    bench = bench("--silence", 1, *SMALL)
    bench.host.run(*KEY, "EnableTouch")
    wait_for(lambda: "in doubt" in bench.fails("wait-text", "Stop"), "the silence")
    golden = tmp_path / "golden.png"
    golden.write_bytes(Workbench(bench.daemon).request("GET", "/screen.png").body)
    for arguments in (["wait-text", "Start"], ["wait-text", "--gone", "Stop"], ["tap", "Start"],
                      ["compare", golden], ["compare", "--update", "-t", 500, golden]):
        assert "in doubt" in bench.fails(*arguments).splitlines()[0]
    bench.host.run("Ping")
    bench.passes("wait-text", "--gone", "Stop")


def test_a_tap_presses_the_middle_of_its_label(bench):
    bench = bench()
    bench.host.run("FillText 100 100 7", "FillText 300 100 77", "TouchArea 3 80 60 60 60",
                   "EnableTouch")
    rows, columns = np.nonzero(bench.daemon.snapshot()[:, :200, 0])
    bench.passes("tap", 7)
    (down, x, y, area), up = bench.touches()
    assert (down, area, up) == ("Down", "3", ["Up", x, y, "3"])
    assert abs(int(x) - (columns.min() + columns.max()) / 2) <= 3
    assert abs(int(y) - (rows.min() + rows.max()) / 2) <= 3
    bench.passes("tap", 7, 9)
    assert bench.touches() == [["Down", "7", "9"], ["Up", "7", "9"]]


@pytest.mark.parametrize("before, after", [
    (["TouchArea 3 30 30 90 50"], ["EnableTouch"]),
    (["EnableTouch", "TouchArea 1 0 0 9 9"], ["TouchArea 3 30 30 90 50"])])
def test_a_tap_waits_until_the_key_works(bench, before, after):
    bench = bench()
    tapping = bench.begin("tap", "Start")
    bench.host.run(*before, *KEY)
    assert goes_on_waiting(tapping, 0.8)
    bench.host.run(*after)
    assert end(tapping) == (0, "")
    assert [(touch[0], touch[3]) for touch in bench.touches()] == [("Down", "3"), ("Up", "3")]


@pytest.mark.parametrize("area, seconds", [("Ping", 0.6), ("TouchArea 3 30 30 90 50", 0.2)])
def test_a_tap_gives_a_host_time_to_name_its_area(bench, area, seconds):
    bench = bench()
    bench.host.run("EnableTouch", area, *KEY)
    started = time.monotonic()
    bench.passes("tap", "Start")
    assert time.monotonic() - started >= seconds and len(bench.touches()) == 2


def test_a_tap_that_cannot_work_says_why_and_presses_nothing(bench, start):
    bench = bench()
    bench.host.run(*KEY, "FillText 40 160 OK", "FillText 400 160 OK")
    assert "not turned touch reports on" in bench.fails("tap", "Start")
    bench.host.run("EnableTouch", "TouchArea 1 0 0 9 9")
    assert "has touch areas, but none there" in bench.fails("tap", "Start")
    assert "no text is exactly that\nThe screen shows:\n  'Start'" in bench.fails("tap", "Sta")
    said = bench.fails("tap", "OK")
    assert "2 texts are that" in said and said.count("\n  'OK' at ") == 2
    assert "not on the screen\nThe screen shows:\n  'Start'" in bench.fails("tap", 800, 0)
    assert bench.touches() == []
    daemon = start("--listen", 0, "--web", 0)
    TcpHost(daemon).finish(b"\nEnableTouch\r")
    assert "no host is connected" in Bench(daemon, None).fails("tap", 5, 5)


def test_a_misung_that_takes_one_touch_at_a_time(bench):
    bench = bench("--model", "msmf320240")
    for x in 30, 40:
        tapping = bench.begin("tap", x, 50)
        assert goes_on_waiting(tapping)
        assert bench.host.exchange(esc("T", 3), 7) == b"%03d,050" % x
        assert end(tapping) == (0, "")


def golden_pixels():
    pixels = np.zeros((120, 200, 3), np.uint8)
    pixels[20:50, 10:90] = 0x84, 0x41, 0xFF  # which 5-6-5 keeps
    return pixels


RECTANGLE = "Color 8441FF", "FillRectangle 10 20 80 30"


def test_compare_waits_and_reads_any_kind_of_png(bench, tmp_path):
    bench, golden = bench(*SMALL), tmp_path / "golden.png"
    image = Image.fromarray(golden_pixels())
    image.save(golden)
    comparing = bench.begin("compare", golden)
    assert goes_on_waiting(comparing)
    bench.host.run(*RECTANGLE)
    assert end(comparing) == (0, "")
    for other in image.quantize(2), image.convert("RGBA"):
        other.save(golden)
        bench.passes("compare", *NOW, golden)
    rows = b"".join(b"\0" + row.repeat(2).tobytes() for row in golden_pixels())
    golden.write_bytes(png_start(200, 120, depth=16) + chunk(b"IDAT", zlib.compress(rows))
                       + chunk(b"IEND", b""))
    bench.passes("compare", *NOW, golden)
    assert not list(tmp_path.glob("*.diff.png"))


def test_compare_shows_the_difference(bench, tmp_path):
    bench, golden = bench(*SMALL), tmp_path / "golden.png"
    bench.host.run(*RECTANGLE)
    pixels = golden_pixels()
    pixels[30, 15, 1] += 3
    pixels[100:102, 150, 2] += 2
    Image.fromarray(pixels).save(golden)

    def red(path):
        return np.argwhere((load(path) == (255, 0, 0)).all(axis=2)).tolist()

    said = bench.fails("compare", golden)
    assert f"3 pixels differ from {golden}, by up to 3, between 15 30 and 150 101" in said
    assert red(tmp_path / "golden.diff.png") == [[30, 15], [100, 150], [101, 150]]
    assert "1 pixel differs" in bench.fails("compare", "--tolerance", 2, golden, tmp_path / "d.png")
    assert red(tmp_path / "d.png") == [[30, 15]]
    bench.passes("compare", "--tolerance", 3, golden)
    assert "cannot write /absent/d.png" in bench.fails("compare", golden, "/absent/d.png")
    Image.fromarray(golden_pixels()[:119]).save(golden)
    assert f"the screen is 200x120, but {golden} is 200x119" in bench.fails("compare", golden)
    assert red(tmp_path / "golden.diff.png") == [[119, x] for x in range(200)]
    for spoilt in golden.read_bytes()[:100], b"":
        golden.write_bytes(spoilt)
        assert f"cannot read {golden} as a PNG" in bench.fails("compare", golden)


def test_update_writes_a_screen_that_holds_still(bench, tmp_path):
    bench, golden = bench(*SMALL), tmp_path / "golden.png"
    assert "--update makes it" in bench.fails("compare", golden)
    assert "has not held still" in bench.fails("compare", "--update", golden)
    assert not golden.exists()
    bench.host.run(*RECTANGLE)
    bench.passes("compare", "--update", golden)
    assert np.array_equal(load(golden), golden_pixels())


def test_addresses_the_token_and_no_proxy(bench, reserved):
    token = "a-secret-of-20-bytes"
    bench = bench("--web-token", token)
    proxy = f"http://127.0.0.1:{reserved.getsockname()[1]}"
    for web in bench.web, f"localhost:{bench.web}", f"http://127.0.0.1:{bench.web}/":
        assert end(begin("", "--web", web, *NOW, "wait-text", "--gone", "x", http_proxy=proxy,
                         no_proxy="", NO_PROXY="", MDISPLAY_WEB_TOKEN=token)) == (0, "")
    status, said = end(bench.begin("wait-text", "x"))
    assert status == 3 and "MDISPLAY_WEB_TOKEN" in said


@pytest.mark.parametrize("body", [b"", b"<html>", b'{"texts": [7]}'])
def test_another_server_is_no_workbench(tmp_path, body):
    class Handler(http.server.BaseHTTPRequestHandler):
        def do_GET(self):
            self.wfile.write(b"HTTP/1.0 200 OK\r\n\r\n" + body)

    with http.server.HTTPServer(("127.0.0.1", 0), Handler) as server:
        threading.Thread(target=server.serve_forever, args=[0.01], daemon=True).start()
        for arguments in (["wait-text", "--gone", "x"], ["tap", 1, 1],
                          ["compare", "--update", tmp_path / "golden.png"]):
            status, said = end(begin(server.server_port, *arguments))
            assert status == 3 and "is not a workbench's" in said
        server.shutdown()


@pytest.mark.parametrize("arguments, cause", [
    (["tap", "x", "--web", ""], "MDISPLAY_WEB"), (["tap", "x", "--web", "pi"], "[ADDRESS:]PORT"),
    (["tap", "x", "--web", "http://pi/?token=x"], "its token in MDISPLAY_WEB_TOKEN"),
    (["wait-text", ""], "empty"), (["wait-text", "\udcff"], "not UTF-8"),
    (["wait-text", "two", "words"], "wrong arguments"), (["wait-text", "-x"], "goes after --"),
    (["tap", "Pump", "1"], "put quotes around"), (["tap", "--gone", "x"], "for wait-text only"),
    (["tap", "--update", "x"], "for compare only"), (["compare", "--tolerance", 255, "x"], "254")])
def test_bad_usage(reserved, arguments, cause):
    status, said = end(begin(reserved.getsockname()[1], *arguments))
    assert status == 2 and cause in said
