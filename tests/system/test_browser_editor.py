"""The page's editor, and its Card tab."""
import pytest
from PIL import Image

from harness import SERIF, wait_for
from workbench import CONTROL, ENTER, LEFT, SHIFT, TAB, UP, Page, second_tab, window_of

pytestmark = [pytest.mark.slow, pytest.mark.firefox_too]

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
    for name in ["back.png", "my logo.png", "serif.ttf"]:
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
    assert page.value("#script") == 'Clear\nImage 12 7 "my logo.png" \nLoadFont serif.ttf '
    page.find("#script").send_keys(CONTROL + "z")
    assert "serif.ttf" not in page.value("#script")


def test_a_backpacks_commands_are_completed_from_their_own_prefix(browser, start):
    page = Page(browser, start("--web", "0", "--model", "hd44780-16x2", "--backpack", "openlcd"))
    page.click(SCRIPT_TAB)
    page.type_anew("#script", "FE 01 7c 2" + TAB + "3" + TAB)
    assert page.value("#script") == "FE 01 7C 23 "
    page.find("#script").send_keys("7C 2B FF ")
    assert page.text("#script-help b") == " d:green"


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


@pytest.mark.drives_chromium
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


@pytest.mark.drives_chromium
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


@pytest.mark.parametrize("size", [(1366, 768), (1100, 700), (900, 700), (360, 740)])
def test_no_word_breaks_and_no_control_is_cut_off(browser, start, cleanup, tmp_path, size):
    cleanup.enter_context(window_of(browser, *size))
    (tmp_path / "host.bin").write_bytes(b"text\x1bZ\x01")
    page = Page(browser, start("--web", "0", "--web-upload", "--model", "msmf320240"))
    page.find("#open-recording-input").send_keys(str(tmp_path / "host.bin"))
    page.wait_for_text("#position", "Command")
    page.find("#command").send_keys("ESC T 01" + ENTER)  # which adds a menu to the screen's bar
    wait_for(page.find("#click-mode").is_displayed, "the menu")
    page.click("[aria-controls=layers]")
    assert page.text("#layers b") == "Background" and page.find("#layers b").rect["height"] < 30
    assert "Host's commands" in page.text("#counters")
    page.click(SCRIPT_TAB, "#wire-tab", "#files-tab")
    browser.execute_script("document.getElementById('pointer').value = '319, 239 · FFFFFF'")
    assert browser.execute_script("""
        return [...document.querySelectorAll('.card :is(button, select, label, .button)')]
          .filter(control => !control.closest('.help') && control.getBoundingClientRect().right >
                             control.closest('.card').getBoundingClientRect().right)
          .map(control => control.textContent)""") == []


def open_script(page, path, content):
    path.write_bytes(content)
    page.find("#open-script-input").send_keys(str(path))
    page.wait_for_text("#script-result", f"Opened {path.name}")


def test_opening_a_file_keeps_the_script_that_was_typed(browser, start, tmp_path):
    daemon = start("--web", "0")
    page = Page(browser, daemon)
    page.find("#command").send_keys("half a comm")
    page.click(SCRIPT_TAB)
    page.type_anew("#script", "Color 123456\nPing")
    open_script(page, tmp_path / "a.txt", b"Clear\n")
    page = Page(browser, daemon)
    assert page.value("#command") == "half a comm" and page.value("#script") == "Clear\n"
    page.click(SCRIPT_TAB, "#earlier :nth-child(2)")
    assert page.value("#script") == "Color 123456\nPing"
    page.click("#earlier :nth-child(2)")
    assert page.value("#script") == "Clear\n"


def test_two_tabs_lose_nothing_of_each_other(browser, start):
    daemon = start("--web", "0")
    page = Page(browser, daemon)
    with second_tab(browser) as (older, newer):
        Page(browser, daemon)
        page.find("#command").send_keys("Layer 0" + ENTER)
        page.click(SCRIPT_TAB)
        page.type_anew("#script", "Clear")
        browser.switch_to.window(older)
        wait_for(lambda: page.value("#script") == "Clear", "the other tab's script")
        page.find("#command").send_keys("Ping" + ENTER + UP + UP)
        assert page.value("#command") == "Layer 0"
        # A tab hears nothing of its own writing, as a sleeping one hears nothing of another's.
        browser.execute_script("localStorage.setItem('script mdp070n', 'Backlight 7')")
        page.click(SCRIPT_TAB)
        page.find("#script").send_keys("Path")
        assert "Backlight 7" in page.text("#earlier")


