#!/usr/bin/python3
"""A pump dashboard: a background PNG, with live numbers on layers above it. In this folder:

    mdisplayd --pty /tmp/display --card card --web 8080 --snapshot /tmp/screen.png &
    until [ -e /tmp/display ]; do sleep 0.1; done
    ./host.py /tmp/display; kill $!; wait $!    # until Ctrl-C
"""
import argparse
import itertools
import math
import time

import serial

# Each live part has a layer of its own, so that clearing it leaves the background alone.
GAUGE, CHART, READINGS, LAMP = 1, 2, 3, 4
CHART_STEPS, STEPS_PER_CURVE = 80, 5
FRAME_SECONDS = 0.2  # 115200 baud carries 2304 bytes in that time, and a frame takes half


class Display:
    def __init__(self, port: str) -> None:
        self.port = serial.Serial(port, 115200, timeout=10)

    def send(self, *commands: str) -> None:
        self.port.write("".join(f"\n{command}\r" for command in commands).encode())
        for command in commands:
            reply = self.port.read_until(b"\r").strip().decode()
            if reply != "Ack 0000":
                raise SystemExit(f"{command}: {reply or 'no reply'}")


def flow(step: int) -> float:
    return 118 + 26 * math.sin(step / 9) + 11 * math.sin(step / 2.7)


def set_up(display: Display) -> None:
    display.send(
        "Reset",
        "RunScript labels.txt",
        f"CreateLayer 55 130 230 230 {GAUGE}",
        f"CreateLayer 355 86 410 155 {CHART}",
        f"CreateLayer 355 308 420 56 {READINGS}",
        f"CreateLayer 650 12 140 36 {LAMP}",
        f"Layer {LAMP}", "Color C020D0A0", "FillRectangle 0 0 130 36 18",
        "Color 20E0B0", "FillCircle 22 18 6", "FontSize 18", 'FillText 38 25 "정상 운전"',
        "LineCap Round", "LineJoin Round",
    )


def draw_gauge(display: Display, bar: float) -> None:
    display.send(
        f"Layer {GAUGE}", "Clear",
        "LinearGradient 15 0 20D0B0 215 0 4080FF", "LineWidth 18",
        f"DrawArc 115 115 100 135 {27 * bar:.1f}",
        "Color FFFFFF", "FontSize 64", f"FillText 70 132 {bar:.1f}",
        "Color 90A8C8", "FontSize 20", "FillText 101 164 bar",
    )


def trend(first_step: int) -> list[str]:
    """The flow as a few curves, which take under half the bytes of a line to each reading."""
    def point(i: int, along_tangent: float = 0) -> str:
        step = first_step + i
        slope = flow(step + 0.5) - flow(step - 0.5)
        return f"{5 + 5 * (i + along_tangent):.0f} {205 - flow(step) - slope * along_tangent:.1f}"

    handle = STEPS_PER_CURVE / 3
    return [f"MoveTo {point(0)}"] + [
        f"CurveTo {point(end)} {point(end - STEPS_PER_CURVE, handle)} {point(end, -handle)}"
        for end in range(STEPS_PER_CURVE, CHART_STEPS + 1, STEPS_PER_CURVE)]


def draw_chart(display: Display, step: int) -> None:
    display.send(
        f"Layer {CHART}", "Clear", "ClearPath", *trend(step - CHART_STEPS),
        "Color 58A8FF", "LineWidth 2.5", "DrawPath",
        "LineTo 405 149", "LineTo 5 149", "ClosePath",
        "LinearGradient 0 45 804080FF 0 149 FF4080FF", "FillPath",
        "Color FFFFFF", "FontSize 26", f"FillText 360 26 {flow(step):.0f}",
    )


def draw_readings(display: Display, step: int) -> None:
    display.send(
        f"Layer {READINGS}", "Clear", "FontSize 40",
        "Color FFC860", f'FillText 5 42 "{41 + 2 * math.sin(step / 23):.1f} °C"',
        "Color FFFFFF", f"FillText 235 42 {12 * flow(step):.0f}",
        "Color 90A8C8", "FontSize 20", "FillText 334 42 rpm",
    )


def main() -> None:
    parser = argparse.ArgumentParser(description="Drive the example dashboard.")
    parser.add_argument("port", help="a serial port, or mdisplayd's PTY")
    parser.add_argument("--frames", type=int, help="stop after this many")
    arguments = parser.parse_args()
    display = Display(arguments.port)
    set_up(display)
    for step in itertools.islice(itertools.count(), arguments.frames):
        next_frame = time.monotonic() + FRAME_SECONDS
        display.send("DisableFlush")
        draw_gauge(display, flow(step) / 19)
        draw_chart(display, step)
        draw_readings(display, step)
        display.send("EnableFlush")
        time.sleep(max(0, next_frame - time.monotonic()))


if __name__ == "__main__":
    try:
        main()
    except KeyboardInterrupt:
        pass
