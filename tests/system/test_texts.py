"""GET /api/texts of an M Display."""
import json
import random
import unicodedata

import numpy as np
import pytest
from PIL import Image

from harness import frames, wait_for
from test_resume import make_older
from texts import Reader

BACKGROUND = "Color 102030", "FillRectangle 0 0 800 480", "Color FFFFFF"
VALUE = "FillText 40 80 123"  # digits are 17.8 pixels wide, so the 3 starts at 75.6
LAYER = "CreateLayer 20 30 200 100 1", "Layer 1"


@pytest.fixture
def display(start, cleanup, tmp_path):
    return lambda *arguments, **options: Reader(start, cleanup, tmp_path, *arguments, **options)


def words_after(screen, *commands):
    screen.host.run(*commands)
    return screen.words()


def test_the_answer(display):
    screen = display("--web-view-only")
    assert screen.answer() == {"texts": [], "doubt": None}
    screen.host.run('FillText 40 80 " 23.5 °C  "', 'FillText 40 180 "  "')
    x, y, width, height = screen.box_of("23.5 °C")
    assert screen.answer() == {"doubt": None, "texts": [
        dict(text="23.5 °C", x=x, y=y, width=width, height=height, unconfirmed=False)]}


@pytest.mark.parametrize("density, orientation", [(1, 0), (3, 90)])
def test_a_box_lies_around_the_ink(display, card, density, orientation):
    (card / "init.txt").write_text(f"Orientation {orientation}")
    screen = display("--density", density)
    for text, *commands in [
            ("Left", "FillText 40 80 Left"),
            ("온도", "TextAlign Right", "FillText 300 80 온도"),
            ("Turned", "TextAlign Center", "FillText 200 200 Turned 90"),
            ("Slanted", "FillText 200 200 Slanted -30"),
            ("سلام", "EnableShaping", "FillText 200 80 سلام"),
            ("Layer", *LAYER, "FillText 10 50 Layer", "MoveLayer 150 200"),
            ("Start", "Button 100 100 200 80 8 000000 000000 Start")]:
        screen.host.run("Reset", *commands)
        rows, columns = np.nonzero(screen.page.screen().any(axis=2))
        ink = np.array([columns.min(), rows.min(), columns.max() + 1, rows.max() + 1]) / density
        x, y, width, height = screen.box_of(text)
        margins = (ink - (x, y, x + width, y + height)) * (1, 1, -1, -1)
        assert 0 <= margins.min() and margins.max() <= (8 if text == "Slanted" else 1.5), text


def test_the_order_is_that_of_reading(display):
    assert words_after(
        display(), "FillText 40 200 last", "FillText 500 100 m/s", "FontSize 70",
        "FillText 250 100 23", "FontSize 20", "FillText 40 100 gauge", "FillText 600 20 first",
        "FillText 10 122 under") == ["first", "gauge", "23", "m/s", "under", "last"]


def test_any_text_stays_text(display):
    screen = display()
    for text in ['<b>"a" \\ \'b\'</b>', "a\tb\x01\x1b[0m\x7f", "\u2028é\u202e\U0001F600\ufffe",
                 unicodedata.normalize("NFD", "온도 é")]:
        screen.host.run("Clear", 'FillText 40 80 "%s"' % text.replace("\\", "\\\\")
                        .replace('"', '\\"'))
        body = screen.page.request("GET", "/api/texts").body.decode()
        assert json.loads(body)["texts"][0]["text"] == unicodedata.normalize("NFC", text)


