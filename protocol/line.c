#include "protocol/line.h"

#include "base/util.h"

#include <inttypes.h>
#include <stdio.h>

const char *parity_name(enum parity parity)
{
    static const char *const names[] = {"none", "odd", "even"};
    return names[parity];
}

const uint32_t standard_bauds[] = {
    115200,  9600,    57600,   19200,   38400,   4800,    2400,    1200,  230400,
    460800,  921600,  250000,  500000,  1000000, 14400,   28800,   76800, 576000,
    1152000, 1500000, 2000000, 2500000, 3000000, 3500000, 4000000, 1800,  600,
    300,     200,     150,     134,     110,     75,      50,
};
const size_t standard_baud_count = ARRAY_LENGTH(standard_bauds);

bool baud_is_standard(uint32_t baud)
{
    for (size_t i = 0; i < standard_baud_count; i++)
        if (standard_bauds[i] == baud)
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
