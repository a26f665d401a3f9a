/* Stands in for a PCF8574 on an I2C bus, wired to the LCD as on the common backpack boards. */
#pragma once

#include <stdbool.h>
#include <stdint.h>

/* Answers at this address, once the ring of pulses is empty, and switches interrupts on. */
void expander_start(uint8_t address);

/* True while there is no expander. */
bool expander_is_lit(void);
