#include "bridge/pulses.h"

#include "bridge/pins.h"

#include <avr/io.h>

#define RING_SIZE 512
#define EMPTY 0xFF /* port B never reads so: its top two pins are the crystal's */

/* The alignment puts it at 0x400, where capture.S expects it: above the other variables, and below
 * the stack. */
volatile struct pulse pulse_ring[RING_SIZE] __attribute__((section(".noinit"), aligned(1024)));

static volatile struct pulse *last_added, *last_taken;

static volatile struct pulse *after(volatile struct pulse *slot)
{
    return ++slot == pulse_ring + RING_SIZE ? pulse_ring : slot;
}

void pulses_clear(void)
{
    for (int i = 0; i < RING_SIZE; i++)
        pulse_ring[i].port_b = EMPTY;
    last_added = last_taken = &pulse_ring[RING_SIZE - 1];
}

void pulses_add(struct pulse pulse)
{
    last_added = after(last_added);
    last_added->port_b = pulse.port_b;
    last_added->port_d = pulse.port_d;
}

/* Until a write's pulse ends, capture.S may still change it. With I2C, these pins are open. */
static bool is_writing(void)
{
    return bit_is_set(PIND, E_BIT) && bit_is_clear(PINB, RW_BIT) && bit_is_set(EIMSK, INT0);
}

enum pulse_news pulses_take(struct pulse *pulse)
{
    volatile struct pulse *slot = after(last_taken);
    if (slot->port_b == EMPTY || (is_writing() && after(slot)->port_b == EMPTY))
        return PULSE_NONE;
    pulse->port_b = slot->port_b;
    pulse->port_d = slot->port_d;
    if (last_taken->port_b != EMPTY) /* the interrupt has come all the way round */
        return PULSE_OVERRUN;
    slot->port_b = EMPTY;
    last_taken = slot;
    return PULSE_TAKEN;
}
