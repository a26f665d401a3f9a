"""The smallest system that runs the daemon: BusyBox, the binary and some kernel modules."""
import re
import shutil
from pathlib import Path

from harness import FAULTS, MDISPLAYD, NANUM, SANS
from mono import X11_FONTS
from vm.debian import sh

MODULES = ["bochs", "cirrus", "virtio_pci", "virtio-gpu", "evdev", "virtio_input", "9p",
           "9pnet_virtio", "vgem", "virtio_blk", "ext4", "crc32c_generic", "ftdi_sio", "xhci_pci",
           "dummy_hcd", "usb_f_acm", "g_serial", "cdc_acm", "loop", "vfat", "nls_cp437",
           "nls_ascii"]
INIT = """#!/bin/busybox sh
/bin/busybox --install -s /bin
mkdir -p /proc /sys /tmp /run /share
mount -t proc proc /proc
mount -t sysfs sysfs /sys
mount -t devtmpfs devtmpfs /dev
modprobe -a virtio_pci 9pnet_virtio 9p
if grep -q root=/dev/vda /proc/cmdline; then
    modprobe -a virtio_blk crc32c_generic ext4
    mkdir /disk
    mount $(grep -qw ro /proc/cmdline && echo -r) /dev/vda /disk
    mount -t 9p -o trans=virtio share /disk/share
    [ -d /disk/share/etc ] && cp -r /disk/share/etc /disk
    exec switch_root /disk /sbin/init
fi
mount -t 9p -o trans=virtio share /share
exec sh /shell
"""
SHELL = """echo guest is up
while read -r line; do eval "$line" </dev/null; done
"""


def copy_into(root, path, name=None):
    target = root / str(name or path).lstrip("/")
    target.parent.mkdir(parents=True, exist_ok=True)
    shutil.copy(path, target)


def build_initramfs(folder, kernel):
    """Another architecture's has only what it takes to mount a root of its own."""
    root = folder / "root"
    copy_into(root, next(kernel.root.glob("**/bin/busybox")), "/bin/busybox")
    if kernel.architecture == "amd64":
        copy_into(root, MDISPLAYD, "/bin/mdisplayd")
        copy_into(root, FAULTS, "/lib/faults.so")
        libraries = re.findall(r"(/\S+) \(0x", sh("ldd", MDISPLAYD))
        for path in [*libraries, SANS, NANUM, X11_FONTS / "8x16.pcf.gz"]:
            copy_into(root, Path(path))
    kernel.copy_modules(root, MODULES
                        if kernel.architecture == "amd64" else ["virtio_pci", "9p", "9pnet_virtio"])
    (root / "init").write_text(INIT)
    (root / "shell").write_text(SHELL)
    (root / "init").chmod(0o755)
    sh("sh", "-c", "find . | cpio -o -H newc > ../initramfs", cwd=root)
    return folder / "initramfs"
