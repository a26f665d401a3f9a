"""Whenever the daemon dies, the next one ends with the pixels of an undisturbed run."""
import os
import random
import re
import signal
import time

import numpy as np
import pytest

import streams
from harness import ACK, Port, binary_frames, frames, nak, wait_for
from mono import esc
from supervisor import with_deaths

ROUNDS = int(os.environ.get("ROUNDS", 20))

# What ends a round: all of the picture in view, a translucent paint for the next one, and a command
# whose reply no other has.
ENDINGS = {
    "text": (frames("Backlight 255", "EnableLayer 0", "EnableLayer 1", "EnableLayer 2",
                    "EnableFlush", "Layer 0", "Color 9040C0FF", "End"), nak(1)),
    "binary": (binary_frames(*map(bytes.fromhex,
                                  "01FF 3500 3501 3502 33 1E00 07FFC04090 7F".split())),
               binary_frames(b"\x15\x01\x00")),
}


def open_host(supervise, cleanup, link, *arguments, env=None):
    """A running service, and the host's end of its link."""
    if link == "pty":
        service = supervise(*arguments)
        return service, cleanup.enter_context(service.start(env=env).connect())
    master, slave = os.openpty()
    service = supervise(*arguments, serial=os.ttyname(slave))
    service.start(env=env)
    os.close(slave)
    return service, cleanup.enter_context(Port(master))


def read_through(host, last):
    received = b""
    while not received.endswith(last):
        received += host.read(1)
    return received


def is_subsequence(some, whole):
    rest = iter(whole)
    return all(item in rest for item in some)


def send_in_pieces(host, wire, chance):
    while wire:
        length = chance.randint(1, 200)
        host.write(wire[:length])
        wire = wire[length:]


@pytest.mark.parametrize("family, link", [
    ("text", "pty"), ("binary", "uart"), ("msmf320240", "uart"), ("mm21ce", "pty"),
    ("hd44780", "uart")])
def test_kills_at_random_moments(supervise, cleanup, replay, card, family, link):
    arguments, make = streams.prepare(family, card)
    service, host = open_host(supervise, cleanup, link, *arguments)
    ending, last_reply = ENDINGS.get(family, (b"", b""))
    chance = random.Random(family)
    sent, answered, pictures = b"", 0, set()
    for seed in range(ROUNDS):
        wire = make(seed)
        cut = chance.choice([at for at in range(1, len(wire)) if wire[at - 1] != streams.FILLER])
        send_in_pieces(host, wire[:cut], chance)
        moment = time.perf_counter() + 10 ** chance.uniform(-5, -2.3)
        while time.perf_counter() < moment:
            pass
        service.end(chance.choice([signal.SIGKILL] * 4 + [signal.SIGHUP]))
        host.write(wire[cut:])
        assert "resumed from" in service.start().log or seed == 0
        host.write(ending)
        sent += wire + ending
        undisturbed = replay(sent, *arguments)
        if last_reply:
            # A reply may be lost with the daemon, but none comes twice.
            def split(replies):
                return re.findall(rb".*?(?:\r|\x10\x03)", replies, re.S)
            assert is_subsequence(split(read_through(host, last_reply)),
                                  split(undisturbed.replies[answered:]))
            answered = len(undisturbed.replies)
        wait_for(lambda: np.array_equal(service.daemon.snapshot(), undisturbed.picture),
                 f"the picture of round {seed}", 10)
        pictures.add(undisturbed.picture.tobytes())
    assert len(pictures) > ROUNDS * 0.8


VEILS = ["Color C0FFFFFF", *(f"FillCircle {100 + 20 * i} 100 60" for i in range(4))]


@pytest.mark.parametrize("call, count", [("READ", 1), ("READ", 3), ("WRITE", 1), ("WRITE", 3),
                                         ("RENAME", 2)])
