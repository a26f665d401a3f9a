/* Sends commands that are spelled as in a script. Each function returns the exit status. */
#pragma once

#include "base/cause.h"
#include "protocol/mdisplay/wire.h"

struct session {
    struct md_mode mode;
    uint32_t timeout, script_timeout; /* milliseconds */
    bool is_tcp;
};

/* On failure the cause explains the status. */
int send_line(const struct session *session, const char *line, struct cause *cause);

int command_send(const struct session *session, int count, char *words[]);
int command_run(const struct session *session, const char *path);
int command_ping(const struct session *session, unsigned count);
