/* Finds out that a display has lost its picture or its link, and has both put right. */
#pragma once

#include "client/state.h"

/* As md_line_poll(), for a display that has a redraw callback. */
MD_Status md_watch_poll(struct md_display *display, MD_Touch *touch, uint32_t milliseconds);

/* Call after a Reset, with no reply owed. */
void md_watch_set_mark(struct md_display *display);
