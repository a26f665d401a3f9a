/* Starts the default event loop, which feeds systemd's watchdog and takes the signals. */
#pragma once

#include "base/cause.h"

#include <systemd/sd-event.h>

/* The handler gets SIGTERM, SIGINT, SIGHUP and SIGUSR1. Unref the loop after a failure too. */
int loop_start(sd_event **loop, sd_event_signal_handler_t on_signal, void *context,
               struct cause *cause);
