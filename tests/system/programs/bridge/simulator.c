/* Plays a bus into the bridge's firmware, and writes what that sends to the standard output.
 *
 * Usage: simulator BRIDGE.hex < SCRIPT. Tabs part its words. Lines are in hex, as in nano.h.
 *
 *   lines LINES CYCLES                     the lines are so for that long
 *   machine FILE.hex STEPS WIRING CYCLES   a second AVR drives them, until it stops or that long
 *   i2c STATUS BYTE CYCLES                 prints the answer; all of it takes that long
 *   reset
 *   report
 *
 * The wiring says what pulls D7 while the machine reads: "lcd", the bridge's "resistor", or
 * "nothing", which leaves it high. */
#include "nano.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#define STEPS_ADDRESS 0x2000 /* in the machine's flash */
#define LCD_BUSY_CYCLES (37UL * HERTZ / 1000000)

static uint8_t read_data_lines(avr_t *avr, avr_io_addr_t address, void *context)
{
    (void)avr;
    (void)address;
    (void)context;
    return (uint8_t)nano_lines();
}

static void load_steps(avr_t *machine, const char *path)
{
    FILE *file = fopen(path, "rb");
    if (!file)
        exit(EXIT_FAILURE);
    fread(machine->flash + STEPS_ADDRESS, 1, machine->flashend - STEPS_ADDRESS, file);
    fclose(file);
}

/* An instruction's outputs change as it ends, so the bridge runs for its cycles first. */
static void run_machine(const char *firmware, const char *steps, const char *wiring,
                        avr_cycle_count_t cycles)
{
    avr_t *machine = avr_from_hex(firmware);
    const uint8_t *data = machine->data;
    bool has_lcd = strcmp(wiring, "lcd") == 0;
    bool has_resistor = strcmp(wiring, "resistor") == 0;
    avr_cycle_count_t lcd_is_ready_at = 0;
    int state = cpu_Running;
    load_steps(machine, steps);
    avr_hook(machine, PIND, read_data_lines, NULL);
    while (state == cpu_Running && machine->cycle < cycles) {
        bool is_busy = has_lcd ? machine->cycle < lcd_is_ready_at : !has_resistor || nano_is_busy();
        unsigned pulled = (is_busy ? 0xFF : 0x7F) & ~data[DDRD];
        unsigned lines = LINE_SUPPLY | pulled | (data[PORTD] & data[DDRD]) |
                         (data[PORTB] & data[DDRB] & 7U) << 8;
        if ((lines & (LINE_E | LINE_RW)) == LINE_E)
            lcd_is_ready_at = machine->cycle + LCD_BUSY_CYCLES;
        avr_cycle_count_t start = machine->cycle;
        state = avr_run(machine);
        nano_run(lines, machine->cycle - start);
    }
    fprintf(stderr, "machine %s\n", state == cpu_Done ? "done" : "running");
    avr_terminate(machine);
    free(machine);
}

static char *word(void)
{
    return strtok(NULL, "\t\n");
}

static unsigned long number(int base)
{
    return strtoul(word(), NULL, base);
}

static void run_command(const char *name)
{
    if (strcmp(name, "lines") == 0) {
        unsigned lines = (unsigned)number(16);
        nano_run(lines, number(10));
    } else if (strcmp(name, "machine") == 0) {
        const char *firmware = word();
        const char *steps = word();
        const char *wiring = word();
        run_machine(firmware, steps, wiring, number(10));
    } else if (strcmp(name, "i2c") == 0) {
        uint8_t status = (uint8_t)number(16);
        uint8_t byte = (uint8_t)number(16);
        avr_cycle_count_t end = nano_now() + number(10);
        fprintf(stderr, "i2c %02X %d\n", status, nano_i2c(status, byte));
        nano_run(nano_lines(), end > nano_now() ? end - nano_now() : 0);
    } else if (strcmp(name, "reset") == 0) {
        nano_reset();
    } else {
        nano_report();
    }
}

static void discard_log(avr_t *avr, const int level, const char *format, va_list arguments)
{
    (void)avr;
    (void)level;
    (void)format;
    (void)arguments;
}

int main(int argc, char *argv[])
{
    char line[4096];
    if (argc != 2)
        return EXIT_FAILURE;
    avr_global_logger_set(discard_log); /* it would go between the bridge's bytes */
    nano_start(argv[1]);
    while (fgets(line, sizeof line, stdin))
        run_command(strtok(line, "\t\n"));
    nano_report();
    return EXIT_SUCCESS;
}