ERASED = [
    ["Clear"], ["Clear 76 50 30 40"], ["Reset"], ["Backlight 0"], ["DisableLayer 0"],
    ["Color 102030", "FillRectangle 0 0 200 100"], ["Color 102030", "FillRectangle 76 50 30 40 4"],
    ["Color 102030", "FillRectangle 0 0 200 70"], ["FillCircle 70 70 60"],
    ["Color FF0000", "FillCircle 96 70 22"],
    ["LinearGradient 0 50 FFFFFF 0 90 0000FF", "FillRectangle 0 0 200 100"],
    ["GlossyButton 20 40 160 60 8 2060C0 FFFFFF"], ["Image 76 40 noise.png"],
    ["Image 76 40 round-noise.png"], ["Color 102030", VALUE],
    [*LAYER, "FillRectangle 0 0 200 100"], [*LAYER, "Color 102030", "FillRectangle 56 0 30 100"],
    ["Clear", "Color FF000000", VALUE], ["Color 102030", "FillCircle 70 70 60", VALUE],
    ["Clear", "FillText 760 80 123"], ["Clear", "FillText -20 80 123"],
    ["Clear", "FillText 40 10 123"], ["Clear", *LAYER, "FillText 160 50 123"],
]
STILL_THERE = [
    ["DrawLine 0 68 200 68"], ["Color 102030", "DrawLine 0 68.5 200 68.5"],
    ["Color 0", "LineWidth 2", "DrawLine 60 120 90 20"], ["FillRectangle 66 0 1 200"],
    ["Color 80000000", "FillRectangle 0 0 800 480"], ["Color A00080FF", "FillRectangle 0 50 70 40"],
    ["Color FF000000", "FillText 40 80 128"], ["Clear 94 50 30 40"], ["Backlight 1"], [VALUE],
    [*LAYER, "FillRectangle 100 0 100 100"], [*LAYER, "Color 40FFFFFF", "FillRectangle 0 0 99 99"],
    ["Color 0", "FillText 42 82 123", "Color FFFFFF", VALUE],
    ["Clear", "LinearGradient 0 55 FFFFFF 0 90 000040", VALUE],
    ["Clear", "Color C0FFFFFF", VALUE], ["Color 203040", VALUE], ["Clear", "FillText 749 80 123"],
    ["Image 0 0 noise.png", "Color FFFFFF", VALUE],
]


@pytest.mark.parametrize("density", [1, 2])
def test_what_takes_a_text_away_and_what_does_not(display, card, density):
    noise = np.random.default_rng(1).integers(0, 200, (100, 100, 4), np.uint8)
    Image.fromarray(noise[:, :, :3]).save(card / "noise.png")
    noise[:, :, 3], noise[0, 0, 3] = 255, 0
    Image.fromarray(noise).save(card / "round-noise.png")
    screen = display("--density", density)
    for commands in ERASED + STILL_THERE:
        assert words_after(screen, "Reset", *BACKGROUND, VALUE) == ["123"]
        assert words_after(screen, *commands) == ["123"] * (commands in STILL_THERE), commands


def test_a_changed_reading_is_never_listed_as_it_was(display):
    screen = display()
    for now, *commands in [
            (["128"], "FillText 40 80 128"),
            (["8"], "FillText 75.6 80 8"),
            (["8"], "Color 102030", "FillCircle 96 70 22", "Color FFFFFF", "FillText 75.6 80 8"),
            (["128"], "Color 102030", VALUE, "Color FFFFFF", "FillText 40 80 128"),
            (["128"], *LAYER, "FillText 20 50 128"),
            (["128"], *LAYER, "Color 40FFFFFF", "FillText 20 50 128"),
            (["128"], "BevelButton 20 40 94 58 102030 0 0 128"),
            ([], "FillText 40 80 128" + "8" * 60)]:
        assert words_after(screen, "Reset", *BACKGROUND, VALUE, *commands) == now, commands
    for lost in "Clear 40 60 10 30", "Clear 69 74 8 9":
        assert words_after(screen, "Reset", "FillText 40 80 -1.5", lost) == []


def test_an_erased_text_does_not_come_back_in_a_shape(display, card):
    Image.new("RGB", (100, 100)).save(card / "black.png")
    screen = display()
    for erase in [["Clear"], ["Color 0", "FillRectangle 0 0 99 99"], ["Image 0 0 black.png"],
                  ["DestroyLayer 1", *LAYER]]:
        screen.host.run("Reset", *LAYER, "FillText 40 80 -")
        x, y, width, height = screen.box_of("-")
        dash = f"FillRectangle {x - 20} {y - 30} {width} {height} 1"
        assert words_after(screen, *erase, "Color FFFFFF", dash) == [], erase


