#include "protocol/line.h"

#include "base/util.h"

#include <inttypes.h>
#include <stdio.h>

bool baud_is_standard(uint32_t baud)
{
    static const uint32_t rates[] = {
        50,      75,      110,     134,     150,     200,     300,     600,    1200,
        1800,    2400,    4800,    9600,    14400,   19200,   28800,   38400,  57600,
        76800,   115200,  230400,  250000,  460800,  500000,  576000,  921600, 1000000,
        1152000, 1500000, 2000000, 2500000, 3000000, 3500000, 4000000,
    };
    for (size_t i = 0; i < ARRAY_LENGTH(rates); i++)
        if (rates[i] == baud)
            return true;
    return false;
}

bool line_settings_equal(const struct line_settings *a, const struct line_settings *b)
{
    return a->baud == b->baud && a->parity == b->parity && a->stop_bits == b->stop_bits;
}

unsigned line_bits_a_byte(const struct line_settings *line)
{
    return 1 + 8 + (line->parity != PARITY_NONE) + line->stop_bits;
}

struct line_name line_name(const struct line_settings *line)
{
    struct line_name name;
    snprintf(name.text, sizeof name.text, "%" PRIu32 " 8%c%u", line->baud, "NOE"[line->parity],
             line -> stop_bits);
    return name;
}
