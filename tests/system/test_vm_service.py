"""The Debian package, installed under real systemd."""
import os
import re
import shutil

import pytest

from harness import SOURCE, Port, load, wait_for
from vm.appliance import KERNEL_ARGUMENTS, build_disk
from vm.debian import sh
from vm.guest import Guest
from vm.scenes import bochs, draw_and_compare

pytestmark = pytest.mark.slow


class Appliance(Guest):
    @property
    def log(self):
        return self.sh("journalctl -b -o cat -u mdisplayd")

    def service(self, name):
        return self.sh(f"systemctl show --value -p {name} mdisplayd").strip()

    def snapshot(self):
        self.sh(f"rm -f /run/mdisplayd/screen.png; kill -USR1 {self.service('MainPID')}; "
                "until cp /run/mdisplayd/screen.png /share 2>/dev/null; do sleep 0.1; done")
        return load(self.share / "screen.png")

    def configure(self, option, value):
        self.sh(f"sed -i 's|^#*{option} = .*|{option} = {value}|' /etc/mdisplayd.conf")

    def plug(self, name, port):
        self.qmp("chardev-add", id=name, backend={"type": "socket", "data": {
            "addr": {"type": "unix", "data": {"path": str(self.folder / name)}},
            "server": True, "wait": False}})
        cable = Port(self.connect(name).detach())
        self.qmp("device_add", driver="usb-serial", id=name, chardev=name, port=str(port),
                 serial=name.rstrip("0123456789"))
        return cable


@pytest.fixture(scope="module")
def package():
    sh(SOURCE / "dev", "deb", env={**os.environ, "DEB_BUILD_OPTIONS": "nocheck"})
    return next(SOURCE.glob("build/deb/mdisplayd_*.deb"))


@pytest.fixture(scope="module")
def appliance(tmp_path_factory, kernel, initramfs, package):
    """Installs and configures the package, and boots again."""
    disk = build_disk(tmp_path_factory.mktemp("disk"), kernel, package)

    def power_on():
        boot = ["-initrd", initramfs, "-drive", f"file={disk},format=raw,if=virtio,cache=unsafe"]
        return Appliance(kernel, [bochs(), "qemu-xhci"], boot, KERNEL_ARGUMENTS)

    with power_on() as guest:
        shutil.copy(package, guest.share / "package.deb")
        guest.sh("dpkg -i /share/package.deb")
        guest.wait_for_log("/dev/serial0 is absent")
        guest.configure("serial", "/dev/ttyS1")
        guest.configure("snapshot", "/run/mdisplayd/screen.png")
        guest.sh("echo FillCircle 9 9 9 > /var/lib/mdisplayd/card/mine.txt; sync")
    with power_on() as guest:
        yield guest
    disk.unlink()


def wait_for_restart(guest, old_pid):
    wait_for(lambda: guest.service("MainPID") not in (old_pid, "0")
             and guest.service("ActiveState") == "active", "the service to be back", 120)


def test_it_starts_at_boot_and_draws_what_the_uart_sends(appliance):
    appliance.wait_for_log("listening on /dev/ttyS1")
    appliance.wait_for_log("showing on /dev/dri/card0")
    appliance.uart.run("RunScript mine.txt")
    draw_and_compare(appliance)
    assert "network" not in appliance.service("After") + appliance.service("Wants")
    report = appliance.sh("mdisplayd --check")
    assert "checking as the user mdisplayd" in report and "Problems: 0. Warnings: 0" in report


def test_it_is_sandboxed(appliance):
    status = appliance.sh(f"cat /proc/{appliance.service('MainPID')}/status")
    assert not re.search(r"Uid:\s+0\s", status)
    assert re.search(r"Seccomp:\s+2", status) and re.search(r"NoNewPrivs:\s+1", status)
    assert re.search(r"CapEff:\s+0*4000000\n", status)  # CAP_SYS_TTY_CONFIG alone
    for unit in ["mdisplayd", "mdisplayd-dev"]:
        appliance.sh(f"systemd-analyze security --threshold=25 {unit} >/dev/null")


