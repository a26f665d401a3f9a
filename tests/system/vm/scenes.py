"""QEMU's display devices, and a drawing to check them with."""
import numpy as np

from harness import binary_frames, wait_for

UPDATES = [
    ["LinearGradient 0 0 203060 800 480 A04020", "FillRectangle 0 0 800 800"],
    ["Color FFFFFF", 'FillText 30 60 "안녕 KMS"'],
    ["Color FF00", "FillCircle 400 240 9"],
    ["CreateLayer 100 300 120 50 1", "Layer 1", "Color 40FFFF00", "FillRectangle 0 0 120 50 9"],
    ["MoveLayer 300 380"],
    ["Layer 0", "SetPixel 0 0 FF0000"],
]


def bochs(width=800, height=480, name="gpu"):
    return f"bochs-display,id={name},xres={width},yres={height}"


def virtio(width=800, height=480, name="gpu"):
    return f"virtio-gpu-pci,id={name},xres={width},yres={height}"


def set_connector(guest, state, card="card0"):
    guest.sh(f"echo {state} | tee /sys/class/drm/{card}-Virtual-*/status; "
             f"echo change > /sys/class/drm/{card}/uevent")


def centred(picture, width, height):
    panel = np.zeros((height, width, 3), int)
    top, left = (height - picture.shape[0]) // 2, (width - picture.shape[1]) // 2
    panel[top:top + picture.shape[0], left:left + picture.shape[1]] = picture
    return panel


def draw_and_compare(guest, on_panel=lambda picture: picture, **options):
    """After each small update, the panel must show the snapshot."""
    last = None
    for commands in UPDATES:
        guest.uart.run(*commands)
        picture = guest.snapshot()
        assert picture.any() and not np.array_equal(picture, last)
        guest.expect_screen(on_panel(picture), **options)
        last = picture


def detect_a_binary_host(guest, arguments):
    """Returns what --detect printed."""
    guest.uart.read_until_quiet()
    guest.sh(f"mdisplayd --detect {arguments} > /tmp/detected & detect=$!")
    wait_for(lambda: "Listening" in guest.sh("cat /tmp/detected"), "--detect")

    def has_verdict():
        guest.uart.write(binary_frames(b"\x27") * 30)
        return guest.attempt("sleep 1; grep -q Protocol.Binary /tmp/detected")[0] == 0
    wait_for(has_verdict, "the verdict")
    assert guest.attempt("wait $detect")[0] == 0 and not guest.uart.has_input()
    return guest.sh("cat /tmp/detected")
