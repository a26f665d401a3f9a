/* What a display shows until a host speaks: the demo, or what the start-up script draws. */
#pragma once

#include "daemon/display/display.h"

/* For EVENT_START. The demo loops until another origin starts, which is a cold start. The start-up
 * script covers the screen until the host's first valid command, and holds input back while it
 * runs. One that cannot be read costs a complaint. */
void cold_start_admit(struct display *display, enum origin origin);

/* Each line of the start-up script is a command of its own, as a host would send it. */
void cold_start_next_line(struct display *display, struct event *event);
void cold_start_end_script(struct display *display);

/* Call as any task ends. */
void cold_start_follow(struct task *task, int error);

/* From power-on again, between drawings. */
void cold_start_repeat(struct display *display);
