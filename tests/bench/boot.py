"""From init to the first Ack on QEMU's Raspberry Pi 3: the card image, and stock Debian."""
import statistics
import time

from harness import SOURCE, wait_for
from stage import report, scratch
from vm.debian import bootstrap, dependencies_of, sh
from vm.pi import KERNEL_LOG, NO_WATCHDOG, Card, Pi, build_card

ROUNDS = 3
# The kernel applies its sysctl arguments just before it starts init.
LOG_UNTIL_INIT = f"{KERNEL_LOG} sysctl.kernel.printk=1"
LAST_LINE_BEFORE_INIT = "Checked W+X mappings"
# What Debian's own images for the Pi have, less the wireless network and SSH.
STOCK = ["linux-image-arm64", "systemd-sysv", "udev", "dosfstools", "e2fsprogs", "zstd",
         "systemd-timesyncd"]
STOCK_FSTAB = ("LABEL=RASPIROOT / ext4 rw 0 1\n"
               "LABEL=MDSYSTEM /boot/firmware vfat rw 0 2\n")
STOCK_CMDLINE = b"console=tty0 root=LABEL=RASPIROOT rw fsck.repair=yes net.ifnames=0 rootwait"


def stock_card(ours, folder):
    """It has our device tree, and Debian's kernel, initramfs and root."""
    package = next(SOURCE.glob("build/image/mdisplayd_*.deb"))
    root = bootstrap("arm64", "important", STOCK + dependencies_of(package))
    card = ours.copy_to(folder / "stock.img")
    with open(card.path, "ab") as file:
        file.truncate(2 << 30)
    sh("/sbin/sfdisk", "-N", 2, card.path, input=",+,83")
    (folder / "fstab").write_text(STOCK_FSTAB)
    sh("fakeroot", "sh", "-ec", """
        mkdir root
        tar -x -C root -f "$0"
        dpkg-deb --fsys-tarfile "$1" | tar -x -C root --keep-directory-symlink
        ln -s /lib/systemd/system/mdisplayd.service root/etc/systemd/system/multi-user.target.wants
        sed -i 's|^serial = .*|serial = /dev/ttyAMA0|' root/etc/mdisplayd.conf
        cp fstab root/etc
        # What the package's script and a first boot would have done.
        qemu-aarch64 -L root root/usr/bin/systemd-sysusers --root="$PWD/root"
        echo 0123456789abcdef0123456789abcdef > root/etc/machine-id
        touch root/etc/.updated root/var/.updated
        mkdir -p root/boot/firmware root/dev
        /sbin/mke2fs -q -F -t ext4 -L RASPIROOT -E offset=$2 -d root "$3" 1700M
        cp root/boot/initrd.img-* initrd
        cp root/boot/vmlinuz-* vmlinuz
        rm -r root""", root, package, 512 * card.files.start, card.path, cwd=folder)
    card.system.write("initrd.img", (folder / "initrd").read_bytes())
    card.system.write("vmlinuz", (folder / "vmlinuz").read_bytes())
    card.system.write("cmdline.txt", STOCK_CMDLINE)
    return Card(card.path)


def time_to_answer(card):
    """On a copy, so that no boot has to repair the power cut that ended the last."""
    with Pi(card.copy_to(card.path.with_name("copy")), f"{NO_WATCHDOG} {LOG_UNTIL_INIT}") as pi:
        wait_for(lambda: LAST_LINE_BEFORE_INIT in pi.log, "the kernel to start init")
        started = time.monotonic()
        return pi.wait_for_answer() - started


def boot():
    with scratch() as folder:
        card = build_card(folder)
        cards = card, stock_card(card, folder)
        times = [list(map(time_to_answer, cards)) for _ in range(ROUNDS)]
    ours, stock = (statistics.median(column) for column in zip(*times))
    report("From init to the first Ack, against stock Debian", f"{ours / stock:.2f}x",
           f"{ours:.1f} s against {stock:.1f} s", "<= 0.5x", ours <= stock / 2)
