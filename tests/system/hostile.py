"""The most expensive things that one command can be made to do.

Each case takes the card's folder and returns commands. All but the last are cheap preparation.
The last one gets the case's `status`, and the log names its `cause`.
"""
import random
import struct
import zlib

from fontTools.feaLib.builder import addOpenTypeFeaturesFromString
from fontTools.fontBuilder import FontBuilder
from fontTools.misc.psCharStrings import T2CharString
from fontTools.pens.ttGlyphPen import TTGlyphPen
from fontTools.ttLib import TTFont
from fontTools.ttLib.tables.DefaultTable import DefaultTable
from PIL import Image

from png_files import ADAM7, chunk, png_start

MIB = 2 ** 20
LARGEST_LAYER = ["CreateLayer 0 0 4096 4096 1", "Layer 1"]
RADIAL = "RadialGradient 2000 2000 80FF0000 3000 200000FF"
LETTERS = "".join(map(chr, range(0x100, 0x800)))
HEAVY_PATH = 5, "the path is over the limit of work"
WIDE_LINE = 5, "the line width is over the limit of 4096"
HEAVY_TEXT = 5, "over the work limit"
PADDED_PNG = 4, "far more data than the picture needs"
CASES = {}


def case(status=0, cause=""):
    def register(make):
        make.status, make.cause = status, cause
        CASES[make.__name__.replace("_", " ")] = make
        return make
    return register


def scribble(verb, count, numbers, reach=(0, 480), tail=""):
    chance = random.Random(count)
    return [f"{verb} {' '.join(str(chance.randint(*reach)) for _ in range(numbers))}{tail}"
            for _ in range(count)]


@case()
def fill_of_65000_crossing_lines(card):
    return [*scribble("LineTo", 65000, 2), "FillPath"]


@case()
def stroke_of_65000_crossing_lines(card):
    return [*scribble("LineTo", 65000, 2), "DrawPath"]


def samples(count):
    chance = random.Random(count)
    return [f"LineTo {i * 800 / count:.2f} {chance.randint(190, 290)}" for i in range(count)]


@case()
def stroke_of_65000_noisy_samples(card):
    return [*samples(65000), "LineWidth 2", "LineJoin Round", "DrawPath"]


@case()
def fill_of_65000_noisy_samples(card):
    return ["MoveTo 0 480", *samples(65000), "LineTo 800 480", "FillPath"]


@case()
def trend_that_was_never_cleared(card):
    return [*["MoveTo 0 240", *samples(400)] * 160, "DrawPath"]


def star(count):
    """Each line crosses all others, within one row of pixels."""
    return [f"LineTo {i * 4999 % 8000 / 10} {100.1 + i % 2 * 0.8}" for i in range(count)]


@case()
def fill_of_39000_lines_in_one_row(card):
    return ["MoveTo 0 0", *star(39000), "FillPath"]


@case(*HEAVY_PATH)
def fill_of_65000_lines_in_one_row(card):
    return ["MoveTo 0 0", *star(65000), "FillPath"]


@case(*HEAVY_PATH)
def fill_of_32500_open_lines_in_one_row(card):
    """The fill closes each, which doubles the edges."""
    lines = star(65000)
    lines[::2] = [line.replace("Line", "Move") for line in lines[::2]]
    return ["MoveTo 0 0", *lines, "FillPath"]


@case()
def fill_of_1000_far_curves(card):
    return [*scribble("CurveTo", 1000, 6, (-10 ** 30, 10 ** 30)), "FillPath"]


@case(*HEAVY_PATH)
def fill_of_65000_far_arcs(card):
    return [*scribble("ArcTo", 65000, 2, (-10 ** 30, 10 ** 30)), "FillPath"]


@case(*HEAVY_PATH)
def wide_stroke_of_65000_crossing_lines(card):
    return [*scribble("LineTo", 65000, 2), "LineWidth 400", "LineJoin Round", "DrawPath"]


