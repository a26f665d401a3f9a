"""Checks the shape of daemon/: no circle between its parts, a display library that stands alone,
and no family's name outside its own folder."""
import graphlib
import re
import sys
from pathlib import Path

# With the prefixes of their parsers and renderers. The project's own name is none of them.
FAMILY_NAMES = re.compile(
    r"m[ _]?display(?!d|ctl)|mdp\d|misung|msmf|mm21|hd44780|backpack|\b(md|ms|hd|bp)_[a-z]", re.I)
LIST_OF_FAMILIES = {"display/families.c", "display/families.h"}


def part_of(path: str) -> str:
    """A folder of daemon/, or a pair of files at its top."""
    return re.split(r"[/.]", path)[0]


def find_faults(daemon: Path) -> list[str]:
    faults = []
    uses: dict[str, set[str]] = {}
    for file in sorted(daemon.rglob("*.[ch]")):
        path = file.relative_to(daemon).as_posix()
        part = part_of(path)
        is_shared = not re.match(r"display/.*/", path) and path not in LIST_OF_FAMILIES
        for number, line in enumerate(file.read_text().splitlines(), 1):
            included = re.match(r'#include "daemon/(.*)"', line)
            if included and part_of(included[1]) != part:
                uses.setdefault(part, set()).add(part_of(included[1]))
                if part == "display":
                    faults.append(f"{file}:{number}: the display may not use {included[1]}")
            if is_shared and (name := FAMILY_NAMES.search(line)):
                faults.append(f"{file}:{number}: '{name[0]}' belongs in its family's folder")
    try:
        graphlib.TopologicalSorter(uses).prepare()
    except graphlib.CycleError as error:
        faults.append(f"{daemon}: these include each other: {' -> '.join(error.args[1][::-1])}")
    return faults


if __name__ == "__main__":
    sys.exit("\n".join(find_faults(Path(sys.argv[1]))) or None)
