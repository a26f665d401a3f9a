/* Keeps the kernel's text console off a framebuffer that it shares with the picture. */
#pragma once

#include "base/cause.h"

#include <stdbool.h>

struct console {
    bool is_silenced;
    int fd;
    int previous_terminal;
};

/* -ENOENT if there is no such console. On success the whole picture must be drawn again. */
int console_silence(struct console *console, struct cause *cause);

/* Gives the console back, unless the next daemon is about to take over. */
void console_release(struct console *console);
