"""`./dev deb --arch`: the Pi's packages, built here and run under qemu-user."""
import os
import re
import shutil
import socket
import subprocess
from pathlib import Path

import numpy as np
import pytest
from fontTools.ttLib import TTFont

from harness import ACK, NANUM, SANS, SOURCE, frames, load, wait_for
from mono import WHITE_ON_BLACK, Sheet, lit, same, wide
from vm.debian import Kernel, sh
from vm.guest import MACHINES, Guest
from vm.initramfs import build_initramfs

# QEMU, as the oldest processor that each package is for: a Pi 3's and a Pi 2's.
EMULATORS = {"arm64": ["/usr/bin/qemu-aarch64", "-cpu", "cortex-a53"],
             "armhf": ["/usr/bin/qemu-arm", "-cpu", "cortex-a7"]}


class Foreign:
    """A package, and a root with only it, what it depends on, and the emulator."""

    def __init__(self, architecture, root):
        self.architecture, self.root, self.emulator = architecture, root, EMULATORS[architecture]
        self.build_log = sh(SOURCE / "dev", "deb", "--arch", architecture,
                            env={**os.environ, "DEB_CFLAGS_APPEND": "-Werror"})
        self.package = Path(self.build_log.splitlines()[-1])
        sh(SOURCE / "debian/cross/fetch", architecture, field(self.package, "Depends"), root)
        sh("bash", "-c", 'dpkg-deb --fsys-tarfile "$0" | tar -x --keep-directory-symlink',
           self.package, cwd=root)
        libraries = subprocess.run(["ldd", self.emulator[0]], capture_output=True, text=True).stdout
        for path in self.emulator[0], *re.findall(r"/\S+", libraries):
            (root / path[1:]).parent.mkdir(parents=True, exist_ok=True)
            shutil.copy(path, root / path[1:])

    def run(self, program, *arguments, wire=b""):
        """Shut into the root, since `qemu -L` would fall back on this machine's fonts."""
        command = ["unshare", "--map-root-user", "--root", self.root, *self.emulator,
                   f"/usr/bin/{program}", *arguments]
        result = subprocess.run(command, input=wire, capture_output=True)
        assert result.returncode == 0, result.stderr.decode()
        return result

    def draw(self, wire, *arguments):
        result = self.run("mdisplayd", "--replay", "-", "--snapshot", "/screen.png", *arguments,
                          wire=wire)
        return result, load(self.root / "screen.png")


@pytest.fixture(scope="module", params=[pytest.param(name, marks=pytest.mark.slow)
                                        for name in EMULATORS])
def foreign(request, tmp_path_factory):
    root = tmp_path_factory.mktemp(request.param)
    yield Foreign(request.param, root)
    shutil.rmtree(root)


def field(package, name):
    return sh("dpkg-deb", "-f", package, name).strip()


def ink_box(picture):
    down, across = np.nonzero(picture.max(axis=2) > 127)
    return np.array([across.min(), down.min(), across.max() + 1, down.max() + 1])


def glyph_box(path, character, x, y, size):
    font = TTFont(path)
    glyph = font["glyf"][font.getBestCmap()[ord(character)]]
    corners = np.array([glyph.xMin, -glyph.yMax, glyph.xMax, -glyph.yMin])
    return corners * size / font["head"].unitsPerEm + [x, y, x, y]


def test_the_build_passed_the_unit_tests(foreign):
    programs = len(list(SOURCE.glob("tests/unit/test_*.c")))
    assert re.search(rf"^Ok:\s+{programs}\s", foreign.build_log, re.M), foreign.build_log


def test_it_depends_on_what_the_native_package_does(foreign, package):
    def versions(of):
        return dict(re.findall(r"(?:^|, )([^,(]+?)(?: \((.*?)\))?(?=,|$)", field(of, "Depends")))
    ours, native = versions(foreign.package), versions(package)
    assert field(foreign.package, "Architecture") == foreign.architecture
    assert ours.keys() == native.keys()
    assert all(ours[name] for name in native if native[name])
    assert foreign.architecture not in sh("dpkg", "--print-foreign-architectures")


def test_it_draws_shapes(foreign):
    result, picture = foreign.draw(frames("Color FF0000", "FillRectangle 10 20 300 40",
                                          "Color 00FF00", "FillCircle 400 240 100"))
    assert result.stdout == ACK * 4
    same(picture[:, :, 0], 255 * Sheet(800, 480).box(10, 20, 309, 59))
    assert np.array_equal(ink_box(picture[:, :, 1:]), [300, 140, 500, 340])
    assert picture[:, :, 1].sum() / 255 == pytest.approx(np.pi * 100 ** 2, rel=0.002)


