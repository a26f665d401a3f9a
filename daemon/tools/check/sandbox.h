/* What the service's sandbox lets through, whatever a file's permissions say. */
#pragma once

#include "daemon/tools/check/unit.h"

#include <sys/types.h>

/* These take resolved paths. systemd makes the service's own folders when it starts. */
bool sandbox_lets_write(const struct unit *unit, const char *folder);
bool sandbox_makes_folder(const struct unit *unit, const char *folder);

bool sandbox_lets_open(const struct unit *unit, dev_t character_device);
bool sandbox_lets_listen(const struct unit *unit, unsigned port);