@case(*HEAVY_PATH)
def stroke_of_65000_crossing_curves(card):
    return [*scribble("CurveTo", 65000, 6), "LineWidth 30", "DrawPath"]


@case(*HEAVY_PATH)
def stroke_of_65000_far_arcs(card):
    return [*scribble("ArcTo", 65000, 2, (-10 ** 30, 10 ** 30)), "LineWidth 4096", "DrawPath"]


@case()
def wide_stroke_of_63_long_curves(card):
    return [*LARGEST_LAYER, *scribble("CurveTo", 63, 6, (-9000, 13000)), "LineWidth 512",
            "LineJoin Round", RADIAL, "DrawPath"]


@case()
def stroke_of_300_crossing_lines(card):
    return [*scribble("LineTo", 300, 2), "LineWidth 3", "DrawPath"]


@case()
def gradient_over_the_largest_layer(card):
    return [*LARGEST_LAYER, RADIAL, "FillCircle 2048 2048 2500"]


@case()
def widest_line_over_the_largest_layer(card):
    return [*LARGEST_LAYER, "RadialGradient 0 0 80FF0000 1e4 FF", "LineWidth 4096",
            "DrawCurve 0 0 3e38 3e38 -3e38 3e38 2048 2048"]


@case(*WIDE_LINE)
def line_over_the_width_limit(card):
    return ["LineWidth 4096.1", "DrawLine 0 0 9 9"]


@case()
def button_over_the_largest_layer(card):
    return [*LARGEST_LAYER, RADIAL, "LineWidth 100", "FontSize 2048",
            "GlossyButton -1e5 0 2e5 4096 900 80FF0000 FF WWW"]


@case()
def largest_glyphs(card):
    return [*LARGEST_LAYER, RADIAL, "FontSize 2048", f"FillText 0 1000 {'뷁' * 20000} 45"]


@case(*HEAVY_TEXT)
def largest_glyphs_on_one_spot(card):
    return [*LARGEST_LAYER, "FontSize 2048", "FillText 2000 2000 " + "\u0361" * 30000]


@case()
def text_box_of_30000_lines(card):
    return [*LARGEST_LAYER, "FontSize 0.1", "TextBox 0 0 0 1e9 " + "W" * 30000]


@case()
def text_box_of_one_shaped_letter_a_line(card):
    return ["EnableShaping", "TextBox 0 0 0 1e9 " + "لا" * 1024]


@case()
def scroll_of_the_largest_layer(card):
    return [*LARGEST_LAYER, "FillRectangle 0 0 4096 4096", "Scroll 0 0 4096 4096 1 1"]


@case()
def trend_of_32000_points(card):
    return ["LineWidth 2", "DrawTrend 0 0.025" + " 1 9" * 16000]


@case()
def text_of_21000_different_characters(card):
    codes = random.Random(1).sample(range(0x800, 0xD800), 21000)
    return ["FontSize 0.03", "FillText 0 100 " + "".join(map(chr, codes))]


def write_font(path, levels, copies, points):
    """Its letter A is a zigzag, copied so many times at each of so many levels."""
    pen = TTGlyphPen(None)
    pen.moveTo((0, 0))
    for i in range(points):
        pen.lineTo((i * 7919 % 1000, i % 2 * 1000))
    pen.closePath()
    glyphs = {".notdef": TTGlyphPen(None).glyph(), "g0": pen.glyph()}
    for level in range(levels):
        pen = TTGlyphPen(glyphs)
        for _ in range(copies):
            pen.addComponent(f"g{level}", (1, 0, 0, 1, 0, 0))
        glyphs[f"g{level + 1}"] = pen.glyph()
    builder = FontBuilder(1000)
    builder.font.recalcBBoxes = False
    builder.setupGlyphOrder(list(glyphs))
    builder.setupCharacterMap({code: f"g{levels}" for code in range(0x41, 0x800)})
    for glyph in glyphs.values():
        glyph.xMin, glyph.yMin, glyph.xMax, glyph.yMax = 0, 0, 1000, 1000
    builder.setupGlyf(glyphs, calcGlyphBounds=False)
    builder.setupHorizontalMetrics({name: (0, 0) for name in glyphs})
    builder.setupHorizontalHeader()
    builder.font["hhea"].numberOfHMetrics = len(glyphs)
    builder.setupNameTable({"familyName": "Hostile", "styleName": "Regular"})
    builder.save(path)


