/* A device that cannot be used yet. Its cause and cure are logged only if that lasts: a healthy
 * boot also starts with drivers missing and permissions unset. */
#pragma once

#include "base/cause.h"
#include "daemon/system/clock.h"

#include <stdbool.h>

struct trouble {
    struct timer timer;
    struct cause problem; /* empty while all is well */
    bool is_logged;
    void (*on_lasting)(struct trouble *trouble); /* may be NULL */
};

void trouble_init(struct trouble *trouble);

/* Logs what is still held back. Call it at exit, so that a short run names its cause too. */
void trouble_log(struct trouble *trouble);

/* Call after each failed try. The same problem is logged once. */
void trouble_note(struct trouble *trouble, const char *format, ...) PRINTF_LIKE(2);
void trouble_end(struct trouble *trouble);

static inline bool trouble_exists(const struct trouble *trouble)
{
    return trouble->problem.text[0] != '\0';
}
