#include "daemon/resume/strikes.h"

#include <signal.h>

static const int fault_signals[] = {SIGABRT, SIGBUS, SIGFPE, SIGILL, SIGSEGV, SIGTRAP};
static struct sigaction earlier_actions[ARRAY_LENGTH(fault_signals)];
static struct state_file *watched;

static void stop_watching(void)
{
    for (size_t i = 0; i < ARRAY_LENGTH(fault_signals); i++)
        sigaction(fault_signals[i], &earlier_actions[i], NULL);
}

static void on_fault(int number, siginfo_t *info, void *context)
{
    (void)context;
    stop_watching();
    if (watched->header) {
        uint32_t strikes = state_file_get(watched, FIELD_STRIKES).number;
        state_file_set(watched, FIELD_STRIKES, (struct field_value){strikes, DAEMON_FAULTED});
    }
    /* After a bad access, returning repeats the fault, so a core dump has its address. */
    if (number != SIGSEGV || info->si_code <= 0)
        raise(number);
}

void strikes_watch(struct state_file *file)
{
    struct sigaction action = {.sa_sigaction = on_fault, .sa_flags = SA_SIGINFO};
    if (watched)
        stop_watching();
    watched = file;
    for (size_t i = 0; file && i < ARRAY_LENGTH(fault_signals); i++)
        sigaction(fault_signals[i], &action, &earlier_actions[i]);
}

unsigned strikes_count(struct state_file *file)
{
    struct field_value last = state_file_get(file, FIELD_STRIKES);
    struct field_value done = state_file_get(file, FIELD_DONE);
    if (last.phase == DAEMON_FAULTED && done.phase == COMMAND_RUNNING)
        state_file_set(file, FIELD_DONE, (struct field_value){done.number, COMMAND_RUNNING_AGAIN});
    bool is_strike = last.phase == DAEMON_FAULTED || last.phase == DAEMON_STARTING;
    unsigned strikes = is_strike ? last.number + 1 : 0;
    state_file_set(file, FIELD_STRIKES, (struct field_value){strikes, DAEMON_STARTING});
    return strikes;
}
