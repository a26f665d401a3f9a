/* A frame's body to a command. Failures are negative errnos: see md_status_from_errno(). */
#pragma once

#include "base/cause.h"
#include "protocol/mdisplay/table.h"
#include "protocol/mdisplay/wire.h"

#define MD_FRAME_LIMIT (64 * KIB)

struct md_parser {
    bool strict;
    const char *note; /* on what was untidy in the last command, or NULL */
    /* Holds the last command's text or list. */
    union {
        char text[MD_FRAME_LIMIT + 1];
        uint32_t pixels[MD_FRAME_LIMIT / 2];
        double reals[MD_FRAME_LIMIT / 2];
    } storage;
    char mended_text[2 * MD_FRAME_LIMIT + 1];
};

/* `command->spec` is set as soon as the command is known, even if its arguments are refused. */
int md_parse_text(struct md_parser *parser, const char *line, size_t length,
                  struct md_command *command, struct cause *cause);
int md_parse_binary(struct md_parser *parser, const uint8_t *body, size_t length,
                    struct md_command *command, struct cause *cause);

/* Either protocol, after checking the checksum if the mode has one. */
int md_parse_frame(struct md_parser *parser, struct md_mode mode, const uint8_t *body,
                   size_t length, struct md_command *command, struct cause *cause);
