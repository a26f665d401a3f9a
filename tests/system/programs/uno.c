/* An Arduino Uno under simavr, with its serial port on a terminal, in real time.
 *
 * Usage: uno FIRMWARE.elf TERMINAL MILLIVOLTS_ON_A0
 * It prints each change of the built-in LED and, after SIGTERM, the deepest that the stack was.
 * After SIGUSR1 it stops itself when two more seconds of simulated time have passed. */
#include <simavr/avr_adc.h>
#include <simavr/avr_ioport.h>
#include <simavr/avr_uart.h>
#include <simavr/sim_avr.h>
#include <simavr/sim_elf.h>

#include <fcntl.h>
#include <signal.h>
#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>
#include <time.h>
#include <unistd.h>

#define HERTZ 16000000
#define CYCLES_A_BYTE (HERTZ / 11520)
#define LED_BIT 5

static const char *terminal_path;
static int terminal;
static bool uart_is_full;
static volatile sig_atomic_t is_stopping, is_asked_to_pause;

static void on_signal(int number)
{
    if (number == SIGUSR1)
        is_asked_to_pause = true;
    else
        is_stopping = true;
}

static bool open_terminal(void)
{
    terminal = open(terminal_path, O_RDWR | O_NOCTTY | O_NONBLOCK);
    return terminal >= 0;
}

static void on_byte(avr_irq_t *irq, uint32_t value, void *context)
{
    (void)irq;
    (void)context;
    uint8_t byte = (uint8_t)value;
    if (write(terminal, &byte, 1) == 1)
        return;
    /* The daemon has gone. As on a wire, bytes are lost until the next one listens. */
    if (terminal >= 0)
        close(terminal);
    if (open_terminal() && write(terminal, &byte, 1) != 1)
        perror("uno: write");
}

static void on_flow(avr_irq_t *irq, uint32_t value, void *context)
{
    (void)context;
    uart_is_full = irq->irq == UART_IRQ_OUT_XOFF && value;
}

static void on_led(avr_irq_t *irq, uint32_t value, void *context)
{
    (void)irq;
    (void)context;
    printf("LED %s\n", value & 1 ? "on" : "off");
}

static avr_irq_t *uart_irq(avr_t *avr, int index)
{
    return avr_io_getirq(avr, AVR_IOCTL_UART_GETIRQ('0'), index);
}

static void wire_up(avr_t *avr, uint32_t millivolts)
{
    uint32_t flags = 0; /* no echo on the console, and no sleeping */
    avr_ioctl(avr, AVR_IOCTL_UART_SET_FLAGS('0'), &flags);
    avr_irq_register_notify(uart_irq(avr, UART_IRQ_OUTPUT), on_byte, NULL);
    avr_irq_register_notify(uart_irq(avr, UART_IRQ_OUT_XON), on_flow, NULL);
    avr_irq_register_notify(uart_irq(avr, UART_IRQ_OUT_XOFF), on_flow, NULL);
    avr_irq_register_notify(avr_io_getirq(avr, AVR_IOCTL_IOPORT_GETIRQ('B'), LED_BIT), on_led,
                            NULL);
    avr_raise_irq(avr_io_getirq(avr, AVR_IOCTL_ADC_GETIRQ, ADC_IRQ_ADC0), millivolts);
}

static double seconds(void)
{
    struct timespec now;
    clock_gettime(CLOCK_MONOTONIC, &now);
    return (double)now.tv_sec + (double)now.tv_nsec / 1e9;
}

/* The firmware sets the pointer's two halves in turn. It turns interrupts off for that, but on
 * again one instruction before the second half. */
static int stack_depth(const avr_t *avr)
{
    static bool was_enabled;
    bool is_settled = was_enabled && avr->sreg[S_I];
    was_enabled = avr->sreg[S_I];
    return is_settled ? avr->ramend - (avr->data[R_SPL] | avr->data[R_SPH] << 8) : 0;
}

static int run(avr_t *avr)
{
    double start = seconds();
    int deepest = 0;
    avr_cycle_count_t pause_at = UINT64_MAX;
    while (!is_stopping) {
        uint8_t byte;
        for (avr_cycle_count_t end = avr->cycle + CYCLES_A_BYTE; avr->cycle < end;) {
            int state = avr_run(avr);
            if (state == cpu_Done || state == cpu_Crashed)
                return EXIT_FAILURE;
            int depth = stack_depth(avr);
            deepest = depth > deepest ? depth : deepest;
        }
        if (!uart_is_full && read(terminal, &byte, 1) == 1)
            avr_raise_irq(uart_irq(avr, UART_IRQ_INPUT), byte);
        if ((double)avr->cycle / HERTZ > seconds() - start + 0.001)
            usleep(1000);
        if (is_asked_to_pause) {
            is_asked_to_pause = false;
            pause_at = avr->cycle + (avr_cycle_count_t)2 * HERTZ;
        }
        if (avr->cycle >= pause_at) {
            pause_at = UINT64_MAX;
            raise(SIGSTOP);
            start = seconds() - (double)avr->cycle / HERTZ;
        }
    }
    printf("stack %d\n", deepest);
    return EXIT_SUCCESS;
}

int main(int argc, char *argv[])
{
    static elf_firmware_t firmware;
    setvbuf(stdout, NULL, _IOLBF, 0); /* before simavr prints anything */
    avr_t *avr = avr_make_mcu_by_name("atmega328p");
    terminal_path = argc == 4 ? argv[2] : NULL;
    if (!terminal_path || !avr || elf_read_firmware(argv[1], &firmware) != 0 || !open_terminal()) {
        perror("uno");
        return EXIT_FAILURE;
    }
    firmware.frequency = HERTZ;
    firmware.vcc = firmware.avcc = firmware.aref = 5000;
    avr_init(avr);
    avr_load_firmware(avr, &firmware);
    wire_up(avr, (uint32_t)strtoul(argv[3], NULL, 10));
    signal(SIGTERM, on_signal);
    signal(SIGUSR1, on_signal);
    return run(avr);
}
