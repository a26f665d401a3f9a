"""Runs the benchmark's parts. A missed target is reported; only wrong work is an error."""
import sys

import boot
import footprint
import realistic
import resume
import speed

PARTS = {part.__name__: part for part in (
    realistic.screens, realistic.line, realistic.dashboard, speed.ping, speed.repeat, speed.compose,
    footprint.idle, footprint.memory, speed.latency, resume.resume, footprint.growth,
    footprint.worst, boot.boot)}
ONLY_BY_NAME = ["boot"]  # it builds two SD cards

if __name__ == "__main__":
    for name in sys.argv[1:]:
        if name not in PARTS:
            sys.exit(f"bench: there is no part '{name}'; the parts are {', '.join(PARTS)}")
    for name in sys.argv[1:] or [name for name in PARTS if name not in ONLY_BY_NAME]:
        PARTS[name]()
