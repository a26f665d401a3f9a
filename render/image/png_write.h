#pragma once

#include "render/screen.h"

#include <stdio.h>

/* Writes what is visible now: upright, at any density, with the backlight applied. */
int screen_write_png(struct screen *screen, int density, FILE *stream);
