#include "bridge/bus.h"

#include "bridge/pins.h"

#include <avr/io.h>

#define START_UP (HD_FUNCTION_SET | HD_DISPLAY_CONTROL | HD_CLEAR)

/* R/W and RS are different bits of their ports, so one byte holds both. */
enum access {
    WRITE_INSTRUCTION = 0,
    WRITE_DATA = _BV(RS_BIT),
    READ_BUSY_FLAG = _BV(RW_BIT),
    READ_DATA = _BV(RW_BIT) | _BV(RS_BIT),
};

struct bus bus;

void bus_power_on(void)
{
    bus = (struct bus){
        .condition = BRIDGE_STARTING, .has_news = true, .unheard = START_UP, .is_blank = true};
    hd_chip_execute(&bus.chip, HD_CLEAR);
}

/* Each row of CGRAM stays unconfirmed until it is written after a function set. */
static void distrust_memory(void)
{
    if (!bus.chip.mark)
        hd_chip_mark_all_unconfirmed(&bus.chip);
    bus.chip.mark = HD_UNCONFIRMED;
}

void bus_lose_track(enum bridge_condition reason)
{
    if (bus.condition == BRIDGE_EXACT || bus.condition == BRIDGE_STARTING ||
        reason != BRIDGE_OUT_OF_STEP) /* which any of the others leads to */
        bus.condition = reason;
    bus.has_news = true;
    bus.unheard = START_UP;
    bus.is_blank = bus.chip.entry_shifts = false;
    distrust_memory();
}

void bus_end_patience(void)
{
    if (bus.condition != BRIDGE_STARTING)
        return;
    bus.condition = BRIDGE_NO_START_UP;
    if (bus.unheard & HD_FUNCTION_SET)
        distrust_memory();
}

/* Read at the wrong width, any traffic makes a few function sets and display controls. So a
 * start-up needs a function set that suits the width, and then the rest at the width that stays. */
static void follow_start_up(enum hd_instruction instruction, bool changes_width)
{
    if (changes_width)
        bus.unheard |= HD_DISPLAY_CONTROL | HD_CLEAR;
    else if (instruction == HD_FUNCTION_SET || !(bus.unheard & HD_FUNCTION_SET))
        bus.unheard &= ~instruction;
    if (!(bus.unheard & HD_FUNCTION_SET))
        bus.chip.mark = 0;
    if (bus.unheard == 0 || (bus.unheard == HD_CLEAR && bus.is_blank))
        bus.condition = BRIDGE_EXACT;
}

static void execute(uint8_t byte)
{
    enum hd_instruction instruction = hd_instruction_of(byte);
    bool was_four_bit = bus.is_four_bit;
    hd_chip_execute(&bus.chip, byte);
    if (instruction == HD_FUNCTION_SET)
        bus.is_four_bit = !(byte & HD_EIGHT_BITS);
    if (instruction == HD_CLEAR)
        bus.flags &= ~BRIDGE_MISREAD_SINCE_CLEAR;
    if (bus.condition != BRIDGE_EXACT)
        follow_start_up(instruction, bus.is_four_bit != was_four_bit);
}

static void write_data(uint8_t byte)
{
    if (bus.condition != BRIDGE_EXACT) {
        if (!bus.chip.in_cgram && bus.unheard & HD_CLEAR) { /* so it was no start-up */
            bus.unheard = START_UP;
            bus.is_blank = false;
        }
        if (bus.unheard & HD_FUNCTION_SET)
            distrust_memory();
    }
    hd_chip_write(&bus.chip, byte);
}

/* The bridge cannot answer. An LCD beside it does, and then the bus has what is expected. */
static void check_read(uint8_t byte)
{
    uint8_t bits = bus.chip.in_cgram ? BRIDGE_DOTS : UINT8_MAX;
    uint16_t expected = hd_chip_read(&bus.chip);
    if (bus.condition == BRIDGE_EXACT && !(expected & HD_UNCONFIRMED) && (byte ^ expected) & bits)
        bus.flags |= BRIDGE_HAS_MISREAD | BRIDGE_MISREAD_SINCE_CLEAR;
}

static void transfer(uint8_t access, uint8_t byte)
{
    if (bus.is_four_bit) {
        bus.has_half = !bus.has_half;
        if (bus.has_half) {
            bus.half = byte & HIGH_DATA;
            bus.half_access = access;
            return;
        }
        if (access != bus.half_access)
            bus_lose_track(BRIDGE_OUT_OF_STEP);
        byte = bus.half | byte >> 4;
    }
    if (access == READ_BUSY_FLAG)
        return;
    bus.has_news = true;
    if (access == WRITE_DATA)
        write_data(byte);
    else if (access == WRITE_INSTRUCTION)
        execute(byte);
    else
        check_read(byte);
}

void bus_take(struct pulse pulse)
{
    if ((pulse.port_b ^ bus.polls) & _BV(POLLS_BIT)) /* an odd number of reads came before it */
        transfer(READ_BUSY_FLAG, 0);
    bus.polls = pulse.port_b;
    if (pulse.port_d & _BV(E_BIT))
        transfer((pulse.port_b & _BV(RW_BIT)) | (pulse.port_d & _BV(RS_BIT)),
                 (pulse.port_d & HIGH_DATA) | (pulse.port_b & LOW_DATA));
    else
        bus_lose_track(BRIDGE_SHORT_PULSE);
}