def font_case(card, size, **shape):
    write_font(card / "a.ttf", **shape)
    return [*LARGEST_LAYER, "LoadFont a.ttf", f"FontSize {size}", f"FillText 0 2000 {LETTERS}"]


@case(*HEAVY_TEXT)
def glyph_of_30000_points(card):
    return font_case(card, 1500, levels=0, copies=0, points=30000)


@case(*HEAVY_TEXT)
def glyph_of_a_trillion_parts(card):
    return font_case(card, 32, levels=12, copies=10, points=3)


@case(*HEAVY_TEXT)
def glyph_of_a_trillion_empty_parts(card):
    return font_case(card, 32, levels=12, copies=10, points=0)


@case(*HEAVY_TEXT)
def glyphs_that_are_long_programs(card):
    builder = FontBuilder(1000, isTTF=False)
    builder.font.recalcBBoxes = False
    builder.setupGlyphOrder([".notdef", "slow"])
    builder.setupCharacterMap({code: "slow" for code in range(0x41, 0x800)})
    builder.setupCFF("Hostile", {}, {".notdef": T2CharString(program=["endchar"]),
                                     "slow": T2CharString(program=[-101, "callgsubr", "endchar"])},
                     {})
    for level in range(7):  # each routine calls the one before it ten times
        calls = [level - 108, "callgsubr"] * 10 if level else []
        builder.font["CFF "].cff.GlobalSubrs.append(T2CharString(program=[*calls, "return"]))
    builder.setupHorizontalMetrics({".notdef": (0, 0), "slow": (0, 0)})
    builder.setupHorizontalHeader()
    builder.save(card / "a.otf")
    return ["LoadFont a.otf", f"FillText 0 99 {LETTERS}"]


@case(5, "limit of 2048 characters")
def shaped_text_of_64000_characters(card):
    return ["EnableShaping", "FillText 0 100 " + "(a" * 32000]


@case()
def shaped_text_of_2048_different_characters(card):
    codes = random.Random(1).sample(range(0x3000, 0xD800), 2048)
    return ["EnableShaping", "FontSize 0.3", "FillText 0 100 " + "".join(map(chr, codes))]


@case()
def shaped_letter_with_2047_marks(card):
    return ["EnableShaping", "FillText 99 99 ب" + "\u0651\u064e" * 1023 + "\u0650"]


def rules_case(card, change, text):
    """`change` gives rules to a font whose letters are all the glyph g0. Nothing is drawn."""
    write_font(card / "plain.ttf", levels=0, copies=0, points=3)
    with TTFont(card / "plain.ttf", recalcBBoxes=False) as font:
        font.setGlyphOrder([".notdef", "g0"])
        change(font)
        font.save(card / "a.ttf")
    return ["EnableShaping", "LoadFont a.ttf", f"FillText 0 -99 {text}"]


def multiplying(times):
    """Each glyph becomes ten, so many times over."""
    lookups = "".join(f"lookup l{i} {{ sub g0 by {'g0 ' * 10}; }} l{i};" for i in range(times))
    return lambda font: addOpenTypeFeaturesFromString(font, f"feature ccmp {{ {lookups} }} ccmp;")


def raw_rules(data):
    table = DefaultTable("GSUB")
    table.data = data
    return lambda font: font.__setitem__("GSUB", table)


@case(5, "over HarfBuzz's limits")
def rules_that_make_a_billion_glyphs(card):
    return rules_case(card, multiplying(9), "A" * 2048)


@case(*HEAVY_TEXT)
def rules_that_make_1000_glyphs_of_each_run(card):
    return rules_case(card, multiplying(3), "AΩ" * 1024)


