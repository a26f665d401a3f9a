#!/usr/bin/env python3
"""Prints the library's portable part as one C file, to drop into a firmware project.

Usage: amalgamate.py SOURCE_ROOT FILE...
"""
import re
import sys
from pathlib import Path


def expand(root: Path, path: Path, seen: set[str]) -> None:
    for line in path.read_text().splitlines():
        include = re.fullmatch(r'#include "(.+)"', line)
        if include and include[1] not in seen:
            seen.add(include[1])
            expand(root, root / include[1], seen)
        elif not include and line != "#pragma once":
            print(line)


def main(root: Path, paths: list[Path]) -> None:
    print("/* The mdisplay library, generated from mdisplayd's source. MIT licence. */")
    print('#define MD_WITHOUT_HELP\n#include "mdisplay.h"')
    seen = {"client/mdisplay.h"}
    for path in paths:
        expand(root, path, seen)


if __name__ == "__main__":
    main(Path(sys.argv[1]), [Path(argument) for argument in sys.argv[2:]])