@pytest.mark.parametrize("font, character", [(SANS, "R"), (NANUM, "한")], ids=["Latin", "Hangul"])
def test_it_draws_text_in_the_fonts_that_it_depends_on(foreign, font, character):
    _, picture = foreign.draw(frames("FontSize 300", f"FillText 100 350 {character}"))
    assert np.abs(ink_box(picture) - glyph_box(font, character, 100, 350, 300)).max() <= 1


def test_it_draws_a_bitmap_font(foreign):
    _, picture = foreign.draw("온도".encode("euc-kr"), "--model", "msmf320240", *WHITE_ON_BLACK)
    same(lit(picture), Sheet(320, 240).with_((0, 0, wide("온도"))))


def test_the_workbench_and_the_client_find_their_libraries(foreign):
    assert b"http://127.0.0.1:" in foreign.draw(b"", "--web", "0")[0].stderr
    assert b"subset-font" in foreign.run("mdisplayctl", "--help").stdout


def test_host_power_on_a_real_kernels_gpio(foreign, tmp_path):
    """The GPIO is the PL061 of QEMU's arm64 machine, whose inputs the qtest protocol sets."""
    kernel, tree = Kernel("arm64"), tmp_path / "tree.dtb"
    sh(*MACHINES["arm64"][0], "-M", f"dumpdtb={tree}", "-m", "768", "-nic", "none", "-display",
       "none")
    sh("fdtput", "-ts", tree, "/pl061@9030000", "gpio-line-names", "a", "b", "c", "d", "e",
       "GPIO17")
    with socket.create_server(("127.0.0.1", 0)) as server, Guest(kernel, [], [
            "-initrd", build_initramfs(tmp_path, kernel), "-dtb", tree, "-qtest-log", "none",
            "-qtest", f"tcp:127.0.0.1:{server.getsockname()[1]}", "-virtfs",
            f"local,path={foreign.root},mount_tag=root,security_model=none,readonly=on"]) as guest:
        qtest = server.accept()[0].makefile("rw")
        chip, = [child["name"] for child in guest.qmp("qom-list", path="/machine/unattached")
                 if child["type"] == "child<pl061>"]

        def set_pin(pin, level):
            print(f"set_irq_in /machine/unattached/{chip} unnamed-gpio-in {pin} {level}",
                  file=qtest, flush=True)
            assert qtest.readline() == "OK\n"

        def wait_for_log(text, count=1):
            wait_for(lambda: guest.sh("cat /tmp/log").count(text) == count, text)

        for name in "dev", "proc", "sys":
            (foreign.root / name).mkdir(exist_ok=True)
        guest.sh("mkdir /root; mount -t 9p -o trans=virtio,cache=loose root /root; "
                 "for name in dev proc sys; do mount --bind /$name /root/$name; done")
        major = int(guest.sh("stat -c %t /dev/gpiochip0"), 16)
        unit = foreign.root / "usr/lib/systemd/system/mdisplayd.service"
        assert f"DeviceAllow=char-{major} rw" in unit.read_text()

        daemon = "chroot /root /usr/bin/mdisplayd --serial /dev/ttyS0 --output none"
        # The first line is found by its name, and the second by its number.
        for line, pin, on in ("gpio:17", 5, 1), ("'!gpio:6'", 6, 0):
            set_pin(pin, on)
            guest.sh(f"{daemon} --host-power {line} 2>/tmp/log & daemon=$!")
            wait_for_log("listening on")
            guest.uart.run("CreateLayer 0 0 9 9 1")
            assert "another program" in guest.attempt(f"{daemon} --check --host-power {line}")[1]
            set_pin(pin, 1 - on)
            wait_for_log("the host is off")
            guest.expect_idle()
            set_pin(pin, on)
            guest.uart.run("CreateLayer 0 0 9 9 1")

            # The kernel's timestamps tell of a cut that came and went while the daemon stood still.
            guest.sh("kill -STOP $daemon")
            for level in 1 - on, on:
                set_pin(pin, level)
                guest.sh("sleep 0.3")
            guest.sh("kill -CONT $daemon")
            wait_for_log("the host is on", 2)
            guest.uart.run("CreateLayer 0 0 9 9 1")
            guest.sh("kill $daemon; wait $daemon")


@pytest.mark.parametrize("arguments, cause", [
    (["--arch", "aarch64"], "cannot build for 'aarch64'; --arch takes arm64 or armhf"),
    (["--arch=armv6"], "cannot build for 'armv6'"),
    (["--arch"], "takes only --arch arm64 or --arch armhf"),
    (["arm64"], "not 'arm64'")])
def test_bad_usage(arguments, cause):
    result = subprocess.run([SOURCE / "dev", "deb", *arguments], capture_output=True, text=True)
    assert result.returncode == 1 and cause in result.stderr
