"""What `./dev image` writes, as Windows and the Pi's firmware would find it."""
import re
import subprocess
import zipfile

import pytest

from harness import SOURCE, run
from vm.debian import Kernel, sh

BOARDS = ["bcm2837-rpi-3-b", "bcm2837-rpi-3-b-plus", "bcm2837-rpi-3-a-plus", "bcm2837-rpi-zero-2-w",
          "bcm2711-rpi-4-b", "bcm2711-rpi-400"]
slow = pytest.mark.slow


def built(pattern):
    path, = SOURCE.glob(f"build/image/{pattern}")
    return path


@pytest.fixture(scope="module")
def system(new_sd_card, tmp_path_factory):
    """The files of the zip, with the root file system's drivers and /etc in `root`."""
    folder = tmp_path_factory.mktemp("system")
    zipfile.ZipFile(built("*-system.zip")).extractall(folder)
    sh("unsquashfs", "-d", "root", "system.img", "etc", "lib", "usr/lib/modules", cwd=folder)
    yield folder
    sh("rm", "-r", folder)


def test_bad_usage():
    result = subprocess.run([SOURCE / "dev", "image", "arm64"], capture_output=True, text=True)
    assert result.returncode == 1 and "takes no options, but got 'arm64'" in result.stderr


@slow
def test_it_is_small_and_has_only_volumes_that_windows_reads(new_sd_card):
    assert built("*.img.xz").stat().st_size < 150e6
    assert [partition["type"] for partition in new_sd_card.partitions] == ["c", "c"]
    for volume, label in (new_sd_card.system, b"MDSYSTEM   "), (new_sd_card.files, b"MDISPLAY   "):
        assert volume.sectors(0, 1)[71:90] == label + b"FAT32   "
        # Windows and the Pi's firmware take a volume with fewer clusters for FAT16.
        assert volume.size // volume.sectors(0, 1)[13] > 66000


@slow
def test_the_bridges_firmware_is_where_windows_can_read_it(new_sd_card):
    assert new_sd_card.system.text("bridge.hex").split()[-1] == ":00000001FF"


@slow
def test_the_owners_files_suit_notepad_and_each_example_is_valid(new_sd_card, tmp_path):
    files = new_sd_card.files
    assert files.names() == {"README.txt", "card/", "mdisplayd.conf"}
    for name in "README.txt", "mdisplayd.conf":
        assert files.read(name).startswith("\ufeff".encode())
        assert not re.search("[^\r]\n", files.text(name))
    assert "Notepad" in files.text("README.txt") and "메모장" in files.text("README.txt")
    every_example = re.sub(r"(?m)^#(?!listen|allow|connect)([a-z])", r"\1",
                           files.text("mdisplayd.conf"))
    (tmp_path / "card").mkdir()
    (tmp_path / "mdisplayd.conf").write_text(every_example)
    assert b"1024x600" in run("--boot-folder", tmp_path, "--check").stdout


@slow
def test_the_zip_for_upgrades_is_the_whole_system_and_nothing_of_the_owners(new_sd_card):
    with zipfile.ZipFile(built("*-system.zip")) as upgrade:
        assert set(upgrade.namelist()) == new_sd_card.system.names()
        assert all(upgrade.read(name) == new_sd_card.system.read(name)
                   for name in upgrade.namelist())
    assert {"bootcode.bin", "start.elf", "fixup.dat", "start4.elf",
            "fixup4.dat"} <= new_sd_card.system.names()


@slow
def test_no_user_has_a_password(system):
    passwords = dict(line.split(":")[:2] for line in (system / "root/etc/shadow").open())
    assert "root" in passwords and set(passwords.values()) <= {"!*", "*", "!unprovisioned"}


@slow
@pytest.mark.parametrize("board", BOARDS)
def test_the_full_uart_is_on_gpio_14_and_15_alone(system, board):
    def get(*arguments):
        return sh("fdtget", *arguments[:-2], system / f"{board}.dtb", *arguments[-2:]).split()

    def pin_functions(node):
        """By GPIO number."""
        groups = [f"{gpio}/{name}" for name in sh("fdtget", "-l", system / f"{board}.dtb",
                                                  gpio).split()]
        group, = [group for group in groups
                  if get("-d", "", group, "phandle") == get(node, "pinctrl-0")]
        return dict(zip(get(group, "brcm,pins"), get(group, "brcm,function")))
    gpio, (uart,) = "/soc/gpio@7e200000", get("/aliases", "serial0")
    assert "arm,pl011" in get(uart, "compatible") and get(uart, "status") == ["okay"]
    # Linux's own tree has the function that puts this UART on those pins.
    alt0, = get(f"{gpio}/" + re.search(r"uart0.gpio14", sh(
        "fdtget", "-l", system / f"{board}.dtb", gpio))[0], "brcm,function")
    assert pin_functions(uart) == {"14": alt0, "15": alt0, "32": "0", "33": "0"}
    assert get(get("/aliases", "serial1")[0], "status") == ["disabled"]
    source = sh("dtc", "-q", system / f"{board}.dtb")
    source = source.replace(f'bt = "{uart}/bluetooth";', "")  # Debian 13's label for overlays
    assert "bluetooth" not in source and "stdout-path" not in source


@slow
def test_it_has_each_driver_that_debian_has_for_these_boards(system):
    """QEMU lacks most of a Pi's devices, so a driver that was left out would go unnoticed."""
    def drivers(root, names):
        version = next(root.glob("lib/modules/*")).name
        listing = subprocess.run(["/sbin/modprobe", "-C", "/dev/null", "-d", root, "-S", version,
                                  "--show-depends", "-a", *names], capture_output=True, text=True)
        return set(re.findall(r"([\w-]+)\.ko", listing.stdout))
    trees = "".join(sh("dtc", "-q", system / f"{board}.dtb") for board in BOARDS)
    names = {f"of:NxTxC{name}" for line in re.findall(r"compatible = (.*);", trees)
             for name in re.findall(r"[\w.+-]+(?:,[\w.+-]+)?", line.replace("\\0", " "))}
    on_other_buses = {"smsc95xx", "lan78xx", "r8152", "broadcom", "mdio-bcm-unimac", "xhci-pci",
                      "ftdi_sio", "ch341", "cp210x", "pl2303", "cdc-acm", "usbhid", "evdev",
                      "hid-multitouch", "usbtouchscreen", "raspberrypi-cpufreq"}
    wanted = drivers(Kernel("arm64").root, names | on_other_buses)
    assert on_other_buses | {"vc4", "genet", "dwc2"} <= wanted
    for_3d_camera_and_sound = {"v3d", "gpu-sched", "drm_shmem_helper", "vchiq",
                               "snd-soc-bcm2835-i2s"}
    assert wanted - drivers(system / "root", names | on_other_buses) <= for_3d_camera_and_sound
