/* mdisplayctl's commands. Each returns the exit status. */
#pragma once

#include "protocol/cause.h"
#include "protocol/mdisplay/wire.h"

enum { EXIT_REFUSED = 1, EXIT_USAGE = 2, EXIT_NO_REPLY = 3 };

struct session {
    struct md_mode mode;
    uint32_t timeout, script_timeout; /* milliseconds */
};

/* Sends one command, spelled as in a script. On failure the cause explains the status. */
int send_line(const struct session *session, const char *line, struct cause *cause);

int command_send(const struct session *session, int count, char *words[]);
int command_run(const struct session *session, const char *path);
int command_ping(const struct session *session, unsigned count);
int command_prompt(const struct session *session);
int command_subset_font(const char *characters_path, const char *font_path,
                        const char *output_path);

/* Prints one line on stderr, and returns `status`. */
int complain(int status, const char *format, ...) PRINTF_LIKE(2);
