/* The parts behind display_apply(). */
#pragma once

#include "daemon/display/display.h"

#define REFUSAL_AFTER_DEATH "mdisplayd died while it ran, so it is not run again"

/* host.c */
size_t host_take_bytes(struct display *display, const struct event *event);
void host_take_line_error(struct display *display);
void host_cut_off(struct display *display, const char *why);
void host_follow_power(struct display *display, bool is_on);

/* finger.c */
void finger_take_touch(struct display *display, enum touch_phase phase, int x, int y);

/* cold_start.c */
void cold_start_admit(struct display *display, enum origin origin); /* for EVENT_START */
void cold_start_next_line(struct display *display, struct event *event);
void cold_start_end_script(struct display *display);
void cold_start_abandon(struct display *display); /* the demo and the script, between drawings */
void cold_start_uncover(struct display *display);
void cold_start_repeat(struct display *display);      /* from power-on again, between drawings */
void cold_start_follow(struct task *task, int error); /* as any task ends */

/* density.c */
void density_init(struct display *display); /* before power-on, and at a restart */
void density_follow_panel(struct display *display, int sharp_density);
void density_settle(struct display *display); /* between drawings */

/* restart.c */
void display_restart(struct display *display, bool is_stale);
