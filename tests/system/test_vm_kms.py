import numpy as np
import pytest

from harness import ACK, frames, nak, wait_for
from vm.scenes import bochs, centred, draw_and_compare, virtio

pytestmark = pytest.mark.slow


@pytest.mark.parametrize("device, module", [(bochs(), "bochs"), (virtio(), "virtio-gpu")])
def test_the_panel_shows_the_snapshot_and_is_restored_at_exit(boot, device, module):
    guest = boot([device], module)
    console = guest.show_console()
    for faults, way in [("", "atomic"), ("no-atomic", "legacy"), ("atomic-fails", "legacy")]:
        guest.start(faults=faults)
        assert way in guest.log
        draw_and_compare(guest)
        guest.stop()
        guest.expect_screen(console)


def test_flips_are_paced_and_stop_when_nothing_changes(boot):
    guest = boot([virtio()], "virtio-gpu")
    (guest.share / "card/flood.txt").write_text("".join(
        f"SetPixel {x} 0 FFFFFF\nDelay 1\n" for x in range(800)))
    guest.start()
    guest.uart.run("RunScript flood.txt")
    guest.expect_screen(guest.snapshot())
    times = [flip[0] for flip in guest.flips()[2:]]
    refresh = float(guest.log.split(" at ")[-1].split()[0])
    assert len(times) > 5 and (len(times) - 2) / (times[-1] - times[0]) * 1e6 <= refresh + 1
    guest.expect_idle()


def test_each_buffer_gets_this_frames_damage_and_the_last_ones(boot):
    guest = boot([virtio()], "virtio-gpu")
    guest.start(faults="takes-clips")
    for y in (10, 30, 50):
        guest.uart.run(f"FillRectangle 5 {y} 10 10")
        guest.expect_screen(guest.snapshot())
    # A flip is logged only after it shows.
    wait_for(lambda: guest.flips()[-1][1:] == [5, 30, 15, 40, 5, 50, 15, 60], "the last two boxes")


def test_the_picture_is_centred_and_turned_by_its_orientation(boot):
    guest = boot([bochs(1024, 480)], "bochs")
    guest.start()
    draw_and_compare(guest, lambda picture: centred(picture, 1024, 480))
    for orientation in (90, 180, 270):
        (guest.share / "card/init.txt").write_text(f"Orientation {orientation}")
        guest.uart.run("Reset")
        draw_and_compare(guest, lambda picture: centred(np.rot90(picture, -orientation // 90),
                                                        1024, 480))


def test_a_break_on_the_line_spoils_only_its_frame(boot):
    guest = boot([], "")
    guest.start(ready="no panel")
    guest.uart.write(b"\nPi")
    guest.expect_idle(seconds=0.3)
    guest.qmp("chardev-send-break", id="uart")
    guest.expect_idle(seconds=0.3)
    assert guest.uart.exchange(b"ng\r" + frames("Ping"), 20) == nak(6) + ACK


@pytest.mark.parametrize("rotation", [0, 180])
def test_a_start_up_script_stays_off_the_panel_until_a_valid_command(boot, rotation):
    guest = boot([bochs()], "bochs")
    (guest.share / "startup").write_text("FillRectangle 0 0 800 480\nDisableFlush\nClear")
    guest.start(f"--startup /share/startup --rotate {rotation}")
    assert guest.uart.ask("Noise") == nak(1)
    guest.expect_idle(seconds=0.5)
    assert not guest.screendump().any()
    guest.uart.run("Ping")
    guest.expect_screen(np.full((480, 800, 3), 255))
