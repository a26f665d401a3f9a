/* The bridge's ATmega328P under simavr, which runs its instructions, its timer and its UART.
 *
 * The pins' interrupts and the I2C slave are modelled here, from the data sheet. simavr enters an
 * interrupt in no time, which would flatter the firmware, and its slave is incomplete. */
#pragma once

#include <simavr/sim_avr.h>

#include <stdbool.h>

#define HERTZ 16000000

/* What is wired to it. The low byte is D0 to D7. */
enum line {
    LINE_D7 = 0x80,
    LINE_RS = 0x100,
    LINE_RW = 0x200,
    LINE_E = 0x400,
    LINE_SUPPLY = 0x800,
    LINE_JUMPER_27 = 0x1000,
    LINE_JUMPER_3F = 0x2000,
};

/* Addresses in the data space. A port's DDR and PORT follow its PIN. */
enum { PINB = 0x23, DDRB, PORTB, PINC, DDRC, PORTC, PIND, DDRD, PORTD };

avr_t *avr_from_hex(const char *path);
void avr_hook(avr_t *avr, int address, avr_io_read_t read, avr_io_write_t write);

/* Its UART goes to the standard output. */
void nano_start(const char *path);
void nano_reset(void);

/* The lines are so from the cycle that the last run ended at. */
void nano_run(unsigned lines, avr_cycle_count_t cycles);

avr_cycle_count_t nano_now(void);
unsigned nano_lines(void);
bool nano_is_busy(void);

/* The slave reaches a status. For 60 and A8, `byte` is the address. Returns what the firmware left
 * in the data register, or -1 if the slave takes no part. */
int nano_i2c(uint8_t status, uint8_t byte);

/* Prints what it has noticed so far, as words and numbers on one line of the standard error. */
void nano_report(void);
