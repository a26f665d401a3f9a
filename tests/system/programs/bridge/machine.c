/* A machine with a character LCD: an ATmega328P that sets its ports directly, and that changes the
 * data as soon as E has fallen. D0 to D7 are its port D.
 *
 * BITS is 4 or 8. A pulse lasts PULSE cycles, and PAUSE more cycles follow it than the code needs.
 * With POLLS it asks for the busy flag before each byte; without, it waits after each. It plays the
 * steps that the simulator has put into its flash. */
#include <avr/interrupt.h>
#include <avr/pgmspace.h>
#include <avr/sleep.h>
#include <util/delay.h>

#include <stdbool.h>

enum { RS = 0x01, RW = 0x02, E = 0x04 }; /* port B */

/* A step's high byte. The low one is what it sends. */
enum step { INSTRUCTION, DATA, HALF, REPEAT_FROM_HERE, REPEAT, END = 0xFF };

#define STEPS_ADDRESS 0x2000
#define DATA_LINES (BITS == 4 ? 0xF0 : 0xFF)

static inline __attribute__((always_inline)) uint8_t pulse(void)
{
    uint8_t lines;
    __asm__ volatile("sbi %1, 2\n .rept %3\n nop\n .endr\n in %0, %2\n cbi %1, 2"
                     : "=r"(lines)
                     : "I"(_SFR_IO_ADDR(PORTB)), "I"(_SFR_IO_ADDR(PIND)), "n"(PULSE - 3));
    return lines;
}

static inline __attribute__((always_inline)) void pause(void)
{
    __asm__ volatile(".rept %0\n nop\n .endr" : : "n"(PAUSE));
}

static void wait_until_ready(void)
{
    bool is_busy;
    DDRD = 0;
    PORTB = RW;
    do {
        is_busy = pulse() & 0x80;
        pause();
        if (BITS == 4) {
            pulse();
            pause();
        }
    } while (is_busy);
}

static void send(uint8_t control, uint8_t byte)
{
    if (POLLS)
        wait_until_ready();
    PORTB = control;
    PORTD = byte;
    DDRD = DATA_LINES;
    pulse();
    if (BITS == 4) {
        PORTD = (uint8_t)(byte << 4);
        pause();
        pulse();
    }
    PORTD = (uint8_t)~byte;
    if (!POLLS)
        _delay_us(37);
    if (!POLLS && control == 0 && byte < 0x04)
        _delay_us(1520);
}

int main(void)
{
    uint16_t repeat_from = 0;
    DDRB = RS | RW | E;
    _delay_ms(15);
    for (uint16_t at = STEPS_ADDRESS; pgm_read_byte(at + 1) != END; at += 2) {
        uint8_t byte = pgm_read_byte(at);
        enum step step = pgm_read_byte(at + 1);
        if (step == HALF) {
            PORTB = 0;
            PORTD = byte;
            DDRD = DATA_LINES;
            pulse();
            _delay_us(100);
        } else if (step == REPEAT_FROM_HERE) {
            repeat_from = at;
        } else if (step == REPEAT) {
            at = repeat_from;
        } else {
            send(step == DATA ? RS : 0, byte);
        }
    }
    cli();
    sleep_mode(); /* which ends the simulation of it */
    return 0;
}
