#include "bridge/report.h"

#include "bridge/bus.h"
#include "bridge/expander.h"

#include <avr/io.h>

/* In ticks. A frame waits for a pause on the bus, so that it seldom has a half-drawn screen. */
#define LONGEST_WAIT (48 / TICK_MILLISECONDS)
#define HEARTBEAT (200 / TICK_MILLISECONDS)

static struct bridge_frame frame = {.start = BRIDGE_START};
static uint8_t bytes_sent = sizeof frame;
static uint16_t check;

_Static_assert(sizeof frame.ddram == HD_DDRAM_SIZE && sizeof frame.cgram == HD_CGRAM_SIZE,
               "a frame holds one chip");

void report_start(void)
{
    UCSR0A = _BV(U2X0);
    UBRR0 = (F_CPU / 8 + BRIDGE_BAUD / 2) / BRIDGE_BAUD - 1;
    UCSR0C = _BV(UCSZ01) | _BV(UCSZ00);
    UCSR0B = _BV(TXEN0);
}

static void begin_frame(void)
{
    const struct hd_chip *chip = &bus.chip;
    frame.condition = bus.condition;
    frame.flags = bus.flags | (expander_is_lit() ? BRIDGE_IS_LIT : 0);
    frame.function_set = HD_FUNCTION_SET | (chip->two_lines ? HD_TWO_LINES : 0) |
                         (chip->tall_font ? HD_TALL_FONT : 0);
    frame.entry_mode = HD_ENTRY_MODE | (chip->increments ? HD_ENTRY_INCREMENTS : 0) |
                       (chip->entry_shifts ? HD_ENTRY_SHIFTS : 0);
    frame.display_control = hd_chip_display_control(chip);
    frame.address = (chip->in_cgram ? HD_SET_CGRAM_ADDRESS : HD_SET_DDRAM_ADDRESS) |
                    hd_chip_address(chip, chip->counter);
    frame.shift = (uint8_t)chip->shift;
    for (uint8_t i = 0; i < HD_DDRAM_SIZE; i++)
        frame.ddram[i] = (uint8_t)chip->ddram[i];
    for (uint8_t i = 0; i < HD_CGRAM_SIZE; i++)
        frame.cgram[i] = (chip->cgram[i] & BRIDGE_DOTS) |
                         (chip->cgram[i] & HD_UNCONFIRMED ? BRIDGE_UNCONFIRMED_ROW : BRIDGE_ROW);
    bytes_sent = 0;
    check = BRIDGE_FIRST_CHECK;
}

void report_tick(void)
{
    static uint8_t ticks_since_frame, ticks_since_news;
    bool is_quiet = !bus.has_news;
    bool light_has_changed = expander_is_lit() != (bool)(frame.flags & BRIDGE_IS_LIT);
    ticks_since_frame++;
    ticks_since_news += bus.has_news || light_has_changed || ticks_since_news > 0;
    bus.has_news = false;
    bool is_due = ticks_since_news > 0 ? is_quiet || ticks_since_news > LONGEST_WAIT
                                       : ticks_since_frame >= HEARTBEAT;
    if (!is_due || bytes_sent < sizeof frame)
        return;
    frame.activity += ticks_since_news > 0;
    ticks_since_frame = ticks_since_news = 0;
    begin_frame();
}

void report_go_on(void)
{
    if (bytes_sent == sizeof frame || bit_is_clear(UCSR0A, UDRE0))
        return;
    /* The CRC goes last. Taking in its own low byte leaves its high byte to be sent next. */
    uint8_t byte =
        bytes_sent < BRIDGE_CHECKED_LENGTH ? ((uint8_t *)&frame)[bytes_sent] : (uint8_t)check;
    UDR0 = byte;
    check = bridge_add_to_check(check, byte);
    bytes_sent++;
}
