"""A disk with Debian and real systemd, ready for the package to be installed on it."""
import re

from vm.debian import bootstrap, sh
from vm.initramfs import MODULES, SHELL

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
    dependencies = re.findall(r"(?:^|, )([^ ,\n]+)", sh("dpkg-deb", "-f", package, "Depends"))
    root = bootstrap("amd64", "essential", ["systemd-sysv", "udev", "kmod", *dependencies])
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