def test_a_script_with_a_latin_1_byte_is_opened_as_the_card_reads_it(browser, start, tmp_path):
    page = Page(browser, start("--web", "0"))
    page.click(SCRIPT_TAB)
    open_script(page, tmp_path / "a.txt", b'FillText 9 50 "21\xb0C"\n')
    assert page.value("#script") == 'FillText 9 50 "21°C"\n'
    open_script(page, tmp_path / "b.txt", b'Ping\nFillText 9 50 "caf\xe9 noir"\n')
    assert "would refuse line 2" in page.text("#script-result")
    assert page.text("#gutter .failed") == "2"


@pytest.mark.parametrize("scale", [1.25, 2])
@pytest.mark.drives_chromium
def test_a_click_types_what_the_readout_says(browser, start, cleanup, scale):
    cleanup.enter_context(window_of(browser, 1366, 768, scale))
    page = Page(browser, start("--web", "0"))
    corner = page.find("#screen").rect
    for step in range(5):
        page.type_anew("#command", "")
        page.click_between_pixels(int(corner["x"]) + 50.8 + step, int(corner["y"]) + 30.8 + step)
        assert page.value("#command").split() == page.text("#pointer").split(" ·")[0].split(", ")


def test_tab_completes_as_a_shell_does(browser, start, card):
    for name in ["logo 1.png", "logo 2.png", "logo.ttf", "logo.txt", "raw.bin"]:
        (card / name).write_text("")
    page = Page(browser, start("--web", "0"))
    page.type_anew("#command", "Image 0 0 ")
    page.wait_for_text("#help button", '"logo 1.png"|"logo 2.png"')
    for keys, completed in [
            ("fi", "Fill"), ("Fill", "Fill"), ("Clear", "Clear"), ("fillt", "FillText "),
            ("LoadFont ", "LoadFont logo.ttf "), ("LoadFont r", "LoadFont raw.bin "),
            ("RunScript ", "RunScript logo.txt "), ("Image 0 0 ", 'Image 0 0 "logo '),
            ("Image 0 0 " + TAB + "2", 'Image 0 0 "logo 2.png" '), ("LineCap R", "LineCap Round "),
            ("LineJoin ", "LineJoin "), ("FillCircle 1 2 3" + LEFT * 10, "FillCircle 1 2 3"),
            ("LineCap Rou" + LEFT * 2, "LineCap Round "),
            ('TextBox 0 0 9 9 "a b" t', 'TextBox 0 0 9 9 "a b" Top ')]:
        page.type_anew("#command", keys + TAB)
        assert page.value("#command") == completed
    page.type_anew("#command", "Fill" + TAB)
    assert page.text("#help button") == "FillCircle|FillEllipse|FillPath|FillRectangle|FillText"


def test_a_mono_command_is_found_by_its_meaning_or_its_bytes(browser, start):
    page = Page(browser, start("--web", "0", "--model", "msmf320240"))
    for typed, found in [("circle", "ESC G 09"), ("1B 47", "1B 47 09"), ("esc 47 0", "ESC G 09")]:
        page.type_anew("#command", typed)
        assert found in page.text("#help button")
    page.type_anew("#command", "1b 47 09 ")
    assert page.text("#help b") == " w:X"
    page.click_screen(31, 21)  # touch reports are off
    assert page.value("#command") == "1b 47 09 w:31 d:21 "
    page.type_anew("#command", "ESC A 03" + ENTER)
    page.wait_for_text("#answers", "answers 06")
    page.wait_for_text("#trace", "answers 06")

    page.type_anew("#command", "ESC T 03" + ENTER)
    page.wait_for_text("#settings", "one touch")
    page.point(50, 50, "pointer_down")
    wait_for(lambda: not page.find("#click-mode").is_displayed(), "the one touch to be spent")
    page.point(50, 50, "pointer_up")
    assert page.value("#command") == ""


@pytest.mark.parametrize("backpack, move, cell", [
    ("matrix-orbital", "FE 47", "d:4 d:2"), ("crystalfontz", "11", "d:3 d:1")])
def test_an_lcds_help_and_a_click_spell_a_cell_as_it_is_typed(browser, start, backpack, move, cell):
    page = Page(browser, start("--web", "0", "--model", "hd44780-16x2", "--backpack", backpack))
    page.type_anew("#command", f"{move} ")
    assert page.text("#help .mono") == f"{move} d:column d:row"
    page.click_screen(6 * 3 + 3, 9 + 4)
    assert page.value("#command") == f"{move} {cell} "


def test_a_cut_png_is_marked_with_its_cause(browser, start, card):
    Image.effect_noise((99, 99), 50).save(card / "whole.png")
    (card / "cut.png").write_bytes((card / "whole.png").read_bytes()[:4000])
    page = Page(browser, start("--web", "0"))
    page.click("#files-tab")
    page.wait_for_text("#files .refused .finding", "cut.png: ")
    (card / "cut.png").write_bytes((card / "whole.png").read_bytes())
    wait_for(lambda: not page.text("#files .refused"), "the mark to go")
