"""Hosts as they are in the field: they draw a greeting and their screen once, then only numbers."""
from collections import namedtuple

from harness import frames
from mono import esc

Firmware = namedtuple("Firmware", "set_up update")


def reading(number):
    return f"{number / 10:5.1f}"


FIRMWARES = {
    "mdp070n": Firmware(
        frames("FillText 40 60 Starting", "Clear", "LinearGradient 0 0 203060 0 480 406090",
               "FillRectangle 0 0 800 480", "LoadFont a.ttf", "Color FFFFFF",
               'FillText 40 60 "Pump 2"', "FillText 40 200 Pressure", "Image 700 20 a.png",
               "CreateLayer 240 150 200 70 1", "CreateLayer 240 250 200 70 2", "FontSize 56"),
        lambda number: frames("DisableFlush", "Layer 1", "Clear", "Color FFC000",
                              f'FillText 0 52 "{reading(number)}"', "Layer 2", "Clear",
                              f"FillText 0 52 {'ON' if number % 7 else 'OFF'}", "EnableFlush")),
    "msmf320240": Firmware(
        b"Starting" + esc("D", 1) + b"Pump 2" + esc("G", 5, 0, 4, 30, 1, 40, 120) + esc("P", 7)
        + esc("C", 1, 2, 3) + "압력".encode("euc-kr"),
        lambda number: esc("C", 1, 14, 3) + reading(number).encode()),
    "mm21ce": Firmware(
        b"Starting" + esc("D", 1) + b"Pump 2" + esc("G", 5, 4, 30, 200, 99) + esc("C", 1, 2, 3)
        + "压力".encode("gb2312"),
        lambda number: esc("C", 2, 99, 50) + reading(number).encode()),
    "hd44780-16x2": Firmware(
        b"\xFE\x40\x04\x0E\x1F\x04\x04\x04\x04\x00\xFE\x01Starting\xFE\x01Pump 2 \x00\xFE\xC0Temp"
        b"\xFE\xCB\xDFC",
        lambda number: b"\xFE\xC5" + reading(number).encode()),
}
