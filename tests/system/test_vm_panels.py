"""Panels of every kind, and panels that come and go."""
import numpy as np
import pytest
from PIL import Image

from harness import wait_for
from vm.scenes import UPDATES, bochs, centred, draw_and_compare, set_connector, virtio

pytestmark = pytest.mark.slow


def resized(picture, width, height, how=Image.BILINEAR):
    return np.asarray(Image.fromarray(picture.astype(np.uint8)).resize((width, height), how))


def draw(guest):
    guest.uart.run(*UPDATES[0], *UPDATES[1])
    return guest.snapshot()


def test_each_way_of_scaling_and_turning_on_1920x1080(boot):
    guest = boot([bochs(1920, 1080) + ",vgamem=32M"], "bochs")
    (guest.share / "card/init.txt").write_text("Orientation 90")
    for arguments, tolerance, on_panel in [
        ("--density 1", 3, lambda p: resized(np.rot90(p, -1), 1800, 1080)),
        ("--density 2", 3, lambda p: resized(np.rot90(p, -1), 1800, 1080)),
        ("--scale integer", 0, lambda p: resized(np.rot90(p, -1), 1600, 960, Image.NEAREST)),
        ("--density 1 --scale stretch --rotate 180", 3, lambda p: resized(np.rot90(p), 1920, 1080)),
        ("--scale none --rotate 270", 0, lambda p: p),
        ("--size 1920x1080 --rotate 180", 0, np.rot90),
    ]:
        guest.start(arguments)
        draw_and_compare(guest, lambda picture: centred(on_panel(picture), 1920, 1080),
                         tolerance=tolerance)
        guest.stop()


@pytest.mark.parametrize("bits, vesa_mode", [(16, 0x314), (24, 0x315), (32, 0x343)])
def test_auto_takes_fbdev_until_the_real_driver_replaces_it(boot, bits, vesa_mode):
    guest = boot(["VGA,id=gpu,xres=800,yres=480"], "", f"vga={vesa_mode}")
    guest.start()
    assert f"800x600, {bits} bits, fbdev" in guest.log
    draw_and_compare(guest, lambda picture: centred(picture, 800, 600))
    guest.sh("modprobe bochs")
    guest.wait_for_log("showing on /dev/dri/card0")
    guest.expect_screen(guest.snapshot())


def test_the_first_frame_outlasts_a_mode_change_that_clears_the_cards_memory(boot):
    guest = boot(["VGA,id=gpu,xres=800,yres=480"], "")
    guest.sh("modprobe drm_kms_helper fbdev_emulation=0; modprobe bochs")  # no console sets a mode
    Image.new("RGB", (800, 480), "blue").save(guest.share / "card/logo.png")
    (guest.share / "card/init.txt").write_text("BootImage logo.png")
    guest.start()
    guest.expect_screen(np.full((480, 800, 3), [0, 0, 255]))


def test_fbdev_keeps_the_console_away_and_gives_it_back(boot):
    guest = boot([bochs()], "bochs")
    console = guest.show_console()
    guest.start("--output fbdev")
    picture = draw(guest)
    guest.sh(r"printf '\rconsole' > /dev/tty1; sleep 1")
    guest.expect_screen(picture)
    guest.stop()
    guest.expect_screen(console)


def test_the_card_is_chosen_by_its_connected_connector(boot):
    guest = boot([virtio(name="first"), bochs(name="second")], "vgem virtio-gpu bochs")
    for off, on, device in [("card1", "card2", "second"), ("card2", "card1", "first")]:
        set_connector(guest, "off", off)
        set_connector(guest, "on", on)
        guest.start()
        assert f"showing on /dev/dri/{on}" in guest.log
        guest.expect_screen(draw(guest), device)
        guest.stop()
    guest.start("--output drm:/dev/dri/card0", ready="only renders")


def test_a_card_and_its_connector_may_come_late_and_go_again(boot):
    guest = boot([bochs()], "")
    guest.start(ready="no panel")
    picture = draw(guest)
    guest.expect_idle()
    guest.sh("modprobe bochs")
    guest.expect_screen(picture)

    set_connector(guest, "off")
    guest.wait_for_log("no display is connected")
    guest.uart.run("FillCircle 600 300 50")
    guest.expect_idle()
    set_connector(guest, "on")
    guest.expect_screen(guest.snapshot())

    guest.sh("cd /sys/bus/pci/drivers/bochs*; address=$(echo 0000:*); echo $address > unbind")
    guest.uart.run("FillCircle 200 300 50")
    guest.expect_idle()
    guest.sh("echo $address > bind")
    guest.expect_screen(guest.snapshot())


def test_another_drm_master_is_named_once_and_waited_for(boot):
    guest = boot([bochs()], "bochs")
    desktop = guest.hold_open("/dev/dri/card0")
    guest.start(ready="is DRM master")
    picture = draw(guest)
    guest.sh(f"sleep 2; kill {desktop}")
    guest.expect_screen(picture)
    assert guest.log.count("is DRM master") == 1


def test_busy_flips_wide_rows_and_a_panel_without_edid(boot):
    guest = boot([bochs()], "bochs")
    for faults in ["flip-busy", "flip-busy,no-atomic", "wide-pitch"]:
        guest.start(faults=faults)
        draw_and_compare(guest)
        guest.stop()
    guest.start(faults="no-edid", ready="no display is connected")
    guest.stop()
    guest.start("--connector virtual-1 --mode 864x480@50", faults="no-edid")
    draw_and_compare(guest, lambda picture: centred(picture, 864, 480))


