/* A notice on the panel while no display runs. It has the event loop to itself. */
#pragma once

#include "daemon/config/options.h"
#include "daemon/output/panel.h"
#include "daemon/system/clock.h"

struct placard {
    struct notice notice;
    bool is_stopped; /* by a signal or a failure, so the daemon must exit */

    sd_event *loop;
    struct screen *screen; /* blank */
    struct panel *panel;
    struct timer timer;
};

/* Takes the panel over from the last daemon, and lets go of all else that it left. A failure is
 * logged, and stops the placard. */
void placard_open(struct placard *placard, const struct options *options);
void placard_close(struct placard *placard);

/* For the next placard_show(). */
void placard_add_fact(struct placard *placard, const char *name, const char *value);

/* Adds the version, and tells systemd the cause as the service's status. */
void placard_show(struct placard *placard, const struct advice *advice);

/* Returns after so long, or NEVER, or once it is stopped or placard_end_wait() is called. */
void placard_wait(struct placard *placard, uint64_t duration);
void placard_end_wait(struct placard *placard);
