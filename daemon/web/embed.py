#!/usr/bin/env python3
"""Prints the page's files as C arrays, so that the binary needs nothing beside it."""
import sys
from pathlib import Path

TYPES = {".html": "text/html", ".css": "text/css", ".js": "text/javascript",
         ".svg": "image/svg+xml"}


def main(paths: list[Path]) -> None:
    print('#include "daemon/web/internal.h"')
    for number, path in enumerate(paths):
        print(f"static const unsigned char file{number}[] = {{")
        for line in path.read_bytes().splitlines(keepends=True):
            print("".join(f"{byte}," for byte in line))
        print("};")
    print("const struct asset web_assets[] = {")
    for number, path in enumerate(paths):
        print(f'{{"/{path.name}", "{TYPES[path.suffix]}; charset=utf-8", '
              f"file{number}, sizeof file{number}}},")
    print("{0}};")


if __name__ == "__main__":
    main([Path(argument) for argument in sys.argv[1:]])
