/* The tours of --demo. Each is written as a script, which the display then runs in a loop. */
#pragma once

#include "daemon/display/display.h"

void demo_write_mdisplay(const struct display *display, FILE *script);
void demo_write_msmf320240(const struct display *display, FILE *script);
void demo_write_mm21ce(const struct display *display, FILE *script);
void demo_write_hd44780(const struct display *display, FILE *script);
