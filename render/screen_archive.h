/* Saves and loads a screen's layers, and its frame while that is frozen. */
#pragma once

#include "render/archive.h"
#include "render/screen.h"

/* The screen has the size of the one that was saved, and gets its density. After a failure it needs
 * a reset. */
void screen_archive(struct screen *screen, struct archive *archive);

/* How many tiles the next archive has to put, at most. */
size_t screen_count_changed_tiles(const struct screen *screen);
