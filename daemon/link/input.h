/* Bytes that have arrived and wait for the display, with the places where the UART lost some. */
#pragma once

#include "base/util.h"

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#define INPUT_BOUND (256 * KIB) /* 22 s of a saturated line at 115200 baud */
#define INPUT_CAPACITY (INPUT_BOUND + 128 * KIB)

/* A UART gives FF 00 xx for a garbled byte and FF FF for FF, possibly split across reads. */
enum uart_mark { MARK_NONE, MARK_BEGUN, MARK_ERROR };

struct input {
    uint8_t *bytes;
    uint8_t *is_error; /* parallel to `bytes` */
    size_t start, end;
    size_t error_count;
    size_t orphaned;  /* leading bytes whose sender has gone */
    size_t withheld;  /* trailing bytes that a paced line has yet to carry */
    bool sender_gone; /* of the bytes last peeked at: nobody wants their replies */
    uint64_t total;
    bool is_marked; /* it comes from a UART */
    enum uart_mark mark;
};

int input_init(struct input *input);
void input_finish(struct input *input);

void input_clear(struct input *input);

/* An empty input gets what waits in the other one. */
void input_take_over(struct input *input, struct input *other);

/* Beyond its bound, the link is not read. */
bool input_wants_more(const struct input *input);

/* Room to read into. It reaches beyond the bound, for what a departed client left behind. */
size_t input_space(struct input *input, uint8_t **space);
void input_commit(struct input *input, size_t length);
void input_commit_error(struct input *input); /* takes one byte of the space */
void input_orphan_all(struct input *input);

/* The next run of bytes, or 0 if an error comes first. */
size_t input_peek(struct input *input, const uint8_t **bytes);
void input_consume(struct input *input, size_t length);
void input_consume_error(struct input *input);

static inline size_t input_length(const struct input *input)
{
    return input->end - input->start;
}

static inline bool input_is_empty(const struct input *input)
{
    return input->start == input->end;
}

static inline bool input_has_arrived(const struct input *input)
{
    return input_length(input) > input->withheld;
}
