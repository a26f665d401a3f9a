/* The commands that test a screen while the firmware holds the port. Each returns the exit status.
 */
#pragma once

#include "client/ctl/workbench.h"

int command_wait_text(struct workbench *workbench, const char *text, bool until_gone);

int command_tap_label(struct workbench *workbench, const char *label);
int command_tap_place(struct workbench *workbench, int x, int y);

/* `difference` may be NULL. */
int command_compare(struct workbench *workbench, const char *golden, const char *difference,
                    int tolerance);
int command_update_golden(struct workbench *workbench, const char *golden);
