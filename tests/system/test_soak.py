"""A long life in a short time. Refusals at random places show the replies' order."""
import random
import shutil

import pytest
from PIL import Image

from harness import ACK, NANUM, SANITIZED, SANS, SERIF, frames, nak

VISIT = 10000  # commands between a client's open and close
REFUSALS = [("Nonsense", 1), ("Ping 1", 2), ("Layer 200", 3), ("Image 0 0 none.png", 4),
            ("CreateLayer 0 0 9999 9999 9", 5)]


def next_commands(chance):
    x, y, size = chance.randint(-9, 480), chance.randint(-9, 272), chance.randint(1, 24)
    color = f"{chance.getrandbits(31):X}"
    text = chance.choice([str(x * y), chr(0xAC00 + chance.randrange(11172)), "Ω°"])
    layer = chance.randint(1, 5)
    choices = [
        (300, [f"Color {color}", f"DrawLine {x} {y} {x + size} {y - 9}"]),
        (300, [f"FillRectangle {x} {y} {size} 9", "Ping", f"SetPixel {x} {y} {color}"]),
        (100, [f"LineWidth {size / 9:.1f}", f"DrawCircle {x} {y} {size}"]),
        (100, [f"FontSize {size + 6}", f"FillText {x} {y} {text}"]),
        (30, [f"MoveTo {x} {y}", f"LineTo {x + 9} {y}", f"ArcTo {x} {y + 9}", "FillPath",
              "ClearPath"]),
        (20, [f"GlossyButton {x} {y} 40 20 5 {color} 0 {text}"]),
        (20, [f"Image {x} {y} {chance.randrange(100)}.png"]),
        (10, [f"LoadFont {chance.randrange(6)}.ttf {int(chance.random() < 0.1)}"]),
        (10, [f"CreateLayer {x} {y} {size * 9} {size * 5} {layer}", f"Layer {layer}",
              "FillCircle 9 9 9", f"MoveLayer {y} {x}", "DisableFlush", "EnableFlush",
              f"DestroyLayer {layer}"]),
        (3, [f"RadialGradient {x} {y} {color} 99 0", f"FillRectangle 0 0 {130 + size} 130"]),
        (3, ["RunScript a.txt", "UnloadFont", "Delay 0"]),
        (1, ["Reset", "CreateLayer 0 0 480 272 7"]),
    ]
    if chance.random() < 0.03:
        command, status = chance.choice(REFUSALS)
        return [command], nak(status)
    commands = chance.choices([c for _, c in choices], [weight for weight, _ in choices])[0]
    return commands, ACK * len(commands)


def make_visit(seed):
    chance = random.Random(seed)
    commands, replies = [], []
    while len(commands) < VISIT:
        more, reply = next_commands(chance)
        commands += more
        replies.append(reply)
    return frames(*commands), b"".join(replies)


@pytest.mark.parametrize("count", [200000, pytest.param(10000000, marks=pytest.mark.slow)])
def test_memory_and_descriptors_stay_flat(start, card, count):
    for number in range(100):
        Image.new("RGBA", (9 + number, 30), (number, 0, 99, 200)).save(card / f"{number}.png")
    for number, font in enumerate([SANS, SERIF, NANUM] * 2):
        shutil.copy(font, card / f"{number}.ttf")
    (card / "a.txt").write_bytes("FillText 9 30 가\r\nDrawLine 0 0 9 9".encode("cp949"))
    (card / "init.txt").write_text("BootImage 0.png")
    daemon = start("--model", "mdp043n")
    kib, descriptors = [], []
    for seed in range(count // VISIT):
        wire, replies = make_visit(seed)
        with daemon.connect() as host:
            assert host.exchange(wire, len(replies)) == replies, f"visit {seed}"
            # Measure in the same state each time: no layers, and no font kept in memory.
            host.run("Reset", *(f"LoadFont {number % 6}.ttf" for number in range(12)))
            kib.append(int(daemon.status("RssAnon")))
            descriptors.append(daemon.descriptors())
    half = len(kib) // 2
    print(f"peak KiB by half: {max(kib[:half])}, {max(kib[half:])}; {max(descriptors)} descriptors")
    assert max(descriptors[half:]) <= max(descriptors[:half])
    # ASan holds freed memory back, and finds leaks by itself at exit.
    assert SANITIZED or max(kib[half:]) < max(kib[:half]) + 1024
