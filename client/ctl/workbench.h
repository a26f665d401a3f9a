/* Asks the daemon's workbench over HTTP, again and again until a timeout. */
#pragma once

#include "base/cause.h"

#include <cjson/cJSON.h>
#include <stdbool.h>

struct workbench {
    void *curl;
    char url[256];    /* without a final slash */
    uint32_t timeout; /* milliseconds */
    uint64_t deadline;
    char *body; /* of the latest answer, with a NUL after it */
    size_t length;
    enum { WORKBENCH_ANSWERS, WORKBENCH_IS_SILENT, WORKBENCH_IS_UNUSABLE } state;
    struct cause problem; /* unless it answers */
};

/* The timeout starts here. Returns an exit status; close it after a failure too. */
int workbench_open(struct workbench *workbench, const char *address, const char *token,
                   uint32_t timeout);
void workbench_close(struct workbench *workbench);

/* One request. After false or NULL, `state` says why. The caller deletes the JSON, which is an
 * object that has the `expected` member. */
bool workbench_ask(struct workbench *workbench, const char *method, const char *path);
cJSON *workbench_ask_json(struct workbench *workbench, const char *method, const char *path,
                          const char *expected);

/* For an answer that makes no sense. */
void workbench_distrust(struct workbench *workbench, const char *path);

/* Says why the last request failed, and returns EXIT_NO_REPLY. */
int workbench_complain(const struct workbench *workbench);

/* Repeats `attempt` until it succeeds, and then returns 0. It returns EXIT_NO_REPLY after saying
 * why, or else EXIT_FAILURE: the time is up, and the caller says what the attempts found. */
int workbench_wait(struct workbench *workbench, bool (*attempt)(void *context), void *context);
