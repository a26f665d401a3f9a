/* From pulses to the chip: the bus's width, a byte's two halves, and whether the chip's state can
 * be trusted. */
#pragma once

#include "bridge/pulses.h"
#include "protocol/bridge/frame.h"
#include "render/hd44780/chip.h"

struct bus {
    struct hd_chip chip;
    uint8_t condition; /* enum bridge_condition */
    uint8_t flags;     /* enum bridge_flag */
    bool has_news;     /* since whoever wants to know cleared this */

    bool is_four_bit, has_half;
    uint8_t half, half_access; /* the first four bits of a byte, and how they came */
    uint8_t polls;             /* POLLS_BIT as the last pulse had it */
    uint8_t unheard;           /* the instructions of a start-up that have yet to come */
    bool is_blank;             /* as at power-on, so the start-up need not clear */
};

extern struct bus bus;

/* As the chip resets itself. */
void bus_power_on(void);

void bus_take(struct pulse pulse);

/* Something was missed. The state is in doubt until the machine sets the chip up anew. */
void bus_lose_track(enum bridge_condition reason);

/* The machine has had its time to set the chip up. */
void bus_end_patience(void);