def test_texts_follow_their_layers(display):
    screen = display()
    dialog = "Color 2060C0", "FillRectangle 0 0 200 100", "Color FFFFFF", "FillText 20 50 Sure?"
    assert words_after(screen, VALUE, *LAYER, *dialog) == ["Sure?"]
    assert words_after(screen, "MoveLayer 300 200") == ["123", "Sure?"]
    assert words_after(screen, "MoveLayer 730 200") == ["123"]
    assert words_after(screen, "MoveLayer -500 200") == ["123"]
    assert words_after(screen, "MoveLayer 20 30", "DisableLayer 1") == ["123"]
    assert words_after(screen, "EnableLayer 1") == ["Sure?"]
    assert words_after(screen, "Clear", "Color 0", "FillText 120 50 dark") == ["123"]
    assert words_after(screen, "Layer 0", "Color FF00", "FillRectangle 120 0 200 200") == [
        "123", "dark"]
    assert words_after(screen, "DestroyLayer 1") == ["123"]


def test_a_text_box_is_listed_as_far_as_it_fits(display):
    screen, text = display(), "Pump two has stopped"
    assert words_after(screen, f'TextBox 40 50 190 80 "{text}"') == [text]
    x, y, width, height = screen.box_of(text)
    assert 40 <= x < x + width <= 230 and 50 <= y < y + 50 < y + height <= 130
    assert words_after(screen, "Clear", f'TextBox 40 50 175 40 "{text}"') == ["Pump two…"]
    shortened = screen.page.screen()
    screen.host.run("Clear", 'TextBox 40 50 175 40 "Pump two…"')
    assert np.array_equal(screen.page.screen(), shortened)


def test_an_alarm_list_scrolls(display):
    screen = display()
    screen.host.run("FillText 40 40 Alarms", "LinearGradient 0 190 FF0000 0 210 FFFF")
    for number in range(1, 6):
        screen.host.run("Scroll 0 90 400 120 0 -40", f'FillText 40 205 "Trip {number}"')
    assert screen.words() == ["Alarms", "Trip 3", "Trip 4", "Trip 5"]
    x, y, *size = screen.box_of("Trip 4")
    assert words_after(screen, "Scroll 0 90 400 120 7 -25") == ["Alarms", "Trip 4", "Trip 5"]
    assert screen.box_of("Trip 4") == (x + 7, y - 25, *size)
    assert words_after(screen, "Reset", VALUE, "FillText 75.6 120 8",
                       "Scroll 75 0 30 200 0 -40") == ["8"]


def test_a_guessed_scroll_marks_what_it_moves(display):
    screen = display(startup=[VALUE, "FillText 40 300 still", "? Scroll 0 0 200 200 0 33"])
    assert words_after(screen, "Ping") == ["?123", "still"]
    assert words_after(screen, "Scroll 0 0 200 200 0 33") == ["?123", "still"]


def test_a_frozen_picture_keeps_its_texts(display):
    screen = display()
    screen.host.run(*LAYER, "FillText 20 50 old")
    before = screen.answer()
    screen.host.run("DisableFlush", "Clear", "FillText 20 50 new", "MoveLayer 9 9", "DisableFlush")
    assert screen.answer() == before and screen.words() == ["old"]
    assert words_after(screen, "EnableFlush", "DisableFlush", "DestroyLayer 1") == ["new"]
    assert words_after(screen, "Reset") == []


def test_small_and_large_texts_in_any_colours_are_seen_until_they_are_erased(display):
    screen, dice = display(), random.Random(1)
    for _ in range(60):
        ground, ink = dice.sample(["000000", "FFFFFF", "FF0000", "008000", "808080", "FFC000"], 2)
        text = "".join(dice.choices("0123456789.,:-_'%°ilIWg가온도", k=dice.randint(1, 6)))
        draw = f"FillText {dice.uniform(300, 310):.2f} 200.3 {text} {dice.choice([0, 0, 90, 17])}"
        size = f"FontSize {dice.choice([8, 10, 12, 16, 24, 40])}"
        page = f"Color {ground}", "FillRectangle 0 0 800 480", f"Color {ink}", size, draw
        assert words_after(screen, *page) == [text], page
        assert words_after(screen, *[draw] * 30) == [text], page  # its edges fill in
        assert words_after(screen, f"Color {ground}", draw) == [], page


def test_the_record_is_bounded_and_keeps_what_can_be_seen(display):
    screen = display()
    grid = [f"FillText {20 * x} {100 + 12 * y} {y}" for y in range(30) for x in range(40)]
    screen.host.run(VALUE, "FontSize 10")
    for start in range(0, 1200, 400):  # only the pixels tell that this shape erases them
        screen.host.run(*grid[start:start + 400], "Color 0", "FillRectangle 0 85 800 400 1",
                        "Color FFFFFF")
    assert words_after(screen, *["FillText 400 20 again"] * 1100) == ["again", "123"]
    words = words_after(screen, *grid)
    assert 768 <= len(words) <= 1024 and words[-40:] == ["29"] * 40


