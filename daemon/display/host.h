/* From the host's bytes to its commands' outcomes. What is the same for every family happens here,
 * between its `parse` and its `run`. */
#pragma once

#include "daemon/display/outlet.h"

#define REFUSAL_AFTER_DEATH "mdisplayd died while it ran, so it is not run again"

/* The host's latest characters, which the trace shows as one entry. */
struct host_text {
    char spelling[96];
    size_t length;
};

size_t host_take_bytes(struct display *display, const struct event *event);
void host_take_line_error(struct display *display);
void host_cut_off(struct display *display, const char *why);

/* Traces the characters gathered so far. The note may be NULL. */
void host_end_text(struct display *display, const char *note);
