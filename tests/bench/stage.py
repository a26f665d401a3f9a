"""What the benchmark's parts share: a daemon with a panel in memory, and the report."""
import contextlib
import os
import subprocess
import tempfile
import time
from pathlib import Path

from harness import BUILD, Daemon

TOOLS = BUILD / "tests/bench"


@contextlib.contextmanager
def scratch():
    """A folder with an empty card in it."""
    with tempfile.TemporaryDirectory(prefix="mdisplayd-bench-") as name:
        (Path(name) / "card").mkdir()
        yield Path(name)


@contextlib.contextmanager
def one_core():
    """Cores can differ in speed, so what is compared runs on the same one, children included."""
    cores = os.sched_getaffinity(0)
    os.sched_setaffinity(0, {min(cores)})
    try:
        yield
    finally:
        os.sched_setaffinity(0, cores)


@contextlib.contextmanager
def running(folder, panel=None, *arguments, **environment):
    daemon = Daemon(folder, *(panel.arguments if panel else []), *arguments,
                    env={**(panel.environment if panel else {}), **environment})
    try:
        if panel:
            daemon.wait_for_log("showing on")
        yield daemon
    finally:
        daemon.stop()


def measure(*arguments):
    """The figures that the C program prints."""
    output = subprocess.check_output([TOOLS / "bench", *map(str, arguments)])
    return [float(word) for word in output.split()]


def timed(action, *arguments):
    start = time.perf_counter()
    action(*arguments)
    return time.perf_counter() - start


def duration(seconds):
    return f"{seconds * 1e6:.1f} us" if seconds < 1e-3 else f"{seconds * 1e3:.1f} ms"


def report(work, figure, detail="", target="", met=True):
    verdict = f"{target:11}{'met' if met else 'MISSED'}" if target else ""
    print(f"{work:50}{figure:>10}  {verdict:19}{detail}".rstrip(), flush=True)


def report_ratio(work, ours, baseline, limit=None):
    report(work, f"{ours / baseline:.2f}x", f"{duration(ours)} against {duration(baseline)}",
           f"<= {limit}x" if limit else "", ours <= (limit or 0) * baseline)
