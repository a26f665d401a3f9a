/* Sends the bus's state to the daemon, without ever waiting for the UART. */
#pragma once

#define TICK_MILLISECONDS 4

void report_start(void);

/* Begins a frame if one is due. */
void report_tick(void);

/* Call as often as possible. */
void report_go_on(void);
