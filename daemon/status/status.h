/* Watches the link until the host's first valid command, and says why none comes: in the log, and
 * as a notice. A second after that command it stops. */
#pragma once

#include "daemon/config/options.h"
#include "daemon/output/notice.h"
#include "daemon/status/advice.h"
#include "daemon/status/own_address.h"

struct status {
    struct notice notice;
    void (*on_change)(struct status *status); /* of the notice */

    struct pump *pump; /* NULL until it starts */
    const char *config_file;
    struct timer timer;
    struct own_address address;
    struct sample sample;
    bool is_sample_spent;          /* the next byte starts a new one */
    struct traffic heard, counted; /* the notice follows once a second */
    uint64_t listens_since, first_byte_at, judge_at;
    bool is_done, has_fault;
    struct advice fault;
    unsigned logged_kinds; /* a bit for each enum finding_kind */
};

/* The status arrives zeroed. The pump must have its link. */
void status_start(struct status *status, struct pump *pump, const struct options *options,
                  void (*on_change)(struct status *status));

/* Logs what is still held back, so that a short run names its cause too. */
void status_finish(struct status *status);

/* Call after each of the pump's slices. */
void status_notify(struct status *status);
