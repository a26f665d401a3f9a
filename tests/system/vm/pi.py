"""QEMU's Raspberry Pi 3, and the SD card in it."""
import json
import os
import re
import select
import subprocess
import threading
import time

from harness import ACK, PATIENCE, SOURCE, frames, wait_for
from vm.debian import sh
from vm.emulator import Emulator

WIDTH, HEIGHT = 800, 480
# QEMU's watchdog does not count, and resets the board as soon as it is started.
NO_WATCHDOG = "module_blacklist=bcm2835_wdt"
# Sends the kernel's log to the mini UART, and so to Pi.log.
KERNEL_LOG = "earlycon=uart8250,mmio32,0x3f215040 keep_bootcon loglevel=7"


def as_notepad_saves(text):
    return "\ufeff".encode() + text.replace("\r\n", "\n").replace("\n", "\r\n").encode()


class Volume:
    """A FAT volume of a card, through mtools."""

    def __init__(self, card, partition):
        self.card, self.start, self.size = card, partition["start"], partition["size"]
        self.drive = f"{card}@@{512 * self.start}"

    def mtools(self, command, *arguments, **options):
        return subprocess.run([command, "-i", self.drive, *arguments], capture_output=True,
                              env={"LC_ALL": "C.UTF-8", "MTOOLS_SKIP_CHECK": "1"}, **options)

    def names(self):
        listing = self.mtools("mdir", "-b", "-/", "::", check=True).stdout.decode()
        return {line.removeprefix("::/") for line in listing.splitlines()}

    def read(self, name):
        """None if it is missing."""
        result = self.mtools("mtype", f"::{name}")
        return result.stdout if result.returncode == 0 else None

    def text(self, name):
        return (self.read(name) or b"").decode("utf-8-sig", "replace")

    def write(self, name, content):
        content = as_notepad_saves(content) if isinstance(content, str) else content
        self.mtools("mcopy", "-o", "-", f"::{name}", input=content, check=True)

    def edit(self, name, old, new):
        assert old in self.text(name)
        self.write(name, self.text(name).replace(old, new))

    def wait_for(self, name, text=""):
        """While the Pi runs."""
        wait_for(lambda: self.read(name) and text in self.text(name) or time.sleep(0.3),
                 f"'{text}' in {name}", 3 * PATIENCE)
        return self.text(name)

    def sectors(self, start=0, count=None):
        with open(self.card, "rb") as card:
            card.seek(512 * (self.start + start))
            return card.read(512 * (count or self.size))

    def is_marked_as_damaged(self):
        return bool(self.sectors(0, 1)[65] & 1)


class Card:
    def __init__(self, path):
        self.path = path
        self.partitions = json.loads(sh("/sbin/sfdisk", "--json", path))["partitiontable"][
            "partitions"]
        self.system, self.files = (Volume(path, partition) for partition in self.partitions)

    def copy_to(self, path):
        sh("cp", "--sparse=always", self.path, path)
        return Card(path)


def build_card(folder):
    """By `./dev image`, and written as Raspberry Pi Imager would."""
    image = sh(SOURCE / "dev", "image", env={**os.environ, "DEB_BUILD_OPTIONS": "nocheck"})
    card = folder / "sd.img"
    sh("sh", "-c", 'xz --decompress --stdout "$0" > "$1"', image.splitlines()[-1], card)
    return Card(card)


class Pi(Emulator):
    """QEMU has no firmware, so this loads what config.txt names, and adds a framebuffer."""

    def __init__(self, card, arguments=NO_WATCHDOG, devices=(), drive=None):
        super().__init__()
        settings = dict(re.findall(r"^(\w+)[ =](\S+)", card.system.text("config.txt"), re.M))
        for name, source in [("kernel", settings["kernel"]), ("initrd", settings["initramfs"]),
                             ("dtb", "bcm2837-rpi-3-b.dtb")]:
            (self.folder / name).write_bytes(card.system.read(source))
        self.add_framebuffer(self.folder / "dtb")
        # One thread for the four cores takes half the processor time of four.
        command = ["qemu-system-aarch64", "-M", "raspi3b", "-accel", "tcg,thread=single", *devices,
                   "-drive", f"if=sd,cache=unsafe,{drive or f'format=raw,file={card.path}'}",
                   "-append", f"{card.system.text('cmdline.txt').strip()} {arguments}",
                   "-serial", "chardev:uart", "-serial", "chardev:log"]
        for name in "kernel", "initrd", "dtb":
            command += [f"-{name}", self.folder / name]
        for name, value in {"xres": WIDTH, "yres": HEIGHT, "bpp": 32, "pixo": 0}.items():
            command += ["-global", f"bcm2835-fb.{name}={value}"]
        self.log = ""
        threading.Thread(target=self.read_log, args=[self.power_on(command, "log")],
                         daemon=True).start()

    @staticmethod
    def add_framebuffer(tree):
        node = "/chosen/framebuffer@3c100000"
        sh("fdtput", "--create", tree, node)
        sh("fdtput", tree, "/chosen", "ranges")
        for kind, where, *words in [
                ("u", "/chosen", "#address-cells", 1), ("u", "/chosen", "#size-cells", 1),
                ("s", node, "compatible", "simple-framebuffer"), ("s", node, "format", "a8r8g8b8"),
                ("u", node, "reg", 0x3C100000, 4 * WIDTH * HEIGHT), ("u", node, "width", WIDTH),
                ("u", node, "height", HEIGHT), ("u", node, "stride", 4 * WIDTH)]:
            sh("fdtput", "--type", kind, tree, where, *words)

    def read_log(self, connection):
        connection.settimeout(None)
        with connection.makefile(errors="replace") as lines:
            for line in lines:
                self.log += line

    def wait_for_answer(self, port=None):
        """Asks again and again, as a host does. Returns when the first answer came."""
        port, heard = port or self.uart, b""
        deadline = time.monotonic() + 3 * PATIENCE
        while ACK not in heard:
            assert time.monotonic() < deadline and self.process.poll() is None, "no Ack came"
            if select.select([], [port.fd], [], 0)[1]:
                port.write(frames("Ping"))
            if select.select([port.fd], [], [], 0.1)[0]:
                heard += port.read_until_quiet(0)
        answered_at = time.monotonic()
        port.read_until_quiet(2)
        return answered_at

    def screendump(self, device=None):
        return super().screendump(None)

    def close(self):
        """This is a power cut."""
        super().close()
        self.uart.close()
