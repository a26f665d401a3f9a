#include "daemon/system/loop.h"

#include <signal.h>
#include <stdbool.h>
#include <string.h>

int loop_start(sd_event **loop, sd_event_signal_handler_t on_signal, void *context,
               struct cause *cause)
{
    static const int signals[] = {SIGTERM, SIGINT, SIGHUP, SIGUSR1};
    int result = sd_event_default(loop);
    for (size_t i = 0; result >= 0 && i < ARRAY_LENGTH(signals); i++) {
        struct sigaction action;
        if (signals[i] == SIGHUP && sigaction(SIGHUP, NULL, &action) == 0 &&
            action.sa_handler == SIG_IGN)
            continue; /* under nohup */
        sigset_t set;
        sigemptyset(&set);
        sigaddset(&set, signals[i]);
        sigprocmask(SIG_BLOCK, &set, NULL);
        result = sd_event_add_signal(*loop, NULL, signals[i], on_signal, context);
    }
    signal(SIGPIPE, SIG_IGN);
    if (result >= 0)
        result = sd_event_set_watchdog(*loop, true);
    if (result < 0)
        return FAIL(cause, result, "cannot start the event loop: %s", strerror(-result));
    return 0;
}
