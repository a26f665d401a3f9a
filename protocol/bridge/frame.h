/* What the bridge sends: the whole state of its chip, in a frame of a fixed length. The firmware in
 * bridge/ includes this too. Bridges stay flashed for years, so another layout needs another
 * BRIDGE_START. */
#pragma once

#include <stddef.h>
#include <stdint.h>

#define BRIDGE_BAUD 115200
#define BRIDGE_START "\xF5HB1"
#define BRIDGE_START_LENGTH 4

/* With any but the first, the chip's state is not to be shown. */
enum bridge_condition {
    BRIDGE_EXACT,
    BRIDGE_STARTING,    /* the machine has just come on, and has yet to set the chip up */
    BRIDGE_MACHINE_OFF, /* by the pin that senses its supply */
    BRIDGE_NO_START_UP, /* the set-up was not heard */
    BRIDGE_SHORT_PULSE, /* one was over before it could be read */
    BRIDGE_OVERRUN,     /* they came faster than they could be run */
    BRIDGE_OUT_OF_STEP, /* RS or R/W changed between a byte's two halves */
    BRIDGE_CONDITION_COUNT
};

enum bridge_flag {
    BRIDGE_IS_LIT = 0x01,
    BRIDGE_HAS_MISREAD = 0x02,         /* a read of the chip's memory got something else */
    BRIDGE_MISREAD_SINCE_CLEAR = 0x04, /* so the text may rest on it */
};

/* Added to a row's five dots. Both make printable characters: bare rows would look like other
 * backpacks' commands to the diagnosis. */
enum { BRIDGE_ROW = 0x20, BRIDGE_UNCONFIRMED_ROW = 0x40, BRIDGE_DOTS = 0x1F };

struct bridge_frame {
    uint8_t start[BRIDGE_START_LENGTH];
    uint8_t condition, flags;
    uint8_t activity; /* it changes when the machine has written, if only the same again */
    /* The registers, as the instructions that would set them. */
    uint8_t function_set, entry_mode, display_control, address;
    uint8_t shift;
    uint8_t ddram[80], cgram[64];
    uint8_t check[2]; /* of all the rest, with the low byte first */
};

#define BRIDGE_CHECKED_LENGTH offsetof(struct bridge_frame, check)
#define BRIDGE_FIRST_CHECK 0xFFFF

/* CRC-16/MCRF4XX: the polynomial 1021, reflected. */
static inline uint16_t bridge_add_to_check(uint16_t check, uint8_t byte)
{
    uint8_t low = (uint8_t)check ^ byte;
    low ^= (uint8_t)(low << 4);
    return (uint16_t)((uint16_t)low << 8 | check >> 8) ^ (uint16_t)(low << 3) ^ (uint8_t)(low >> 4);
}
