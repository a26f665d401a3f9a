/* Reads lines from a text file as editors save it: any line ends, with or without a byte-order
 * mark. UTF-16 and UTF-32 come out as UTF-8; other bytes come out as they are. NUL is padding, and
 * is left out. */
#pragma once

#include <stdbool.h>
#include <stdint.h>
#include <stdio.h>

struct text_file {
    FILE *stream;
    unsigned unit_size; /* 1, 2 or 4; 0 before the first line */
    bool big_endian;
    bool has_mark;
    bool after_cr;
    size_t consumed; /* bytes of the file */
    size_t byte_limit;
    uint8_t head[4]; /* read ahead to find the encoding */
    size_t head_length;
    struct partial_line {
        size_t length;
        uint32_t unit;
        unsigned unit_bytes;
        uint32_t high; /* a leading surrogate, written in case no partner follows */
        size_t before_high;
    } partial;
};

void text_file_init(struct text_file *file, FILE *stream, size_t byte_limit);

/* Returns 1 with a line, 0 at the end, -EFBIG past the byte limit or -EIO. A line that does not
 * fit is cut, and its length is then `size`. A non-blocking stream can give -EAGAIN: call again
 * with the same buffer when there is more. */
int text_file_read_line(struct text_file *file, char *line, size_t size, size_t *length);

/* Whether the file's form says so, once a line has been read. Unmarked UTF-8 does not. */
static inline bool text_file_is_known_unicode(const struct text_file *file)
{
    return file->has_mark || file->unit_size > 1;
}
