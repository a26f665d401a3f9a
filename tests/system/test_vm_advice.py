"""Advice on a missing device, which must not come while the device is on its way."""
import time

import pytest

from vm.scenes import bochs

pytestmark = pytest.mark.slow
LONGER_THAN_THE_GRACE = 7


def test_no_advice_is_given_on_devices_that_came_while_the_daemon_was_held_up(boot):
    guest = boot([bochs()], "")
    guest.sh("mv /dev/ttyS1 /dev/hidden")
    guest.start(ready="waiting for the port", has_port=False)
    guest.sh("kill -STOP $daemon; modprobe bochs; mv /dev/hidden /dev/ttyS1")
    time.sleep(LONGER_THAN_THE_GRACE)
    guest.sh("kill -CONT $daemon")
    guest.wait_for_log("showing on")
    guest.wait_for_log("listening on")
    guest.stop()
    assert "no panel yet" in guest.log and "still no" not in guest.log


@pytest.mark.parametrize("work", ["[ -e queue ] || touch queue", "touch queue; rm queue"],
                         ids=["one long event", "short events"])
def test_advice_waits_until_udev_is_quiet(boot, work):
    guest = boot([bochs()], "")
    guest.sh(f"mkdir /run/udev; (cd /run/udev; while :; do {work}; sleep 0.5; done) & udev=$!")
    guest.start(ready="no panel yet")
    time.sleep(LONGER_THAN_THE_GRACE)
    assert "still no" not in guest.log
    guest.sh("kill $udev; wait $udev; rm -f /run/udev/queue")
    guest.wait_for_log("still no panel: there is no DRM/KMS display device")
