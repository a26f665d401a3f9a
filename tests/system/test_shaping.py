"""Shaped text against Pango's, which is drawn at four times the size and reduced."""
import os
import shutil
import subprocess
from html import escape

import numpy as np
import pytest
from fontTools.ttLib import TTFont
from PIL import Image

from harness import ACK, SANS, frames

NOTO = SANS.parent.with_name("noto")
FONTS = {"Liberation Sans": SANS,
         "DejaVu Sans": SANS.parent.with_name("dejavu") / "DejaVuSans.ttf",
         **{f"Noto {name}": NOTO / f"Noto{name.replace(' ', '')}-Regular.ttf" for name in (
             "Sans Arabic", "Naskh Arabic", "Sans Hebrew", "Sans Thai", "Sans Devanagari")}}
WIDTH, HEIGHT, LEFT, BASELINE, SIZE = 640, 120, 20, 72, 40
FINENESS = 4
TOLERANCE = 0.45  # of full scale, in any pixel: each side rounds positions to a quarter of one
JOINTS = 2  # pixels are excused: where two glyphs overlap in one, their coverages add up
ARABIC = "مَرْحَبًا بالعالم، لا ضغـــط"
SAMPLES = {
    "arabic": ("Noto Naskh Arabic", ARABIC),
    "hebrew": ("Noto Sans Hebrew", "שָׁלוֹם עוֹלָם בְּרֵאשִׁית"),
    "thai": ("Noto Sans Thai", "น้ำที่นี่ ผู้ใหญ่ ป่าปี๊บ กตัญญู"),
    "devanagari": ("Noto Sans Devanagari", "क्षत्रिय हिन्दी किताब कीर्ति।"),
    "kerning": ("Liberation Sans", "AVATAR To Wait"),
    "digits and brackets": ("DejaVu Sans", "מיכל [12] (tank) 3.5% <חם>!"),
    "latin first": ("DejaVu Sans", "Tank: מיכל 3 (ב), خزان ١٢ ok"),
    "joiners": ("DejaVu Sans", "می\u200cخواهم ه\u200d \u200dع"),
    "half forms": ("Noto Sans Devanagari", "क्\u200dष क्\u200cष क्ष"),
    "bidi controls": ("DejaVu Sans", "\u200f12 \u202eabc\u202c \u2066אב cd\u2069!"),
    "decomposed": ("DejaVu Sans", "سا\u0654ل e\u0301 q\u0323\u0302")}


def install_fonts(folder, *files, first=""):
    """The environment of a program that finds only these."""
    (folder / "fonts").mkdir()
    for file in files:
        (folder / "fonts" / file.name).symlink_to(file.resolve(strict=True))
    (folder / "fonts.conf").write_text(
        f"<fontconfig><dir>{folder}/fonts</dir><cachedir>{folder}/cache</cachedir>"
        '<alias binding="strong"><family>sans</family>'
        f"<prefer><family>{first}</family></prefer></alias></fontconfig>")
    return {**os.environ, "FONTCONFIG_FILE": str(folder / "fonts.conf")}


def middle_row(ink):
    return np.average(np.arange(len(ink)) + 0.5, weights=ink.sum(axis=1))


class Reference:
    """Pango's picture of pieces of text, each with its font's family."""

    def __init__(self, file, environment, pieces, density):
        markup = "".join(f'<span face="{face}">{escape(text)}</span>' for face, text in pieces)
        self.scale = FINENESS * density
        subprocess.run(
            ["pango-view", "-q", "--pixels", f"--font={SIZE * self.scale}", "--hinting=none",
             "--hint-metrics=off", "--subpixel-positions", "--antialias=gray", "--language=en",
             f"--margin={LEFT * self.scale}", "--background=black", "--foreground=white",
             "--markup", "-o", file, "/dev/stdin"],
            input=markup.encode(), env=environment, check=True)
        with Image.open(file) as image:
            self.image = image.convert("L")
        self.advance = self.image.width / self.scale - 2 * LEFT

    def difference(self, picture):
        """Pango does not say where its baseline is, so heights are matched by the ink."""
        ink = picture[..., 1]
        top = round(middle_row(np.asarray(self.image)) - middle_row(ink) * FINENESS)
        height, width = ink.shape
        reduced = self.image.crop((0, top, width * FINENESS, top + height * FINENESS))
        errors = np.sort(np.abs(np.asarray(reduced.reduce(FINENESS)) - ink), axis=None)
        return errors[-1 - JOINTS] / 255


@pytest.fixture(scope="module")
def pango(tmp_path_factory):
    folder = tmp_path_factory.mktemp("pango")
    environment = install_fonts(folder, *FONTS.values())
    return lambda *pieces, density=1: Reference(folder / "a.png", environment, pieces, density)


@pytest.fixture
def draw(replay):
    def run(*commands, size=(WIDTH, HEIGHT), density=1, **options):
        result = replay(frames(f"FontSize {SIZE}", *commands), "--size", "%dx%d" % size,
                        "--density", density, **options)
        assert result.replies == ACK * (1 + len(commands)), result.log
        assert "no font has" not in result.log
        return result.picture
    return run


