#include "nano.h"

#include <simavr/avr_uart.h>
#include <simavr/sim_core.h>
#include <simavr/sim_hex.h>

#include <stdio.h>
#include <stdlib.h>

enum { PCIFR = 0x3B, EIFR, EIMSK, PCICR = 0x68, EICRA, PCMSK0 = 0x6B, PCMSK2 = 0x6D };
enum { TWSR = 0xB9, TWAR, TWDR, TWCR, UCSR0A = 0xC0, UBRR0L = 0xC4 };
enum { TWIE = 0x01, TWEN = 0x04, TWEA = 0x40, TWINT = 0x80 };
enum { INT0_VECTOR = 1, PCINT0_VECTOR = 3, PCINT2_VECTOR = 5, TWI_VECTOR = 24 };

#define ENTRY_CYCLES 4
/* From when a pin can be read until its flag is set. The data sheet gives no figure for INT0, so
 * this is what its diagram of a pin change shows. */
#define FLAG_LAG 2

struct flag {
    bool is_set;
    avr_cycle_count_t due; /* or 0 */
};

static avr_t *avr;
static unsigned lines;
static avr_cycle_count_t now;
static struct flag rise, change_b, change_d;
static bool may_interrupt, is_addressed, has_driven_bus;
static unsigned long bytes_sent, longest_stretch;
static int deepest_stack;

avr_t *avr_from_hex(const char *path)
{
    uint32_t size, start;
    uint8_t *code = read_ihex_file(path, &size, &start);
    avr_t *made = avr_make_mcu_by_name("atmega328p");
    if (!code || !made)
        exit(EXIT_FAILURE);
    avr_init(made);
    made->frequency = HERTZ;
    avr_loadcode(made, code, size, start);
    free(code);
    return made;
}

void avr_hook(avr_t *hooked, int address, avr_io_read_t read, avr_io_write_t write)
{
    hooked->io[AVR_DATA_TO_IO(address)].r.c = read;
    hooked->io[AVR_DATA_TO_IO(address)].w.c = write;
}

static uint8_t port_of(unsigned set, int pin_register)
{
    if (pin_register == PINB)
        return (set & 0x0F) | (set & LINE_RW ? 0x10 : 0);
    if (pin_register == PIND)
        return (set & 0xF0) | (set & LINE_RS ? 0x08 : 0) | (set & LINE_E ? 0x04 : 0);
    unsigned grounded = (set & LINE_JUMPER_27 ? 0x04 : 0) | (set & LINE_JUMPER_3F ? 0x08 : 0);
    return (set & LINE_SUPPLY ? 0x01 : 0) | (avr->data[PORTC] & 0x0C & ~grounded);
}

static uint8_t read_pins(avr_t *unused, avr_io_addr_t address, void *context)
{
    (void)unused;
    (void)context;
    uint8_t outputs = avr->data[address + 1];
    return (port_of(lines, address) & ~outputs) | (avr->data[address + 2] & outputs);
}

static void toggle_pins(avr_t *unused, avr_io_addr_t address, uint8_t value, void *context)
{
    (void)unused;
    (void)context;
    avr->data[address + 2] ^= value;
}

static bool is_set(struct flag *flag)
{
    if (flag->due && flag->due <= avr->cycle)
        *flag = (struct flag){.is_set = true};
    return flag->is_set;
}

static bool take(struct flag *flag)
{
    bool was_set = is_set(flag);
    flag->is_set = false;
    return was_set;
}

static void raise_if(struct flag *flag, bool condition)
{
    if (condition)
        *flag = (struct flag){flag->is_set || flag->due, now + FLAG_LAG};
}

static uint8_t read_eifr(avr_t *unused, avr_io_addr_t address, void *context)
{
    (void)unused;
    (void)address;
    (void)context;
    return is_set(&rise);
}

/* A flag is cleared by writing a one to it. */
static void write_flags(avr_t *unused, avr_io_addr_t address, uint8_t value, void *context)
{
    (void)unused;
    (void)context;
    if (address == EIFR && value & 1)
        take(&rise);
    if (address == TWCR)
        avr->data[TWCR] = value & TWINT ? value & ~TWINT : value | (avr->data[TWCR] & TWINT);
}

static void on_byte(avr_irq_t *irq, uint32_t value, void *context)
{
    (void)irq;
    (void)context;
    putchar((int)value);
    bytes_sent++;
}