@case(5, "limit of 8 MiB")
def rules_of_9_mib(card):
    return rules_case(card, raw_rules(bytes(9 * MIB)), "A")


def slow_rules(lookups, ligatures):
    """Every lookup tries every ligature on g0, and none ever fits."""
    def words(*values):
        return struct.pack(f">{len(values)}H", *values)

    scripts = words(1) + b"DFLT" + words(8, 4, 0, 0, 0xFFFF, 1, 0)
    features = words(1) + b"liga" + words(8, 0, lookups, *range(lookups))
    header = words(1, 0, 10, 10 + len(scripts), 10 + len(scripts + features))
    lookup = words(4, 0, 1, 8) + words(1, 8, 1, 14) + words(1, 1, 1)
    ligature_set = words(ligatures, *[2 + 2 * ligatures] * ligatures) + words(1, 2, 0)
    padding = bytes(2 * MIB)  # HarfBuzz drops a table that has too many parts for its size
    return raw_rules(header + scripts + features + words(lookups, *[2 + 2 * lookups] * lookups)
                     + lookup + ligature_set + padding)


@case()
def largest_png(card):
    packer = zlib.compressobj(1)
    rows = (b"\4" + b"\x55" * (8 * len(range(x, 4096, dx)))
            for x, y, dx, dy in ADAM7 for _ in range(y, 4096, dy))
    data = b"".join(map(packer.compress, rows)) + packer.flush()
    (card / "a.png").write_bytes(png_start(4096, 4096, 16, 6, True) + chunk(b"IDAT", data))
    return [*LARGEST_LAYER, "Image 0 0 a.png"]


@case()
def largest_variant_of_one_pixel(card):
    Image.new("RGB", (1, 1)).save(card / "a.png")
    Image.new("RGB", (4096, 4096), "blue").save(card / "a@2x.png", compress_level=1)
    return ["Image 0 0 a.png"]


@case(*PADDED_PNG)
def png_of_three_million_chunks(card):
    (card / "a.png").write_bytes(png_start(1, 1) + chunk(b"juNk", b"") * 3 * MIB)
    return ["Image 0 0 a.png"]


@case(*PADDED_PNG)
def png_that_inflates_beyond_its_header(card):
    packer = zlib.compressobj()
    data = b"".join(packer.compress(bytes(MIB)) for _ in range(200)) + packer.flush()
    (card / "a.png").write_bytes(png_start(1, 1) + chunk(b"IDAT", data))
    return ["Image 0 0 a.png"]


@case(*PADDED_PNG)
def png_padded_before_every_row(card):
    padding = b"\0\0\0\xFF\xFF" * 12000  # empty deflate blocks
    row = b"\0\4\0\xFB\xFF" + bytes(4)
    (card / "a.png").write_bytes(
        png_start(1, 1000) + chunk(b"IDAT", b"\x78\x01" + (padding + row) * 1000))
    return ["Image 0 0 a.png"]


@case()
def script_of_one_line_of_16_mib(card):
    (card / "a.txt").write_bytes(b"#" * 16 * MIB)
    return ["RunScript a.txt"]


@case(2, "Ping")
def korean_script_of_16_mib(card):
    (card / "a.txt").write_bytes("Ping 가\n".encode("cp949") * 2 * MIB)
    return ["RunScript a.txt"]


@case()
def reset_with_1_mib_of_bad_settings(card):
    (card / "init.txt").write_bytes(b"x\n" * (MIB // 2))
    return ["Reset"]


@case()
def reset_with_the_largest_boot_image(card):
    Image.new("RGBA", (4096, 4096), "#80402010").save(card / "a.png", compress_level=1)
    (card / "init.txt").write_text("BootImage a.png")
    return ["Reset"]


@case(4, "more than 32 parts")
def file_name_of_800_parts(card):
    for number in range(2000):
        (card / f"picture{number}.png").touch()
    return ["Image 0 0 " + "x/../" * 800]
