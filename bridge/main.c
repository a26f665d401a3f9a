/* Firmware for an Arduino Nano that listens to an HD44780's bus, holds the chip's state, and sends
 * that to mdisplayd. It drives none of the bus's lines: A1 reaches D7 only through a resistor that
 * the owner fits. */
#include "bridge/bus.h"
#include "bridge/expander.h"
#include "bridge/pins.h"
#include "bridge/report.h"

#include <avr/interrupt.h>
#include <util/delay.h>

#define PATIENCE (3000 / TICK_MILLISECONDS) /* for the machine to set the chip up */

static void listen(void)
{
    cli();
    EIMSK = PCICR = TWCR = 0; /* a jumper may have moved */
    pulses_clear();
    PORTB = bus.polls = 0;
    if (bit_is_clear(PINC, I2C_27_BIT))
        expander_start(0x27);
    else if (bit_is_clear(PINC, I2C_3F_BIT))
        expander_start(0x3F);
    else
        capture_start();
}

/* USB keeps the bridge running while the machine is off, and the chip would not have been. */
static void follow_supply(void)
{
    static uint16_t ticks_on;
    bool is_on = bit_is_set(PINC, SUPPLY_BIT);
    if (is_on == (bus.condition == BRIDGE_MACHINE_OFF)) {
        bus_power_on();
        listen();
        ticks_on = 0;
    }
    if (!is_on)
        bus.condition = BRIDGE_MACHINE_OFF;
    else if (ticks_on < PATIENCE && ++ticks_on == PATIENCE)
        bus_end_patience();
}

static void run_next_pulse(void)
{
    struct pulse pulse;
    enum pulse_news news = pulses_take(&pulse);
    if (news == PULSE_NONE || bus.condition == BRIDGE_MACHINE_OFF) {
        PORTC &= ~_BV(BUSY_BIT);
    } else if (news == PULSE_TAKEN) {
        PORTC |= _BV(BUSY_BIT);
        bus_take(pulse);
    } else {
        bus_lose_track(BRIDGE_OVERRUN);
        listen();
    }
}

/* Calls would take a fifth of the time that a byte leaves. */
__attribute__((flatten)) int main(void)
{
    DDRB = _BV(POLLS_BIT);
    DDRC = _BV(BUSY_BIT);
    PORTC = _BV(I2C_27_BIT) | _BV(I2C_3F_BIT);
    _delay_us(20); /* for those pull-ups */
    OCR0A = F_CPU / 256 * TICK_MILLISECONDS / 1000 - 1;
    TCCR0A = _BV(WGM01);
    TCCR0B = _BV(CS02);
    report_start();
    bus_power_on();
    listen();
    for (;;) {
        if (bit_is_set(TIFR0, OCF0A)) {
            TIFR0 = _BV(OCF0A);
            follow_supply();
            report_tick();
        }
        report_go_on();
        run_next_pulse();
    }
}
