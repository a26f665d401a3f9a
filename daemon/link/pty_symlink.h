/* The symlink by which clients find the PTY. */
#pragma once

#include "base/cause.h"

/* Replaces only a link that a dead daemon left. The claim lasts as long as `master`. */
int pty_symlink_create(const char *path, const char *target, int master, struct cause *cause);

/* Closing `master` is not enough while systemd has a copy. */
void pty_symlink_release_claim(int master);

/* Only if it still leads to `target`. */
void pty_symlink_remove(const char *path, const char *target);
