/* The settings of a serial line. There are always eight data bits. */
#pragma once

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#define LINE_ERROR_ADVICE \
    "parity, framing or overrun error; compare the baud rate and parity with the host's"

enum parity { PARITY_NONE, PARITY_ODD, PARITY_EVEN };

struct line_settings {
    uint32_t baud;
    enum parity parity;
    unsigned stop_bits;
};

struct line_name {
    char text[24];
};

extern const uint32_t standard_bauds[]; /* the likeliest first */
extern const size_t standard_baud_count;

const char *parity_name(enum parity parity); /* as init.txt spells it */
bool baud_is_standard(uint32_t baud);
bool line_settings_equal(const struct line_settings *a, const struct line_settings *b);

/* On the wire, with the start, parity and stop bits. */
unsigned line_bits_a_byte(const struct line_settings *line);

/* Such as "115200 8N1". */
struct line_name line_name(const struct line_settings *line);
