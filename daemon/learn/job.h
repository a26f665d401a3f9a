/* Learning that a file in the boot folder asks for. The display runs as usual, and notices take the
 * installer through switching the machine off and on. */
#pragma once

#include "daemon/config/boot_folder.h"
#include "daemon/learn/learner.h"
#include "daemon/status/status.h"

enum learn_step { LEARN_IDLE, LEARN_AWAITS_OFF, LEARN_AWAITS_ON, LEARN_RECORDS, LEARN_REPORTS };

struct learn_job {
    struct notice notice;
    void (*on_change)(struct learn_job *job); /* of the notice */

    enum learn_step step;
    uint64_t step_ends_at;
    struct options options; /* with the script to write */
    char script[PATH_MAX];
    struct pump *pump;
    const struct status *status;
    struct learner *learner; /* from the display's reset to the end of recording */
    struct timer timer;
    uint64_t quiet_since, byte_count;
};

/* The job arrives zeroed, and stays idle unless the boot folder asks for it. */
void learn_job_start(struct learn_job *job, struct pump *pump, const struct status *status,
                     const struct options *options, void (*on_change)(struct learn_job *job));
void learn_job_finish(struct learn_job *job);

/* Call after each of the pump's slices. */
void learn_job_notify(struct learn_job *job);

/* Whether its notice is due. It gives way to a fault, but not to the silence that it asked for. */
bool learn_job_has_the_panel(const struct learn_job *job);
