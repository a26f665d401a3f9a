/* Runs the script of --startup as a host would send it: each line is a command of its own. */
#pragma once

struct display;

/* Covers the screen until the host's first valid command, and holds input back until the script has
 * run. A script that cannot be read costs a complaint. */
void startup_begin(struct display *display);

/* Between drawings. The cover stays. */
void startup_cancel(struct display *display);
