/* Puts a cause and its cure into words. A line to write stands in quotes. */
#pragma once

#include "daemon/output/notice.h"
#include "daemon/pump.h"
#include "protocol/guess/finding.h"

struct traffic {
    uint64_t bytes, errors;
};

/* For a finding that is a fault. */
void advise_on_finding(struct notice *notice, const struct finding *finding,
                       const struct sample *sample, const struct pump *pump);
void advise_on_silence(struct notice *notice, struct traffic heard, const struct pump *pump);
void advise_on_missing_port(struct notice *notice, const struct cause *problem);
