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
    struct cause refusal; /* of an M Display's last known command that failed; or empty */
    bool is_convincing;   /* chance would not do as well */
};

struct fit trial_of(const struct sample *sample, struct dialect dialect);

/* The dialect that explains most. If it is not convincing, none is. */
struct fit trial_of_all(const struct sample *sample);
