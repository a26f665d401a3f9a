"""The page's editor, and its Card tab."""
import pytest
from PIL import Image

from harness import SERIF, wait_for
from workbench import CONTROL, ENTER, SHIFT, TAB, Page, window_of

pytestmark = pytest.mark.slow

SCRIPT_TAB = "[aria-controls=script-panel]"


def test_a_script_with_a_layer_runs_twice_unless_reset_first_is_off(browser, start):
    page = Page(browser, start("--web", "0"))
    page.click(SCRIPT_TAB)
    page.type_anew("#script", "CreateLayer 0 0 50 50 1\nLayer 1\nFillCircle 9 9 9")
    for _ in range(2):
        page.click("#run")
        page.wait_for_text("#script-result", "Ack 0000")
    page.click("#reset-first", "#run")
    page.wait_for_text("#script-result", "Line 1: Nak")
    page.wait_for_pixel(9, 9, [255, 255, 255])
    page.click("#reset")
    page.wait_for_pixel(9, 9, [0, 0, 0])
    assert "Layer 1" not in page.text("#layers")


def test_commands_and_files_are_completed_and_a_click_types_its_place(browser, start, card):
    for name in ["back.png", "my logo.png"]:
        (card / name).write_text("")
    page = Page(browser, start("--web", "0", "--size", "80x40"))
    page.click(SCRIPT_TAB)
    page.type_anew("#script", "Clear\nim" + TAB)
    assert page.text("#script-help b") == " x"
    page.click_screen(12, 7)
    page.wait_for_text("#script-help button", 'back.png|"my logo.png"')
    page.find("#script").send_keys("M" + TAB + ENTER + "loadf")
    button = page.find("#script-help button")
    page.find("#script").send_keys(SHIFT)  # a refresh that changes nothing must not eat a click
    button.click()
    page.click("#script-help button")
    assert page.value("#script") == 'Clear\nImage 12 7 "my logo.png" \nLoadFont back.png '
    page.find("#script").send_keys(CONTROL + "z")
    assert "back.png" not in page.value("#script")


def test_a_backpacks_commands_are_completed_from_their_own_prefix(browser, start):
    page = Page(browser, start("--web", "0", "--model", "hd44780-16x2", "--backpack", "openlcd"))
    page.click(SCRIPT_TAB)
    page.type_anew("#script", "FE 01 7C 2" + TAB)
    assert page.value("#script") == "FE 01 7C 23 "
    page.find("#script").send_keys("7C 2B FF ")
    assert page.text("#script-help b") == " green"


def test_a_click_on_a_touch_panel_touches_or_types(browser, start):
    daemon = start("--web", "0", "--model", "msmf320240")
    page = Page(browser, daemon)
    with daemon.connect() as host:
        host.write(b"\x1bT\x01")
        page.wait_for_text("#settings", "every touch")
        page.click_screen(30, 20)
        assert host.read(7) == b"030,020" and page.value("#command") == ""
        page.click("#click-mode [value=pick]")
        page.find("#command").send_keys("ESC G 01")
        page.click_screen(31, 21)
        page.find("#command").send_keys("ESC C 01 ")
        page.click_screen(31, 21)
        assert page.value("#command") == "ESC G 01 w:31 d:21 ESC C 01 d:3 d:1 "
        assert host.read_until_quiet() == b""


@pytest.mark.parametrize("mark, encoding", [
    ("\uFEFF", "utf-8"), ("\uFEFF", "utf-16-le"), ("\uFEFF", "utf-16-be"), ("", "cp949")])
def test_a_script_is_opened_and_saved(browser, start, tmp_path, mark, encoding):
    text = 'Clear\nFillText 9 50 "안녕"\n'
    path = tmp_path / "greeting.txt"
    path.write_text(mark + text, encoding, newline="\r\n")
    page = Page(browser, start("--web", "0"))
    page.click(SCRIPT_TAB)
    page.find("#open-script-input").send_keys(str(path))
    page.wait_for_text("#script-result", "Opened greeting.txt")
    assert page.value("#script") == text
    assert page.download("#save-script", path).decode() == text
    path.write_bytes(b"#" * (2 ** 20 + 1))
    page.find("#open-script-input").send_keys(str(path))
    page.wait_for_text("#message", "greeting.txt: a script in the editor may have at most 1 MiB")


