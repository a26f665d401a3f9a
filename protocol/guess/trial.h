/* Tries each dialect's parser on a sample. Nothing is run. */
#pragma once

#include "base/cause.h"
#include "protocol/dialect.h"
#include "protocol/guess/sample.h"

struct fit {
    struct dialect dialect;
    size_t commands;      /* valid ones; a mono display's plain characters are none */
    size_t command_bytes; /* in those */
    size_t good_bytes;    /* with those characters */
    size_t misfits;       /* commands and codes that no host of a mono display would send */
    struct {
        size_t bytes, commands;
    } tail;               /* the good ones since the last misfit or error */
    struct cause refusal; /* of an M Display's last known command that failed; or empty */
    bool opens_well;      /* the sample starts with a backpack's command of several bytes */
    bool works;           /* a display that is set up for it has no reason to complain */
    bool is_convincing;   /* neither chance nor another device would do as well, so it is named */
    bool is_proof;        /* only one sender makes such bytes, and its line's settings are fixed */
    unsigned equals;      /* a bit for each other backpack that does as well; see trial_of_all() */
};

struct fit trial_of(const struct sample *sample, struct dialect dialect);

/* The convincing dialect that explains most, with its equals. Without one, it is zeroed. */
struct fit trial_of_all(const struct sample *sample);

/* For the trials. */

static inline void fit_count_good(struct fit *fit, size_t length)
{
    fit->good_bytes += length;
    fit->tail.bytes += length;
}

static inline void fit_count_command(struct fit *fit, size_t length)
{
    fit_count_good(fit, length);
    fit->commands++;
    fit->tail.commands++;
    fit->command_bytes += length;
}

static inline void fit_break_tail(struct fit *fit)
{
    fit->tail.bytes = fit->tail.commands = 0;
}

/* A sample may begin inside a command, whose parameters then look like stray codes. `end` is where
 * the misfit ends in the sample. */
static inline void fit_count_misfit(struct fit *fit, size_t end, size_t length)
{
    enum { LONGEST_USUAL_COMMAND = 11 };
    fit->misfits += length > 1 || fit->commands > 0 || end >= LONGEST_USUAL_COMMAND;
    fit_break_tail(fit);
}
