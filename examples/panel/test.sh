#!/bin/sh
# Builds the panel, uses it as an operator would, and checks what the screen shows.
set -eu
cd "$(dirname "$0")"
work=$(mktemp -d)
export MDISPLAY_PORT="$work/tty" MDISPLAY_WEB="${TEST_PORT:-8090}"
mkdir "$work/fonts" && cp /usr/share/fonts/truetype/dejavu/DejaVuSans.ttf "$work/fonts"
pkg-config --cflags --libs mdisplay | xargs cc -o "$work/panel" panel.c

mdisplayd --pty "$MDISPLAY_PORT" --pace --web "$MDISPLAY_WEB" --output none --card "$work" \
    --fonts "$work/fonts" --fail-on note &
display=$!
"$work/panel" &
panel=$!
trap 'kill $panel $display 2>/dev/null || true; rm -r "$work"' EXIT

mdisplayctl wait-text Supply
mdisplayctl tap "Set point"
mdisplayctl tap 4
mdisplayctl wait-text "New 4 °C"
mdisplayctl tap OK
mdisplayctl wait-text "Now 4 °C"
mdisplayctl tap Alarms
mdisplayctl --timeout 10000 wait-text "Check the glycol"
mdisplayctl compare "$@" alarms.png
kill $display
wait $display # which fails if a command was refused, or got a note
echo "The panel works."
