/* The pulses that an interrupt has caught, until the main program runs them. */
#pragma once

#include <stdbool.h>
#include <stdint.h>

/* As pins.h lays the ports out. */
struct pulse {
    uint8_t port_b, port_d;
};

enum pulse_news { PULSE_NONE, PULSE_TAKEN, PULSE_OVERRUN };

/* Empties the ring. Interrupts must be off. */
void pulses_clear(void);

/* For expander.c. capture.S does the same by itself. */
void pulses_add(struct pulse pulse);

enum pulse_news pulses_take(struct pulse *pulse);

/* Listens to the parallel bus, once the ring is empty, and switches interrupts on. */
void capture_start(void);