@pytest.mark.parametrize("signal", ["KILL", "STOP"])
def test_it_comes_back_after_a_kill_and_after_a_hang(appliance, signal):
    pid = appliance.service("MainPID")
    appliance.sh(f"kill -{signal} {pid}")
    wait_for_restart(appliance, pid)
    assert signal == "KILL" or "Watchdog timeout" in appliance.log
    draw_and_compare(appliance)


def test_fbdev_silences_the_console_from_inside_the_sandbox(appliance):
    appliance.configure("output", "fbdev")
    appliance.sh("systemctl restart mdisplayd")
    draw_and_compare(appliance)
    appliance.sh("echo noise > /dev/tty1; sleep 1")
    appliance.expect_screen(appliance.snapshot())
    assert "graphics mode" not in appliance.log
    appliance.configure("output", "auto")
    appliance.sh("systemctl restart mdisplayd")


def test_a_getty_on_the_port_is_named_with_its_cure(appliance):
    cure = "systemctl mask --now serial-getty@ttyS1.service"
    appliance.sh("systemctl stop mdisplayd; systemctl start serial-getty@ttyS1; sleep 1; "
                 "systemctl start mdisplayd")
    appliance.wait_for_log(cure)
    status, report = appliance.attempt("mdisplayd --check")
    assert status == 1 and cure in report
    appliance.sh(f"{cure}; udevadm trigger --settle /dev/ttyS1; systemctl restart mdisplayd")
    appliance.uart.read_until_quiet()
    appliance.uart.run("Ping")


def test_a_usb_adapter_may_come_late_and_return_under_another_number(appliance):
    appliance.configure("serial", "/dev/ttyUSB0")
    appliance.sh("systemctl restart mdisplayd")
    appliance.wait_for_log("/dev/ttyUSB0 is absent")
    with appliance.plug("ours1", 1) as cable:
        appliance.wait_for_log("listening on /dev/ttyUSB0")
        cable.run("FillCircle 100 100 50")
        picture = appliance.snapshot()
        # Someone who still has the old node open keeps its number taken.
        appliance.hold_open("/dev/ttyUSB0")
        appliance.qmp("device_del", id="ours1")
        appliance.wait_for_log("lost /dev/ttyUSB0")
    appliance.expect_idle(appliance.service("MainPID"), 3)
    with appliance.plug("ours2", 2) as cable:
        appliance.wait_for_log("(/dev/ttyUSB1)")
        cable.run("Ping")
    assert picture.any()
    appliance.expect_screen(picture)
    appliance.configure("serial", "/dev/ttyS1")


def test_the_development_unit_serves_a_pty_to_the_group_dialout(appliance):
    appliance.sh("systemctl start mdisplayd-dev")
    assert appliance.service("ActiveState") == "inactive"
    appliance.sh("printf '\\nFillRectangle 0 0 800 480\\r' | setpriv --reuid=nobody "
                 "--regid=dialout --clear-groups tee /run/mdisplayd/tty >/dev/null")
    wait_for(lambda: appliance.screendump().min() == 255, "a white screen")
    appliance.sh("systemctl start mdisplayd")


def test_upgrade_and_removal_keep_the_card_and_the_configuration(appliance, package):
    shutil.copy(package, appliance.share / "package.deb")
    keepsakes = "cat /etc/mdisplayd.conf /var/lib/mdisplayd/card/mine.txt"
    before = appliance.sh(keepsakes)
    appliance.sh("dpkg-deb -R /share/package.deb /tmp/next && "
                 "sed -i 's/^Version: .*/&+1/' /tmp/next/DEBIAN/control && "
                 "dpkg-deb -Znone -b /tmp/next /tmp/next.deb")
    pid = appliance.service("MainPID")
    appliance.sh("dpkg -i /tmp/next.deb")
    wait_for_restart(appliance, pid)
    appliance.uart.run("RunScript mine.txt")
    appliance.sh("dpkg -r mdisplayd")
    assert appliance.sh(keepsakes) == before and appliance.service("ActiveState") == "inactive"
    appliance.sh("dpkg -P mdisplayd; test -s /var/lib/mdisplayd/card/mine.txt")
