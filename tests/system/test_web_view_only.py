"""--web-view-only: a viewer sees the screen, and nothing more."""
import re
import signal

import numpy as np
import pytest

from harness import SOURCE, binary_frames, run, wait_for
from test_host_power import Machine
from workbench import Page, Workbench, window_of

VIEW_ONLY = ["--web", "0", "--web-view-only"]
# From the source, so that a new route is tried too.
ROUTES = set(re.findall(r'\{"([A-Z]+)", "(/\S+)"', (SOURCE / "daemon/web/server.c").read_text()))
FOR_VIEWERS = {("GET", "/screen.png"), ("GET", "/api/screen"), ("GET", "/api/texts")}
LAMP = ["Color 00FF00", "FillRectangle 0 0 99 99"]


def test_every_other_route_is_refused_and_changes_nothing(start, card):
    (card / "recipe.txt").write_text("secret")
    daemon = start(*VIEW_ONLY)
    page = Workbench(daemon)
    assert FOR_VIEWERS < ROUTES and len(ROUTES) >= 15
    with daemon.connect() as host:
        host.run(*LAMP, "EnableTouch")
        before = daemon.snapshot()
        for method, path in ROUTES - FOR_VIEWERS:
            body = None if method == "GET" else "Clear"
            response = page.request(method, f"{path}?name=recipe.txt&x=5&y=5", body)
            assert response.status == 403 and b"view-only" in response.body, path
            if method == "GET":
                assert page.request("HEAD", f"{path}?name=recipe.txt").status == 403
        assert host.read_until_quiet() == b""
    assert before.any() and np.array_equal(page.screen(), before)
    assert [path.read_text() for path in card.iterdir()] == ["secret"]


def test_an_update_has_the_pixels_and_nothing_else(start):
    daemon = start(*VIEW_ONLY)
    page = Workbench(daemon)
    first = page.view("/api/screen")
    with daemon.connect() as host:
        host.run(*LAMP)
        host.ask("Nonsense")
    update = page.view("/api/screen?wire=0&trace=0&version={version}&frame={frame}".format(**first))
    assert set(update) == {"run", "version", "frame", "width", "height", "density", "changed",
                           "pixels", "demo", "notice"}
    box = update["changed"]
    pixels = np.frombuffer(update["pixels"], np.uint8).reshape(box["height"], box["width"], 4)
    assert box["width"] < 800 and (pixels[:99, :99, :3] == (0, 255, 0)).all()


def test_a_diagnosis_reaches_a_viewer_without_its_paths_and_bytes(start):
    daemon = start(*VIEW_ONLY)
    with daemon.connect() as host:
        host.write(binary_frames(b"\x27"))
        notice = wait_for(lambda: Workbench(daemon).view("/api/screen")["notice"], "the notice")
    assert "Protocol Binary" in daemon.log
    assert notice == {"cause": "This may not be the machine's screen",
                      "cure": "The display has a message for its installer.", "facts": []}


def test_a_viewer_is_told_that_the_machine_is_off_in_the_displays_language(start, tmp_path):
    with Machine(tmp_path, lines=0) as machine:
        daemon = start(*VIEW_ONLY, "--host-power", "cts", "--language", "ko", serial=machine.path,
                       env=machine.environment)
        notice = wait_for(lambda: Workbench(daemon).view("/api/screen")["notice"], "the notice")
    assert notice == {"cause": "장비가 꺼져 있습니다", "cure": "", "facts": []}


def test_a_viewer_needs_the_token_too(start):
    page = Workbench(start(*VIEW_ONLY, "--web-token", "twelve-letters"))
    for path in ["/", *(path for _, path in FOR_VIEWERS)]:
        assert page.request("GET", path).status == 401
        assert page.request("GET", f"{path}?token=twelve-letters").status == 200
    assert page.request("POST", "/api/reset?token=twelve-letters").status == 403


def test_it_cannot_be_combined_with_uploads(tmp_path):
    result = run("--replay", "/dev/null", "--card", tmp_path, *VIEW_ONLY, "--web-upload")
    assert result.returncode == 2 and b"--web-view-only allows no uploads" in result.stderr
    (tmp_path / "conf").write_text("card = .\nweb = 8080\nweb-upload = yes\nweb-view-only = yes\n")
    assert b"conf:3: a viewer may not" in run("--config", tmp_path / "conf").stderr


@pytest.mark.slow
@pytest.mark.firefox_too
@pytest.mark.parametrize("window, query", [((1440, 900), ""), ((360, 740), "index.html")])
def test_the_page_is_the_screen_alone(browser, start, cleanup, window, query):
    cleanup.enter_context(window_of(browser, *window))
    daemon = start(*VIEW_ONLY, "--demo")
    page = Page(browser, daemon, query, ready=("#notice", "demo"))
    with daemon.connect() as host:
        host.run(*LAMP, "EnableTouch")
        page.wait_for_pixel(5, 5, (0, 255, 0))
        page.click("#screen")
        assert host.read_until_quiet() == b""
    assert page.find("body").text == ""
    assert not browser.find_elements("css selector", "a, button, input, select, textarea")
    assert page.find("#screen").size == dict(width=window[0], height=window[1])
    assert not page.errors()


@pytest.mark.slow
@pytest.mark.firefox_too
def test_the_page_never_shows_a_stale_picture_as_live(browser, start):
    daemon = start(*VIEW_ONLY, "--silence", "1")
    with daemon.connect() as host:
        host.run(*LAMP)
        page = Page(browser, daemon, ready=("#notice", "This is its last picture"))
    daemon.process.send_signal(signal.SIGSTOP)
    try:
        page.wait_for_text("#notice", "No answer")
        assert page.find("#screen").value_of_css_property("filter") == "grayscale(1)"
    finally:
        daemon.process.send_signal(signal.SIGCONT)
    daemon.stop()

    daemon = start("--web", Workbench(daemon).port, "--web-view-only", "--model", "mdp043n")
    with daemon.connect() as host:
        host.run("Color FF0000", "FillRectangle 0 0 9 9")
    page.wait_for_pixel(5, 5, (255, 0, 0))
    page.wait_for_pixel(50, 50, (0, 0, 0))
    assert page.find("body").text == ""
    assert page.find("#screen").value_of_css_property("filter") == "none"


@pytest.mark.slow
@pytest.mark.firefox_too
def test_an_open_workbench_becomes_the_viewer_when_the_daemon_does(browser, start):
    daemon = start("--web", "0")
    page = Page(browser, daemon)
    daemon.stop()
    start("--web", Workbench(daemon).port, "--web-view-only", "--demo")
    page.wait_for_text(".viewer #notice", "demo")
