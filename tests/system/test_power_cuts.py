"""Power cuts, while a Misung host saves its settings over and over. POWER_CUTS says how many."""
import itertools
import os
import random
import re
import struct
import subprocess
import time
import zlib

import pytest

from harness import PATIENCE, wait_for
from mono import esc
from test_pi import await_screen, digest
from vm.debian import sh
from vm.pi import Pi, Volume

pytestmark = pytest.mark.slow

CUTS = int(os.environ.get("POWER_CUTS", 3))
SETTINGS = "msmf320240.settings"
RATES = {9600: esc("P", 0x0C), 19200: esc("P", 0x0D)}


@pytest.fixture
def misung_card(sd_card):
    sd_card.files.edit("mdisplayd.conf", "model = mdp070n", "model = msmf320240")
    sd_card.files.write("card/I00000_logo.bmp", bytes(range(256)) * 100)
    return sd_card


def owners_files(volume):
    return [volume.read(name) for name in ["mdisplayd.conf", "README.txt", "card/I00000_logo.bmp"]]


def saved_rate(content):
    """None unless the file is whole."""
    match = re.fullmatch(rb"(format 1\nbaud (\d+)\nbias \d+\n)crc32 (\w+)\n", content or b"")
    return int(match[2]) if match and int(match[3], 16) == zlib.crc32(match[1]) else None


def wait_until_it_draws(pi):
    def shows_text(picture):
        pi.uart.write(b"H")
        return len({tuple(pixel) for pixel in picture[0:40, 80:720].reshape(-1, 3)}) == 2
    await_screen(pi, lambda picture: picture.any(), "the glass")
    await_screen(pi, shows_text, "the host's text")


def save(pi, volume, rate):
    """Returns how long the write took."""
    pi.uart.write(RATES[rate] + esc("S"))
    wait_for(volume.is_marked_as_damaged, "a write", 3 * PATIENCE)
    started = time.monotonic()
    wait_for(lambda: not volume.is_marked_as_damaged()
             and saved_rate(volume.read(SETTINGS)) == rate, "the saved settings", 3 * PATIENCE)
    return time.monotonic() - started


def test_it_boots_after_each_cut_and_keeps_the_files(misung_card):
    files, chance = misung_card.files, random.Random(24)
    system, mine = digest(misung_card.system), owners_files(files)
    with Pi(misung_card) as pi:
        wait_until_it_draws(pi)
        length_of_a_write = save(pi, files, 9600)

    within_a_write = 0
    for cut in range(CUTS):
        with Pi(misung_card) as pi:
            if cut % 3 == 1:  # during the boot, which may be repairing the cut before
                time.sleep(chance.uniform(5, 25))
            else:
                wait_until_it_draws(pi)
                assert not any(name.endswith(".unfinished") and SETTINGS in name
                               for name in files.names())
                rate = saved_rate(files.read(SETTINGS))
                pi.uart.write(RATES[{9600: 19200, 19200: 9600}[rate]] + esc("S"))
                wait_for(files.is_marked_as_damaged, "a write", 3 * PATIENCE)
                time.sleep(chance.uniform(0, length_of_a_write) if cut else 0)
        within_a_write += files.is_marked_as_damaged()
        assert owners_files(files) == mine
    print(f"{within_a_write} of {CUTS} cuts left the volume marked as damaged")
    assert within_a_write > 0

    files.mtools("mdel", "::report.txt")
    with Pi(misung_card) as pi:
        wait_until_it_draws(pi)
        rate = saved_rate(files.read(SETTINGS))
        report = files.wait_for("report.txt", "== Warnings")
        assert f"starting as msmf320240, 320x240, {rate} 8N1" in report
        wait_for(lambda: not files.is_marked_as_damaged(), "the volume to be repaired")
    assert digest(misung_card.system) == system and owners_files(files) == mine


def writes_in(log):
    """Pairs of a sector and its bytes, from the log of QEMU's blklogwrites."""
    with open(log, "rb") as entries:
        entries.seek(512)
        while len(entry := entries.read(512)) == 512:
            first, count = struct.unpack_from("<QQ", entry)
            yield from ((first + i, entries.read(512)) for i in range(count))


def test_a_cut_after_any_sector_leaves_the_old_settings_or_the_new(misung_card, tmp_path):
    files, log = misung_card.files, tmp_path / "writes"
    mine, volume = owners_files(files), bytearray(files.sectors(0, 8192))
    log.touch()
    with Pi(misung_card, drive=f"driver=blklogwrites,file.filename={misung_card.path},"
                               f"log.filename={log}") as pi:
        wait_until_it_draws(pi)
        for rate in RATES:
            save(pi, files, rate)
        files.wait_for("report.txt", "== Warnings")  # a file of several clusters
        wait_for(lambda: not files.is_marked_as_damaged(), "the end of its write")

    def after_repair(name):
        return cut.read(name + ".unfinished") or cut.read(name)

    history, reports, cut = [], set(), Volume(tmp_path / "cut", {"start": 0, "size": files.size})
    for sector, content in writes_in(log):
        at = 512 * (sector - files.start)
        assert 0 <= at < len(volume)
        volume[at:at + 512] = content
        with open(cut.card, "wb") as file:
            file.write(volume)
            file.truncate(512 * files.size)
        if cut.is_marked_as_damaged():  # as image/init and the script boot-folder go on
            subprocess.run(["/sbin/fsck.fat", "-a", cut.card], capture_output=True)
        history.append(saved_rate(after_repair(SETTINGS)))
        reports.add(after_repair("report.txt"))
        sh("/sbin/fsck.fat", "-n", cut.card)
        assert owners_files(cut) == mine
    print(f"{len(history)} sectors")
    assert [rate for rate, _ in itertools.groupby(history)] == [None, *RATES]
    assert all(re.fullmatch(rb"[^\0]+== Warnings[^\0]+\r\n", report) for report in reports - {None})
    assert len(files.read("report.txt")) > 4096 and files.read("report.txt") in reports
