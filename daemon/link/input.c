#include "daemon/link/input.h"

#include <errno.h>
#include <stdlib.h>
#include <string.h>

#define READ_SIZE (16 * KIB)
#define WITHHELD_BOUND KIB /* so that a host which outruns a paced line has to wait */

int input_init(struct input *input)
{
    *input = (struct input){.bytes = calloc(2, INPUT_CAPACITY)};
    if (!input->bytes)
        return -ENOMEM;
    input->is_error = input->bytes + INPUT_CAPACITY;
    return 0;
}

void input_finish(struct input *input)
{
    free(input->bytes);
    input->bytes = NULL;
}

void input_clear(struct input *input)
{
    memset(input->is_error + input->start, 0, input_length(input));
    input->start = input->end = input->error_count = input->orphaned = 0;
    input->mark = MARK_NONE;
}

void input_take_over(struct input *input, struct input *other)
{
    struct input empty = *input;
    *input = *other;
    *other = empty;
    input->total = input_length(input);
    if (input->is_marked != empty.is_marked)
        input->mark = MARK_NONE;
    input->is_marked = empty.is_marked;
}

bool input_wants_more(const struct input *input)
{
    return input_length(input) < INPUT_BOUND && input->withheld < WITHHELD_BOUND;
}

size_t input_space(struct input *input, uint8_t **space)
{
    size_t length = input_length(input);
    if (length == 0 || INPUT_CAPACITY - input->end < READ_SIZE) {
        memmove(input->bytes, input->bytes + input->start, length);
        if (input->error_count > 0) {
            memmove(input->is_error, input->is_error + input->start, length);
            memset(input->is_error + length, 0, input->start);
        }
        input->start = 0;
        input->end = length;
    }
    *space = input->bytes + input->end;
    return min_size(READ_SIZE, INPUT_CAPACITY - input->end);
}

void input_commit(struct input *input, size_t length)
{
    input->end += length;
    input->total += length;
}

void input_commit_error(struct input *input)
{
    input->is_error[input->end++] = true;
    input->error_count++;
}

void input_orphan_all(struct input *input)
{
    input->orphaned = input_length(input);
    input->sender_gone = true;
}

size_t input_peek(struct input *input, const uint8_t **bytes)
{
    size_t length = input->orphaned ? input->orphaned : input_length(input);
    length = min_size(length, input_length(input) - input->withheld);
    input->sender_gone = input->orphaned > 0;
    *bytes = input->bytes + input->start;
    if (input->error_count > 0) {
        const uint8_t *flags = input->is_error + input->start;
        length = min_size(length, 256); /* bounds the search, which runs for every command */
        const uint8_t *error = memchr(flags, true, length);
        if (error)
            return (size_t)(error - flags);
    }
    return length;
}

void input_consume(struct input *input, size_t length)
{
    input->start += length;
    input->orphaned -= min_size(length, input->orphaned);
}

void input_consume_error(struct input *input)
{
    input->is_error[input->start] = false;
    input->error_count--;
    input_consume(input, 1);
}
