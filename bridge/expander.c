#include "bridge/expander.h"

#include "bridge/pins.h"
#include "bridge/pulses.h"

#include <avr/interrupt.h>
#include <util/twi.h>

/* The expander's pins. The upper four are the LCD's D4 to D7. */
enum { RS = 0x01, RW = 0x02, E = 0x04, LIGHT = 0x08, ALL_HIGH = 0xFF };

#define GO_ON (_BV(TWINT) | _BV(TWEA) | _BV(TWEN) | _BV(TWIE))

static volatile uint8_t pins = ALL_HIGH;

void expander_start(uint8_t address)
{
    pins = ALL_HIGH;
    TWAR = (uint8_t)(address << 1);
    TWCR = GO_ON;
    sei();
}

bool expander_is_lit(void)
{
    return pins & LIGHT;
}

/* A read finds the LCD's data lines low, so it is never busy. */
static uint8_t as_read(uint8_t written)
{
    return (written & (RW | E)) == (RW | E) ? written & ~HIGH_DATA : written;
}

static void set_pins(uint8_t next)
{
    uint8_t before = as_read(pins);
    pins = next;
    if (before & E && !(next & E)) /* D0 to D3 are open, which the chip takes for high */
        pulses_add((struct pulse){
            .port_b = LOW_DATA | (before & RW ? _BV(RW_BIT) : 0),
            .port_d = (before & HIGH_DATA) | (before & RS ? _BV(RS_BIT) : 0) | _BV(E_BIT),
        });
}

/* SCL is held low until TWCR is written. A PCF8574 never holds it, so many machines do not wait,
 * and TWCR is written before any other work. */
ISR(TWI_vect)
{
    uint8_t status = TW_STATUS;
    if (status == TW_SR_DATA_ACK) {
        uint8_t byte = TWDR;
        TWCR = GO_ON;
        set_pins(byte);
    } else if (status == TW_ST_SLA_ACK || status == TW_ST_DATA_ACK) {
        TWDR = as_read(pins);
        TWCR = GO_ON;
    } else {
        TWCR = status == TW_BUS_ERROR ? GO_ON | _BV(TWSTO) : GO_ON;
    }
}