def fill(text, x=LEFT, y=BASELINE, angle=0):
    return f'FillText {x} {y} "{text}" {angle}'


def load(card, face, in_memory=0):
    shutil.copy(FONTS[face], card / "a.ttf")
    return f"LoadFont a.ttf {in_memory}"


@pytest.mark.parametrize("name", SAMPLES)
def test_only_shaped_text_agrees_with_pango(draw, card, pango, name):
    face, text = SAMPLES[name]
    expected = pango((face, text))
    font = load(card, face, in_memory=len(name) % 2)
    both = draw(font, "EnableShaping", fill(text), "DisableShaping",
                fill(text, y=HEIGHT + BASELINE), size=(WIDTH, 2 * HEIGHT))
    assert expected.difference(both[:HEIGHT]) < TOLERANCE
    assert expected.difference(both[HEIGHT:]) > 2 * TOLERANCE


def test_right_is_the_right_of_the_screen_and_turns_with_the_text(draw, card, pango):
    expected = pango(("Noto Naskh Arabic", ARABIC))
    start = load(card, "Noto Naskh Arabic"), "EnableShaping"
    right = draw(*start, "TextAlign Right", fill(ARABIC, LEFT + expected.advance))
    assert expected.difference(right) < TOLERANCE
    turned = draw(*start, "TextAlign Center",
                  fill(ARABIC, HEIGHT - BASELINE, LEFT + expected.advance / 2, 90),
                  size=(HEIGHT, WIDTH))
    assert expected.difference(np.rot90(turned)) < TOLERANCE


def test_a_label_is_shaped_and_stays_centred(draw, card, pango):
    expected = pango(("Noto Naskh Arabic", ARABIC))
    picture = draw(load(card, "Noto Naskh Arabic"), "EnableShaping", "TextAlign Right",
                   f'Button 0 0 {2 * LEFT + expected.advance} {HEIGHT} 0 0 0 "{ARABIC}"')
    assert expected.difference(picture) < TOLERANCE


def test_at_a_higher_density(draw, card, pango):
    face, text = SAMPLES["thai"]
    picture = draw(load(card, face), "EnableShaping", fill(text), density=2)
    assert pango((face, text), density=2).difference(picture) < TOLERANCE


def test_each_script_finds_a_fallback_font(draw, pango, tmp_path):
    faces = ["Noto Sans Hebrew", "Noto Sans Arabic", "Noto Sans Thai", "Noto Sans Devanagari"]
    pieces = [("Liberation Sans", "To "), (faces[2], "ที่นี่"), (faces[3], "हिन्दी।"),
              ("Liberation Sans", " ("), (faces[1], "ضغـط،"), ("Liberation Sans", " 12)")]
    picture = draw("EnableShaping", fill("".join(text for _, text in pieces)),
                   env=install_fonts(tmp_path, *(FONTS[face] for face in faces)))
    assert pango(*pieces).difference(picture) < TOLERANCE


def test_a_word_stays_in_one_font(draw, card, pango, tmp_path):
    with TTFont(FONTS["Noto Naskh Arabic"]) as font:
        for table in font["cmap"].tables:
            table.cmap.pop(ord("ض"), None)
        font.save(card / "a.ttf")
    pieces = ("Noto Naskh Arabic", "مرحبا "), ("Noto Sans Arabic", "الضغـط")
    picture = draw("LoadFont a.ttf", "EnableShaping", fill("مرحبا الضغـط"),
                   env=install_fonts(tmp_path, FONTS["Noto Sans Arabic"]))
    assert pango(*pieces).difference(picture) < TOLERANCE


def test_a_fallback_font_with_rules_goes_before_one_without(draw, pango, tmp_path):
    face = "Noto Sans Devanagari"
    with TTFont(FONTS[face]) as font:
        del font["GSUB"], font["GPOS"]
        for name in font["name"].names:
            name.string = "Bare"
        font.save(tmp_path / "bare.ttf")
    fonts = install_fonts(tmp_path, tmp_path / "bare.ttf", FONTS[face], first="Bare")
    assert b"Bare" in subprocess.check_output(["fc-match", "sans"], env=fonts)
    picture = draw("EnableShaping", fill("क्षत्रिय"), env=fonts)
    assert pango((face, "क्षत्रिय")).difference(picture) < TOLERANCE


def test_a_font_may_be_rewritten_between_shaped_texts(start, card, pango):
    daemon = start("--size", f"{WIDTH}x{HEIGHT}", "--density", 1)
    with daemon.connect() as host:
        host.run(f"FontSize {SIZE}", load(card, "Noto Naskh Arabic"), "EnableShaping", fill("ضغط"))
        for content in FONTS["Noto Naskh Arabic"].read_bytes()[:3000], b"":
            (card / "a.ttf").write_bytes(content)
            host.run(fill(ARABIC))
        load(card, "Noto Sans Arabic")
        host.run("Clear", fill("ضغط"))
    assert pango(("Noto Sans Arabic", "ضغط")).difference(daemon.snapshot()) < TOLERANCE