def test_a_guess_is_covered_and_then_unconfirmed_until_the_host_draws_it(display):
    screen = display(startup=[*BACKGROUND, "Color FF0000", "FillText 40 30 early", "?",
                              "Color FFFFFF", "FillText 40 130 vouched", "? " + VALUE,
                              "? Button 40 200 160 60 8 2060C0 FFFFFF Start"])
    assert screen.answer() == {"texts": [], "doubt": None}
    assert words_after(screen, "Ping") == ["?early", "?123", "vouched", "?Start"]
    assert screen.answer()["doubt"] is None
    screen.host.run("Color FFFF00", "Button 40 200 160 60 8 2060C0 0 Start")
    assert screen.words()[3] == "Start"


@pytest.mark.parametrize("density, background", [(1, "4060A0"), (2, "000000"), (3, "E0E0E0")])
def test_a_text_that_is_meant_to_erase_is_not_live_on_the_hatching(display, density, background):
    ink, erase = "Color FF0000", f"Color {background}"
    screen = display("--density", density,
                     startup=[erase, "? FillRectangle 0 0 800 480", ink, "? " + VALUE])
    for words, *commands in [(["?122"], erase, "FillText 40 80 122"),
                             (["124"], ink, "FillText 40 80 124"),
                             (["?124"], erase, "FillText 40 80 124"),
                             (["125"], ink, "FillText 40 80 125"),
                             (["125", "?ALARM"], erase, "FillText 40 200 ALARM")]:
        assert words_after(screen, *commands) == words


def test_a_guessed_layer_and_drawing_on_a_guess_are_unconfirmed(display):
    screen = display(startup=[*LAYER, "FillText 20 50 layer", "? EnableLayer 1", "Layer 0"])
    assert words_after(screen, "FillText 40 200 live") == ["?layer", "live"]
    screen.host.ask("Layer 7")
    assert words_after(screen, "FillText 40 300 lost") == ["?layer", "live", "?lost"]
    assert screen.answer()["doubt"] == "The start-up script does not fit"


def test_in_a_silence_every_text_is_unconfirmed(display):
    screen = display("--silence", "1")
    screen.host.run(VALUE)
    assert wait_for(lambda: screen.answer()["doubt"], "doubt") == "The machine has sent no command"
    assert screen.words() == ["?123"]


def test_old_state_is_covered_and_then_unconfirmed(display, replay, tmp_path):
    resume = "--resume", tmp_path / "state"
    replay(frames(VALUE), *resume)
    make_older(tmp_path / "state/state", 70)
    screen = display(*resume)
    assert screen.answer() == {"texts": [], "doubt": None}
    screen.page.post("touch?x=1&y=1")
    assert wait_for(screen.words, "the picture") == ["?123"]
    assert screen.answer()["doubt"] == "This picture is old"
    assert words_after(screen, "Ping") == ["123"]


def test_the_demos_texts_are_not_the_machines(display):
    screen = display("--demo")
    assert all(word[0] == "?" for word in wait_for(screen.words, "the demo"))
    assert screen.answer()["doubt"] == "This is the demo"


@pytest.mark.parametrize("densities", [(1, 4, 1), (3, 1, 2)])
def test_resuming_keeps_the_list_at_any_density(display, tmp_path, densities):
    def resume(density):
        return display("--resume", tmp_path / "state", "--density", density,
                       startup=["? FillText 40 30 guess"])
    screen = resume(densities[0])
    screen.host.run(VALUE, "FillText 40 200 erased", "Color 0", "FillText 40 200 erased", *LAYER,
                    "LinearGradient 0 0 FFFFFF 200 0 FF0000", "FontSize 10",
                    'FillText 9 90 "small, 1.5"', "DisableFlush", "FillText 130 90 later")
    frozen = screen.answer()
    screen.crash()
    screen = resume(densities[1])
    assert screen.answer() == frozen and screen.words() == ["?guess", "123", "small, 1.5"]
    assert words_after(screen, "EnableFlush") == ["?guess", "123", "small, 1.5", "later"]
    flushed = screen.answer()
    screen.daemon.stop()
    assert resume(densities[2]).answer() == flushed
