#!/usr/bin/python3
"""Two touch buttons that change a set point. Click them at http://127.0.0.1:8080/. In this folder:

    mdisplayd --model msmf320240 --pty /tmp/display --web 8080 --snapshot /tmp/screen.png &
    until [ -e /tmp/display ]; do sleep 0.1; done
    ./msmf320240.py /tmp/display; kill $!; wait $!    # until Ctrl-C
"""
import argparse

import serial

BUTTONS = {"내림 -": (2, 10, 17, 13), "올림 +": (22, 10, 37, 13)}  # in text cells


def command(letter: str, *values: int) -> bytes:
    return b"\x1b" + letter.encode() + bytes(values)


def text(column: int, row: int, words: str) -> bytes:
    return command("C", 1, column, row) + words.encode("euc-kr")


def rectangle(code: int, x1: int, y1: int, x2: int, y2: int) -> bytes:
    return command("G", code, *divmod(x1, 256), y1, *divmod(x2, 256), y2)


def background() -> bytes:
    wire = command("A", 1) + command("P", 2) + text(0, 0, " 건조기 1  Dryer 1".ljust(37))
    wire += command("P", 1) + text(3, 2, "설정 온도") + rectangle(5, 19, 120, 300, 139)
    for label, (left, top, right, bottom) in BUTTONS.items():
        wire += command("R", 2, left, top, right, bottom)
        wire += command("P", 7) + text(left + 2, top + 1, label) + command("P", 10)
    return wire


def set_point(degrees: int) -> bytes:
    end = 22 + 275 * degrees // 100
    return (command("P", 7) + text(14, 4, f"{degrees:3} ℃") + command("P", 10)
            + rectangle(8, end, 123, 297, 136) + rectangle(7, 22, 123, end, 136))


def main() -> None:
    parser = argparse.ArgumentParser(description="A touch panel for the MSMF320240-2")
    parser.add_argument("port")
    degrees = 60
    with serial.Serial(parser.parse_args().port, 57600) as port:
        port.write(background())
        while True:
            port.write(set_point(degrees) + command("T", 3))
            x, y = map(int, port.read(7).split(b","))
            for step, (left, top, right, bottom) in zip((-5, 5), BUTTONS.values()):
                if left <= x // 8 <= right and top <= y // 16 <= bottom:
                    degrees = max(0, min(100, degrees + step))


if __name__ == "__main__":
    try:
        main()
    except KeyboardInterrupt:
        pass
