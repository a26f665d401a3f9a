/* The folder on the boot partition that an owner edits on a PC. The daemon only reads it: what it
 * writes goes to the state folder, from where root copies it there. */
#pragma once

#include "daemon/config/options.h"

#include <limits.h>

#define CONFIG_NAME "mdisplayd.conf"
#define STARTUP_NAME "startup.txt"

/* Whether a file named after the job asks for it, and it has left no result in this boot. */
bool boot_folder_asks_for(const struct options *options, const char *job);

/* Writes JOB-result.txt, which also marks the job as done. */
int boot_folder_save_result(const struct options *options, const char *job, const char *text,
                            struct cause *cause);
