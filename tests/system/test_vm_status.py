import numpy as np
import pytest

from harness import binary_frames, wait_for
from test_status_screen import rule_row
from vm.scenes import bochs, draw_and_compare

pytestmark = pytest.mark.slow


def test_the_status_screen_comes_and_goes_and_detect_has_the_cure(boot):
    guest = boot([bochs()], "bochs")
    guest.start("--rotate 180")
    guest.uart.write(binary_frames(b"\x27"))
    wait_for(lambda: rule_row(np.rot90(guest.screendump(), 2)) == 0, "the status screen")
    assert 'Write "Protocol Binary"' in guest.log and not guest.snapshot().any()
    draw_and_compare(guest, lambda picture: np.rot90(picture, 2))
    guest.stop()

    guest.uart.read_until_quiet()
    guest.sh("mdisplayd --detect --serial ttyS1 > /share/detected & detect=$!")
    detected = guest.share / "detected"
    wait_for(lambda: detected.exists() and "Listening" in detected.read_text(), "--detect")

    def has_verdict():
        guest.uart.write(binary_frames(b"\x27"))
        return "Protocol Binary" in detected.read_text()
    wait_for(has_verdict, "the verdict")
    assert guest.attempt("wait $detect")[0] == 0 and not guest.uart.has_input()
