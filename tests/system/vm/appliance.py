"""A machine with Debian, real systemd and the package."""
import contextlib
import shutil

from harness import load, wait_for
from vm.debian import bootstrap, dependencies_of, sh
from vm.guest import Guest
from vm.initramfs import MODULES, SHELL
from vm.scenes import bochs

KERNEL_ARGUMENTS = ("root=/dev/vda systemd.show_status=0 systemd.mask=serial-getty@ttyS0.service "
                    "systemd.wants=test-shell.service")
SHELL_UNIT = """[Unit]
After=multi-user.target
[Service]
ExecStart=/bin/sh /shell
Environment=SYSTEMD_PAGER= SYSTEMD_COLORS=0 TERM=dumb
StandardInput=tty
StandardOutput=tty
TTYPath=/dev/ttyS0
"""


def build_disk(folder, kernel, package):
    """The root has what the package says that it depends on, and no more."""
    root = bootstrap("amd64", "essential",
                     ["systemd-sysv", "udev", "kmod", *dependencies_of(package)])
    extras = folder / "extras"
    (extras / "share").mkdir(parents=True)
    (extras / "etc/systemd/system").mkdir(parents=True)
    (extras / "etc/systemd/system/test-shell.service").write_text(SHELL_UNIT)
    (extras / "shell").write_text(SHELL)
    kernel.copy_modules(extras, MODULES)
    sh("fakeroot", "sh", "-ec", """
        mkdir root
        tar -x -C root -f "$0"
        tar -c -C extras --owner=0 --group=0 . | tar -x -C root --keep-directory-symlink
        /sbin/mke2fs -q -t ext4 -d root disk 1G
        rm -r root""", root, cwd=folder)
    return folder / "disk"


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

    def wait_for_restart(self, old_pid):
        wait_for(lambda: self.service("MainPID") not in (old_pid, "0")
                 and self.service("ActiveState") == "active", "the service to be back", 120)

    def upgrade(self, package):
        """To the same package under a later version."""
        shutil.copy(package, self.share / "package.deb")
        self.sh("rm -rf /tmp/next; dpkg-deb -R /share/package.deb /tmp/next && "
                "sed -i 's/^Version: .*/&+1/' /tmp/next/DEBIAN/control && "
                "dpkg-deb -Znone -b /tmp/next /tmp/next.deb && dpkg -i /tmp/next.deb")


def power_on(disk, kernel, initramfs, arguments="", options=(), **more):
    boot = ["-initrd", initramfs, "-drive", f"file={disk},format=raw,if=virtio,cache=unsafe",
            *options]
    return Appliance(kernel, [bochs(), "qemu-xhci"], boot, f"{KERNEL_ARGUMENTS} {arguments}",
                     **more)


def install(disk, kernel, initramfs, package):
    with power_on(disk, kernel, initramfs) as guest:
        shutil.copy(package, guest.share / "package.deb")
        guest.sh("dpkg -i /share/package.deb")
        guest.wait_for_log("/dev/serial0 is absent")
        guest.configure("serial", "/dev/ttyS1")
        guest.configure("snapshot", "/run/mdisplayd/screen.png")
        guest.sh("echo FillCircle 9 9 9 > /var/lib/mdisplayd/card/mine.txt; sync")


@contextlib.contextmanager
def copy_of(disk, folder):
    sh("cp", "--sparse=always", disk, folder / "disk")
    yield folder / "disk"
    (folder / "disk").unlink()