def test_rgb565_when_asked_for_and_when_it_is_all_there_is(boot):
    guest = boot(["cirrus-vga,id=gpu"], "cirrus")
    for arguments, faults in [("--pixel-format rgb565", ""), ("", "rgb565-only")]:
        guest.start(f"--mode 800x600 {arguments}", faults=faults)
        assert "RGB565" in guest.log
        draw_and_compare(guest, lambda picture: centred(picture, 800, 600))
        guest.stop()


def test_the_backlight_is_real_where_there_is_one_and_software_otherwise(boot):
    guest = boot([bochs()], "bochs")
    guest.start()
    picture = draw(guest)
    guest.uart.run("Backlight 100")
    guest.expect_screen((picture * 100 + 127) // 255)
    guest.stop()

    # QEMU has no backlight, so stage one where udev looks.
    guest.sh("mount -t tmpfs none /sys/class/backlight; cd /sys/class/backlight; mkdir 10-0045; "
             "cd 10-0045; touch uevent; ln -s ../../backlight subsystem; echo 31 > max_brightness; "
             "echo 20 > brightness; export SYSTEMD_DEVICE_VERIFY_SYSFS=0")
    guest.start()
    draw(guest)
    for level, value in [(255, 31), (0, 0), (1, 1), (128, 16)]:
        guest.uart.run(f"Backlight {level}")
        wait_for(lambda: guest.sh("cat brightness") == f"{value}\n", f"brightness {value}")
    guest.expect_screen(picture)
    assert "10-0045, from 0 to 31" in guest.sh("mdisplayd --check")
    guest.stop()
    assert guest.sh("cat brightness") == "20\n"

    for maximum, level, value, left_to_pixels in [(1, 10, 1, 10), (3, 100, 2, 150)]:
        guest.sh(f"echo {maximum} > max_brightness")
        guest.start()
        draw(guest)
        guest.uart.run(f"Backlight {level}")
        guest.expect_screen((picture * left_to_pixels + 127) // 255)
        assert guest.sh("cat brightness") == f"{value}\n"
        guest.stop()


def test_the_mode_on_the_kernels_command_line_wins_over_the_preferred_one(boot):
    guest = boot([bochs(1024, 768)], "bochs", "video=Virtual-1:800x480M@60D")
    guest.start()
    assert "800x480 at" in guest.log
    guest.expect_screen(draw(guest))
    guest.stop()
    guest.start("--mode 1024x768")
    assert "1024x768 at" in guest.log


def corner_with_ink(picture):
    rows, columns = np.nonzero(picture.any(axis=2))
    return rows.mean() > picture.shape[0] / 2, columns.mean() > picture.shape[1] / 2


@pytest.mark.parametrize("orientation, quarter_turns", [("left_side_up", 1), ("right_side_up", -1)])
def test_a_panel_that_is_built_in_sideways_is_upright_unless_rotate_is_given(
        boot, orientation, quarter_turns):
    guest = boot([bochs(480, 800), "virtio-tablet-pci"], "bochs evdev virtio_input",
                 f"video=Virtual-1:panel_orientation={orientation}")
    guest.sh(r"printf '\033[?25lconsole' > /dev/tty1")
    wait_for(lambda: guest.screendump().any(), "the console")
    top_left_of_console = corner_with_ink(guest.screendump())
    guest.start()
    guest.uart.run("FillRectangle 0 0 60 20")
    guest.expect_screen(np.rot90(guest.snapshot(), quarter_turns))
    assert corner_with_ink(guest.screendump()) == top_left_of_console
    guest.stop()

    guest.start("--rotate 0 --size 480x800")
    guest.expect_screen(draw(guest))
    guest.stop()

    guest.start("--model msmf320240 --scale stretch")
    guest.wait_for_log("taking touches")
    guest.uart.exchange(b"\x1bT\1\x1bA\3", 1)
    is_low, is_right = top_left_of_console
    guest.point(0.9 if is_right else 0.1, 0.9 if is_low else 0.1, True)
    x, y = map(int, guest.uart.read(7).split(b","))
    assert abs(x - 32) <= 1 and abs(y - 24) <= 1


def test_composite_output_is_used_while_nothing_is_connected(boot):
    guest = boot([bochs(name="tv"), virtio()], "bochs virtio-gpu")
    set_connector(guest, "off", "card0")
    set_connector(guest, "off", "card1")
    for arguments in ["--mode 720x480", ""]:
        guest.start(f"--size 720x480 {arguments}", faults="composite")
        assert "card0 Composite-1, 720x480 at 30 Hz" in guest.log  # two fields a frame
        picture = draw(guest)
        guest.expect_screen(picture, "tv")
        if arguments:
            guest.stop()
    set_connector(guest, "on", "card1")
    guest.expect_screen(centred(picture, 800, 480))


def test_check_lists_the_hardware_and_names_each_cure(boot):
    guest = boot([bochs()], "bochs")
    report = guest.sh("mdisplayd --check --serial /dev/ttyS1")
    assert "/dev/ttyS0" in report and "/dev/ttyS2" not in report
    assert "Virtual-1: connected, 800x480" in report and "/dev/fb0" in report
    for arguments, cure in [("--serial /dev/ttyS0", "remove console=serial0"),
                            ("--serial /dev/ttyS3", "no UART behind it"),
                            ("--connector DSI-1", "there is no connector DSI-1")]:
        status, report = guest.attempt(f"mdisplayd --check {arguments}")
        assert status == 1 and cure in report

    guest.sh("mknod /dev/ttyAMA10 c 4 65; ln -s ttyAMA10 /dev/serial0")
    assert "Pi 5's debug header" in guest.sh("mdisplayd --check --serial /dev/serial0")
    guest.start("--serial /dev/serial0")
    assert "listening on /dev/serial0 (/dev/ttyAMA10)" in guest.log
