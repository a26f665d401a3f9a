"""One drawing, spelled twice: as a host's commands, and as plain calls for Cairo and Skia."""
import math

from harness import frames


def rgba(color):
    return [color >> 16 & 255, color >> 8 & 255, color & 255, 255 - (color >> 24)]


def mixed(color, grey, amount):
    return sum(round((color >> shift & 255) * (1 - amount) + grey * amount) << shift
               for shift in (0, 8, 16))


class Scene:
    def __init__(self):
        self.commands, self.calls = [], []
        self.paint, self.width, self.size = ("color", *rgba(0xFFFFFF)), 1, 32

    def add(self, command, *calls):
        self.commands += [command] if command else []
        self.calls += [" ".join(map(str, call)) for call in calls]

    def save(self, stem):
        stem.with_suffix(".wire").write_bytes(frames(*self.commands))
        stem.with_suffix(".calls").write_text("".join(f"{call}\n" for call in self.calls))

    def set_paint(self, command, *call):
        self.paint = call
        self.add(command, call)

    def color(self, color):
        self.set_paint(f"Color {color:06X}", "color", *rgba(color))

    def linear(self, x1, y1, first, x2, y2, last):
        self.set_paint(f"LinearGradient {x1} {y1} {first:06X} {x2} {y2} {last:06X}",
                       "linear", *rgba(first), *rgba(last), x1, y1, x2, y2)

    def radial(self, x, y, first, radius, last):
        self.set_paint(f"RadialGradient {x} {y} {first:06X} {radius} {last:06X}",
                       "radial", *rgba(first), *rgba(last), x, y, radius)

    def line_width(self, width):
        self.width = width
        self.add(f"LineWidth {width}", ("width", width))

    def font_size(self, size):
        self.size = size
        self.add(f"FontSize {size}", ("font", size))

    def rectangle(self, verb, *box, radius=0):
        self.add(f"{verb}Rectangle {' '.join(map(str, box))}{f' {radius}' * bool(radius)}",
                 ("rectangle", *box, radius), ["fill" if verb == "Fill" else "stroke"])

    def circle(self, verb, x, y, radius):
        self.add(f"{verb}Circle {x} {y} {radius}", ("arc", x, y, radius, 0, 2 * math.pi),
                 ["fill" if verb == "Fill" else "stroke"])

    def arc(self, x, y, radius, start, sweep):
        self.add(f"DrawArc {x} {y} {radius} {start} {sweep}",
                 ("arc", x, y, radius, math.radians(start), math.radians(start + sweep)),
                 ["stroke"])

    def line(self, *ends):
        x1, y1, x2, y2 = (round(value, 1) for value in ends)
        self.add(f"DrawLine {x1} {y1} {x2} {y2}", ("move", x1, y1), ("line", x2, y2), ["stroke"])

    def polyline(self, points):
        self.add("ClearPath", ("move", *points[0]))
        for number, (x, y) in enumerate(points):
            self.add(f"LineTo {x} {y}", *[("line", x, y)] * (number > 0))
        self.add("DrawPath", ["stroke"])

    def text(self, x, y, text):
        self.add(f'FillText {x} {y} "{text}"', ("text", x, y, 0, "|", text))

    def image(self, x, y, name):
        self.add(f"Image {x} {y} {name}", ("image", x, y, "|", name))

    def glossy_button(self, x, y, width, height, radius, face, border, label):
        edge = self.width
        shine = x + edge + 1, y + edge + 1, width - 2 * edge - 2, height / 2 - edge - 1
        outline = x + edge / 2, y + edge / 2, width - edge, height - edge, radius - edge / 2
        self.add(
            f'GlossyButton {x} {y} {width} {height} {radius} {face:06X} {border:06X} "{label}"',
            ("linear", *rgba(mixed(face, 0, 0.25)), *rgba(mixed(face, 255, 0.15)),
             x, y, x, y + height), ("rectangle", *outline), ["fill"],
            ("linear", 255, 255, 255, 127, 255, 255, 255, 31, x, shine[1], x, y + height / 2),
            ("rectangle", *shine, radius - edge - 1), ["fill"],
            ("color", *rgba(border)), ("rectangle", *outline), ["stroke"], self.paint,
            ("text", x + width / 2, round(y + height / 2 + 0.35 * self.size), 0.5, "|", label))

    def create_layer(self, number, *box):
        self.add(f"CreateLayer {' '.join(map(str, box))} {number}", ("create", number, *box))

    def layer(self, number):
        self.add(f"Layer {number}", ("layer", number))

    def move_layer(self, x, y):
        self.add(f"MoveLayer {x} {y}", ("place", x, y))

    def clear(self):
        self.add("Clear", ["clear"])

    def update(self, draw, step, flushes):
        self.add("DisableFlush" * flushes)
        draw(self, step)
        self.add("EnableFlush" * flushes, ["show"])
