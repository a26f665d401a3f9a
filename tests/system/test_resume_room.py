"""What a checkpoint of --resume writes, and how it fares in a small file system."""
import os
import re
import signal
import subprocess
import threading
from pathlib import Path

import numpy as np
import pytest
from PIL import Image

from harness import ACK, frames, run, wait_for
from supervisor import with_deaths

MIB = 2 ** 20
WIDTH, HEIGHT = 1536, 1152  # four such layers have 27 MiB of pixels
SIZE = "--size", f"{WIDTH}x{HEIGHT}"
PHOTOS = ["Image 0 0 a.png", *(
    command for layer in (1, 2, 3) for command in
    (f"CreateLayer 0 0 {WIDTH} {HEIGHT} {layer}", f"Layer {layer}", "Image 0 0 a.png"))]


@pytest.fixture(autouse=True)
def photo(card):
    noise = np.random.default_rng(1).integers(0, 256, (HEIGHT, WIDTH, 3), np.uint8)
    Image.fromarray(noise).save(card / "a.png", compress_level=0)


@pytest.fixture
def small_folder(tmp_path, cleanup):
    """A file system of so many MiB, reached through a process that has it mounted."""
    def mount(mebibytes):
        (folder := tmp_path / "small").mkdir()
        holder = cleanup.enter_context(subprocess.Popen(
            ["unshare", "--map-root-user", "--mount", "sh", "-ec",
             f'mount -t tmpfs -o size={int(mebibytes * MIB)} none "$1"; echo; exec cat', "-",
             folder], stdin=subprocess.PIPE, stdout=subprocess.PIPE))
        assert holder.stdout.readline()
        return Path(f"/proc/{holder.pid}/root{folder}")
    return mount


def free_bytes(folder):
    status = os.statvfs(folder)
    return status.f_bavail * status.f_frsize


@pytest.mark.parametrize("freezes", [False, True])
def test_a_checkpoint_writes_only_what_has_changed(supervise, card, freezes):
    Image.new("RGB", (9, 9), "red").save(card / "dot.png")
    service = supervise(*SIZE)
    with service.start().connect() as host:
        host.run(*PHOTOS, *["DisableFlush"] * freezes)
        daemon = service.restart(signal.SIGHUP)

        def bytes_written():
            counts = Path(f"/proc/{daemon.process.pid}/io").read_text()
            return int(re.search(r"wchar: (\d+)", counts)[1])
        # The first round writes the whole frame, which a restart has composed anew.
        for is_frozen in [True, False, True] if freezes else [False]:
            before = bytes_written()
            with open(service.state, "rb") as state:
                host.run("EnableFlush", "FillText 100 100 23.5", *["DisableFlush"] * is_frozen,
                         "Image 0 0 dot.png")
                wait_for(lambda: os.fstat(state.fileno()).st_nlink == 0, "a checkpoint")
        assert bytes_written() - before < MIB
        picture = daemon.snapshot()
        assert np.array_equal(service.restart().snapshot(), picture)


def test_a_kill_in_a_checkpoint_of_a_state_that_fits_only_once_costs_nothing(replay, small_folder,
                                                                             card):
    arguments = *SIZE, "--resume", small_folder(43)
    replay(frames(*PHOTOS), *arguments)
    circle = frames("FillCircle 300 300 200")
    pictures = [replay(frames(*PHOTOS) + more, *SIZE).picture for more in (b"", circle)]
    for count in 1, 2:
        killed = run("--replay", "-", "--card", card, *arguments, input=circle,
                     env={**os.environ, **with_deaths(KILL_IN_CHECKPOINT=count)})
        assert killed.returncode == -signal.SIGKILL
        after = replay(b"", *arguments)
        assert "cold" not in after.log and np.array_equal(after.picture, pictures[count - 1])


def test_a_change_that_does_not_fit_beside_the_state_replaces_it(replay, small_folder):
    arguments = *SIZE, "--resume", small_folder(43)
    replay(frames(*PHOTOS), *arguments)
    again = replay(frames(*(command for layer in range(4)
                            for command in (f"Layer {layer}", "Image 1 1 a.png"))), *arguments)
    after = replay(b"", *arguments)
    assert "cold" not in again.log + after.log and np.array_equal(after.picture, again.picture)


@pytest.mark.parametrize("mebibytes", [10, 16.05, 30])
def test_a_state_that_does_not_fit_leaves_16_mib_and_its_loss_is_logged(replay, small_folder,
                                                                        mebibytes):
    """No room at all; none for a journal; and none for the pixels."""
    folder = small_folder(mebibytes)
    least, has_ended = [free_bytes(folder)], threading.Event()

    def watch():
        while not has_ended.wait(0.001):
            least[0] = min(least[0], free_bytes(folder))
    watcher = threading.Thread(target=watch)
    watcher.start()
    try:
        result = replay(frames(*PHOTOS), *SIZE, "--resume", folder)
    finally:
        has_ended.set()
        watcher.join()
    assert result.replies == ACK * len(PHOTOS) and "No space left" in result.log
    assert min(least[0], free_bytes(folder)) >= min(mebibytes, 16) * MIB
    after = replay(b"", *SIZE, "--resume", folder)
    assert "starting cold" in after.log and "could not save" in after.log
    assert not after.picture.any()


def test_a_journal_that_has_little_room_is_emptied_sooner(start, small_folder):
    daemon = start("--resume", small_folder(16.6))
    with daemon.connect() as host:
        for _ in range(40):
            host.run(*["Ping" + " " * 1000] * 50)
    assert "cold" not in daemon.log
