/* Bare Cairo makes the calls that scene.py wrote. */
#pragma once

/* Makes the calls of start.calls in the folder, and reads those of updates.calls. */
void cairo_peer_prepare(const char *folder, int density);
void cairo_peer_draw_updates(void *unused);
void cairo_peer_save(const char *path);