void nano_start(const char *path)
{
    static const int plain[] = {EIMSK, EICRA, PCICR, PCIFR, TWSR, TWAR, TWDR, PORTB, PORTC};
    avr = avr_from_hex(path);
    for (size_t i = 0; i < sizeof plain / sizeof *plain; i++)
        avr_hook(avr, plain[i], NULL, NULL);
    for (int pins = PINB; pins <= PIND; pins += PINC - PINB)
        avr_hook(avr, pins, read_pins, toggle_pins);
    avr_hook(avr, EIFR, read_eifr, write_flags);
    avr_hook(avr, TWCR, NULL, write_flags);
    avr_ioctl(avr, AVR_IOCTL_UART_SET_FLAGS('0'), &(uint32_t){0}); /* no echo, and no sleeping */
    avr_irq_register_notify(avr_io_getirq(avr, AVR_IOCTL_UART_GETIRQ('0'), UART_IRQ_OUTPUT),
                            on_byte, NULL);
}

void nano_reset(void)
{
    avr_reset(avr);
    avr->cycle = now;
    may_interrupt = false;
}

static int pending_vector(void)
{
    if (avr->data[EIMSK] & 1 && take(&rise))
        return INT0_VECTOR;
    if (avr->data[PCICR] & 1 && take(&change_b))
        return PCINT0_VECTOR;
    if (avr->data[PCICR] & 4 && take(&change_d))
        return PCINT2_VECTOR;
    return (avr->data[TWCR] & (TWINT | TWIE)) == (TWINT | TWIE) ? TWI_VECTOR : 0;
}

static void step(void)
{
    int vector = may_interrupt ? pending_vector() : 0;
    if (vector) {
        _avr_push_addr(avr, avr->pc);
        avr->pc = (avr_flashaddr_t)vector * avr->vector_size;
        avr->sreg[S_I] = may_interrupt = false;
        avr->cycle += ENTRY_CYCLES;
        return;
    }
    bool was_enabled = avr->sreg[S_I]; /* one more instruction runs after SEI and RETI */
    if (avr_run(avr) != cpu_Running)
        exit(EXIT_FAILURE);
    may_interrupt = was_enabled && avr->sreg[S_I];

    const uint8_t *data = avr->data;
    int stack = avr->ramend - (data[R_SPL] | data[R_SPH] << 8);
    deepest_stack = stack > deepest_stack ? stack : deepest_stack;
    has_driven_bus |= ((data[DDRB] | data[PORTB]) & 0x1F) || ((data[DDRD] | data[PORTD]) & 0xFC) ||
                      ((data[DDRC] | data[PORTC]) & 0x31);
}

void nano_run(unsigned new_lines, avr_cycle_count_t cycles)
{
    unsigned changed = lines ^ new_lines;
    lines = new_lines;
    raise_if(&rise, changed & lines & LINE_E && (avr->data[EICRA] & 3) == 3);
    raise_if(&change_b, port_of(changed, PINB) & avr->data[PCMSK0]);
    raise_if(&change_d, port_of(changed, PIND) & avr->data[PCMSK2]);
    now += cycles;
    while (avr->cycle < now)
        step();
}

avr_cycle_count_t nano_now(void)
{
    return now;
}

unsigned nano_lines(void)
{
    return lines;
}

bool nano_is_busy(void)
{
    return avr->data[DDRC] & avr->data[PORTC] & 0x02;
}

int nano_i2c(uint8_t status, uint8_t byte)
{
    uint8_t *data = avr->data;
    if (status == 0x60 || status == 0xA8)
        is_addressed = data[TWAR] >> 1 == byte;
    if (!is_addressed || (data[TWCR] & (TWEN | TWEA)) != (TWEN | TWEA))
        return -1;
    data[TWSR] = status;
    data[TWDR] = byte;
    data[TWCR] |= TWINT;
    unsigned long stretch = 0;
    for (; data[TWCR] & TWINT && stretch < HERTZ; stretch++)
        nano_run(lines, 1);
    longest_stretch = stretch > longest_stretch ? stretch : longest_stretch;
    return data[TWDR];
}

void nano_report(void)
{
    int baud = HERTZ / (avr->data[UCSR0A] & 0x02 ? 8 : 16) / (avr->data[UBRR0L] + 1);
    fflush(stdout);
    fprintf(stderr, "report cycle %ju sent %lu baud %d driven %d answers %d stretch %lu stack %d\n",
            (uintmax_t)now, bytes_sent, baud, has_driven_bus, (avr->data[TWCR] & TWEN) != 0,
            longest_stretch, deepest_stack);
}