@pytest.mark.parametrize("link", ["pty", "uart"])
def test_a_kill_as_a_system_call_returns_loses_and_doubles_nothing(
        supervise, cleanup, replay, link, call, count):
    service, host = open_host(supervise, cleanup, link,
                              env=with_deaths(**{f"KILL_AFTER_{call}": count}))
    first = service.daemon
    for command in VEILS:
        host.write(frames(command))
        wait_for(lambda: host.has_input() or service.daemon.process.poll(), "a reply or a death")
        if not host.has_input():
            service.start()
        assert host.read(len(ACK)) == ACK
    assert first.process.poll() == -signal.SIGKILL and not host.read_until_quiet(0.05)
    assert np.array_equal(service.daemon.snapshot(), replay(frames(*VEILS)).picture)


def poisoned(tmp_path, card, number):
    streams.fill_card(card)
    for name in "poison.png", "I00001_poison.png":
        (card / name).write_bytes((card / "a.png").read_bytes())
    return with_deaths(POISON=int(number), POISON_LOG=tmp_path / "runs")


def runs(tmp_path):
    return len((tmp_path / "runs").read_text().splitlines())


@pytest.mark.parametrize("number, deaths", [(signal.SIGSEGV, 1), (signal.SIGABRT, 1),
                                            (signal.SIGKILL, 2)])
def test_the_command_that_killed_the_daemon_is_refused(supervise, replay, tmp_path, card, number,
                                                       deaths):
    """SIGKILL comes from outside as a rule, so a command gets a second chance after it."""
    env = poisoned(tmp_path, card, number)
    service = supervise()
    with service.start(env=env).connect() as host:
        host.write(frames(*VEILS[:3], "Image 0 0 poison.png", *VEILS[3:]))
        for _ in range(deaths):
            assert service.wait_for_death() != 0
            service.start(env=env)
        assert host.read(6 * len(ACK)) == ACK * 3 + nak(0xFFFF) + ACK * 2
        assert "Image 0 0 poison.png: mdisplayd died while it ran" in service.daemon.log
        picture = service.restart(env=env).snapshot()
    assert runs(tmp_path) == deaths
    assert np.array_equal(picture, replay(frames(*VEILS)).picture)


def test_so_is_a_mono_command(supervise, replay, tmp_path, card):
    env = poisoned(tmp_path, card, signal.SIGABRT)
    service = supervise("--model", "msmf320240")
    with service.start(env=env).connect() as host:
        host.write(b"Left" + esc("I", 1, 1) + b"Right" + esc("A", 3))
        service.wait_for_death()
        daemon = service.start(env=env)
        assert host.read(1) == b"\x06" and runs(tmp_path) == 1 and "died while" in daemon.log
    assert np.array_equal(daemon.snapshot(), replay(b"LeftRight", "--model", "msmf320240").picture)


@pytest.mark.parametrize("number", [signal.SIGSEGV, signal.SIGKILL])
def test_a_state_that_keeps_killing_the_daemon_is_given_up(supervise, tmp_path, card, number):
    env = poisoned(tmp_path, card, number)
    (card / "a.ttf").rename(card / "poison.ttf")
    service = supervise()
    with service.start().connect() as host:
        host.run("LoadFont poison.ttf", "FillCircle 50 50 50")
        service.end(signal.SIGHUP)
        for _ in range(5):
            service.start(env=env)
            assert service.wait_for_death() != 0
        daemon = service.start(env=env)
        host.run("Ping")
    assert re.search("starting cold.* died 5 times in a row", daemon.log)
    assert runs(tmp_path) == 5 and not daemon.snapshot().any()


def test_so_is_a_start_up_script(supervise, tmp_path, card):
    env = poisoned(tmp_path, card, signal.SIGABRT)
    (tmp_path / "startup").write_text("Image 0 0 poison.png")
    service = supervise("--startup", tmp_path / "startup")
    for _ in range(5):
        service.start(env=env)
        service.wait_for_death()
    with service.start(env=env).connect() as host:
        host.run("Ping")
    assert "may be the cause, and is left out" in service.daemon.log and runs(tmp_path) == 5


def test_kills_from_outside_never_cost_the_state(supervise):
    service = supervise()
    with service.start().connect() as host:
        host.run(*VEILS)
        picture = service.daemon.snapshot()
        for _ in range(8):
            service.restart()
        assert picture.any() and np.array_equal(service.daemon.snapshot(), picture)
