/* Bytes to commands and characters, one byte at a time. */
#pragma once

#include "base/cause.h"
#include "protocol/misung/table.h"

#define MS_COMMAND_LIMIT (3 + 2 * MS_MAX_PARAMETERS)

struct ms_command {
    const struct ms_spec *spec;
    int args[MS_MAX_PARAMETERS]; /* a character's code is the first */
};

struct ms_parser {
    const struct ms_model *model;
    uint8_t bytes[MS_COMMAND_LIMIT]; /* of the unfinished command or character */
    size_t length;
    const struct ms_spec *spec; /* once only its parameters are missing */
    bool after_cr, spoiled;
};

struct ms_step {
    enum { MS_MORE, MS_COMPLETE, MS_DROPPED } outcome;
    bool byte_unused; /* it starts what comes next, so feed it again */
};

/* A complete command goes to `command`, and the reason for a drop to `cause`. */
struct ms_step ms_parser_feed(struct ms_parser *parser, enum ms_code_set set, uint8_t byte,
                              struct ms_command *command, struct cause *cause);

/* Stands for one byte that arrived garbled. Returns whether something was dropped just now. */
bool ms_parser_line_error(struct ms_parser *parser, struct cause *cause);

/* Drops what is unfinished. Returns false if there is nothing. */
bool ms_parser_cut_off(struct ms_parser *parser, const char *why, struct cause *cause);

/* Such as "ESC G 01 w:50 d:80  # draw a point", which notation_read() turns into bytes again. */
void ms_format_command(const struct ms_model *model, const struct ms_command *command, char *out,
                       size_t size);
void ms_format_name(const struct ms_spec *spec, char *out, size_t size);
