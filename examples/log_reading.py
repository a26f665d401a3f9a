#!/usr/bin/python3
"""Prints the reading at a place of the screen once a second, as CSV. In this folder:

    mdisplayd --pty /tmp/display --web 8080 --web-view-only --silence 10 &
    until [ -e /tmp/display ]; do sleep 0.1; done
    mdisplayctl -p /tmp/display send FillText 40 80 23.5
    ./log_reading.py http://127.0.0.1:8080 50 70    # until Ctrl-C
"""
import argparse
import contextlib
import csv
import json
import sys
import time
import urllib.request


def reading_at(url: str, x: int, y: int) -> tuple[str, str]:
    """The reading, or else why there is none that can be trusted."""
    try:
        with urllib.request.urlopen(f"{url}/api/texts", timeout=5) as response:
            answer = json.load(response)
    except OSError as error:
        return "", str(error)
    if answer["doubt"]:
        return "", answer["doubt"]
    for text in answer["texts"]:
        if 0 <= x - text["x"] < text["width"] and 0 <= y - text["y"] < text["height"]:
            return ("", "unconfirmed") if text["unconfirmed"] else (text["text"], "")
    return "", "no text there"


parser = argparse.ArgumentParser(description=__doc__.split(". ")[0])
parser.add_argument("url", help="of the workbench")
parser.add_argument("x", type=int)
parser.add_argument("y", type=int)
arguments = parser.parse_args()
log = csv.writer(sys.stdout, lineterminator="\n")
with contextlib.suppress(KeyboardInterrupt):
    while True:
        log.writerow([time.strftime("%F %T"), *reading_at(**vars(arguments))])
        sys.stdout.flush()
        time.sleep(1)
