"""White art on black: as commands, and as Cairo draws it straight at a panel's size."""
import ctypes
import math

import numpy as np

CIRCLES = [(130, 130, radius) for radius in range(20, 120, 20)]
LINES = [(400, 130, round(400 + 110 * math.cos(i / 3), 1), round(130 + 110 * math.sin(i / 3), 1))
         for i in range(18)]
TEXTS = [(20, 300, 18, "Inlet 23.5 kPa, valve open, 1480 rpm"), (20, 350, 32, "Pump 2 running"),
         (20, 440, 72, "118.4 l/min")]
COMMANDS = ["LineWidth 2", *("DrawCircle %s %s %s" % circle for circle in CIRCLES),
            *("DrawLine %s %s %s %s" % line for line in LINES), "FillCircle 660 130 90",
            *(command for x, y, size, text in TEXTS
              for command in (f"FontSize {size}", f'FillText {x} {y} "{text}"'))]


def drawn_by_cairo(width, height):
    library = ctypes.CDLL("libcairo.so.2")

    def call(name, *arguments):
        function = getattr(library, f"cairo_{name}")
        function.restype = ctypes.c_void_p
        return ctypes.c_void_p(function(*arguments))

    def draw(name, *numbers):
        call(name, cairo, *map(ctypes.c_double, numbers))

    pixels = np.zeros((height, width), np.uint8)
    alpha_only, grey, unhinted = 2, 2, 1
    surface = call("image_surface_create_for_data", ctypes.c_void_p(pixels.ctypes.data),
                   alpha_only, width, height, width)
    cairo, options = call("create", surface), call("font_options_create")
    call("font_options_set_antialias", options, grey)
    call("font_options_set_hint_style", options, unhinted)
    call("font_options_set_hint_metrics", options, unhinted)
    call("set_font_options", cairo, options)
    call("select_font_face", cairo, b"Liberation Sans", 0, 0)
    draw("scale", width / 800, height / 480)
    draw("set_line_width", 2)
    for circle in CIRCLES:
        draw("arc", *circle, 0, 2 * math.pi)
        draw("stroke")
    for line in LINES:
        draw("move_to", *line[:2])
        draw("line_to", *line[2:])
        draw("stroke")
    draw("arc", 660, 130, 90, 0, 2 * math.pi)
    draw("fill")
    for x, y, size, text in TEXTS:
        draw("set_font_size", size)
        draw("move_to", x, y)
        call("show_text", cairo, text.encode())
    call("font_options_destroy", options)
    call("destroy", cairo)
    call("surface_destroy", surface)
    return pixels.astype(int)


def half_lit(levels):
    return int(((levels > 255 * 0.1) & (levels < 255 * 0.9)).sum())


def blur_of(picture):
    """Its half-lit pixels over Cairo's, or infinity unless it shows the art."""
    levels = picture[..., 1]
    expected = drawn_by_cairo(*levels.shape[::-1])
    ink = expected.sum()
    if np.abs(levels - expected).sum() > 0.3 * ink or levels.sum() < 0.98 * ink:
        return math.inf
    return half_lit(levels) / half_lit(expected)
