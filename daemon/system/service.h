/* The installed service, for commands that root runs beside it. */
#pragma once

#include "base/cause.h"

#include <stdbool.h>
#include <stdint.h>
#include <sys/types.h>

#define SERVICE_USER "mdisplayd"

/* If so, it holds the port and the panel rightfully. */
bool service_is_running(void);

/* Gives up root for good. */
int service_become_user(struct cause *cause);

/* From the kernel's start to multi-user.target, or 0 if systemd does not say. */
uint64_t service_boot_time(void);

/* Stops the service and starts it again. A process of its own does that, so the service comes back
 * even if this one is killed or loses its terminal. */
struct service_pause {
    pid_t helper;
    int channel;
};

/* Needs root, which the other two do not. */
int service_pause_init(struct service_pause *pause, struct cause *cause);
int service_pause_begin(struct service_pause *pause, struct cause *cause);
int service_pause_finish(struct service_pause *pause, struct cause *cause);