def test_the_paint_font_and_size_are_shown(browser, start, card):
    (card / "serif.ttf").write_bytes(SERIF.read_bytes())
    daemon = start("--web", "0")
    page = Page(browser, daemon)
    with daemon.connect() as host:
        host.run("LoadFont serif.ttf", "FontSize 21", "Color FFC000")
        page.wait_for_text("#paint > span", "FFC000|serif.ttf|21 px")
        assert "rgb(255, 192, 0)" in page.find(".swatch").value_of_css_property("background-image")
        host.run("RadialGradient 0 0 0000FF 9 FF00FF00")
        page.wait_for_text("#paint", "radial")
    assert page.find(".swatch").value_of_css_property("background-image").startswith(
        "radial-gradient(rgb(0, 0, 255), rgba(0, 255, 0, 0))")


def test_the_card_tab_follows_the_folder(browser, start, card, tmp_path):
    Image.new("RGB", (30, 20)).save(card / "a.png")
    page = Page(browser, start("--web", "0"))
    page.click("#files-tab")
    page.wait_for_text("#files", "a.png30 × 20")
    assert page.find("#files img").is_displayed()
    Image.new("RGB", (7, 9)).save(card / "a.png")
    Image.new("1", (16, 8)).save(card / "b.bmp")
    (card / "c.png").write_text("no picture")
    for text in ["a.png7 × 9", "b.bmp16 × 8", "c.pngunreadable"]:
        page.wait_for_text("#files", text)
    (card / "a.png").unlink()
    wait_for(lambda: "a.png" not in page.text("#files"), "the file to go")

    (tmp_path / "d.txt").write_text("Ping")
    page.drop(tmp_path / "d.txt")
    page.wait_for_text("#message", "--web-upload")
    assert page.find("#read-only").is_displayed() and not page.find("#upload").is_displayed()


def test_dropped_and_chosen_files_go_onto_the_card(browser, start, card, tmp_path):
    picture, script, large, folder = (tmp_path / name for name in ["배경 #1+.png", "a.txt", "l", "f"])
    Image.new("RGB", (30, 20)).save(picture)
    script.write_text("Ping")
    large.write_bytes(bytes(2 ** 25 + 1))
    folder.mkdir()
    page = Page(browser, start("--web", "0", "--web-upload"))
    page.drop(large, folder, picture)
    page.wait_for_text("#files", "배경 #1+.png30 × 20")
    page.wait_for_text("#message", "l: a file may have at most 32 MiB\nf: it is a folder")
    page.find("#upload-input").send_keys(str(script))
    page.wait_for_text("#message", "On the card: a.txt")
    assert {path.name: path.read_bytes() for path in card.iterdir()} == {
        path.name: path.read_bytes() for path in [picture, script]}


@pytest.mark.parametrize("size", [(1366, 768), (360, 740)])
def test_no_word_breaks_and_no_control_is_cut_off(browser, start, cleanup, tmp_path, size):
    cleanup.enter_context(window_of(browser, *size))
    (tmp_path / "host.bin").write_bytes(b"text\x1bZ\x01")
    page = Page(browser, start("--web", "0", "--web-upload", "--model", "msmf320240"))
    page.find("#open-recording-input").send_keys(str(tmp_path / "host.bin"))
    page.wait_for_text("#position", "Command")
    page.click("[aria-controls=layers]")
    assert page.text("#layers b") == "Background" and page.find("#layers b").rect["height"] < 30
    assert "Host's commands" in page.text("#counters")
    page.click(SCRIPT_TAB, "#wire-tab", "#files-tab")
    assert browser.execute_script("""
        return [...document.querySelectorAll('.card :is(button, select, label, .button)')]
          .filter(control => !control.closest('.help') && control.getBoundingClientRect().right >
                             control.closest('.card').getBoundingClientRect().right)
          .map(control => control.textContent)""") == []
