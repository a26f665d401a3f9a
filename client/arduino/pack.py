#!/usr/bin/env python3
"""Packs the Arduino library, as the IDE's "Add .ZIP Library" takes it.

Usage: pack.py ZIP FILE...
"""
import sys
import zipfile
from pathlib import Path


def place_of(path: Path) -> str:
    if path.suffix == ".ino":
        return f"examples/{path.stem}/{path.name}"
    return f"src/{path.name}" if path.suffix in (".c", ".h") else path.name


def main(output: Path, paths: list[Path]) -> None:
    with zipfile.ZipFile(output, "w") as archive:
        for path in paths:
            entry = zipfile.ZipInfo(f"MDisplay/{place_of(path)}")  # undated, so builds repeat
            entry.external_attr = 0o100644 << 16
            archive.writestr(entry, path.read_bytes(), zipfile.ZIP_DEFLATED)


if __name__ == "__main__":
    main(Path(sys.argv[1]), [Path(argument) for argument in sys.argv[2:]])
