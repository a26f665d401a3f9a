/* Preloaded into the daemon, this makes its monotonic clock start at CLOCK_START seconds, as early
 * in a boot, and run CLOCK_SPEED times as fast. */
#include <poll.h>
#include <stdlib.h>
#include <sys/syscall.h>
#include <sys/timerfd.h>
#include <time.h>
#include <unistd.h>

#define BILLION 1000000000.0

static double real_start, start, speed;

static double seconds_of(struct timespec time)
{
    return (double)time.tv_sec + (double)time.tv_nsec / BILLION;
}

static struct timespec time_of(double seconds)
{
    return (struct timespec){(time_t)seconds,
                             (long)((seconds - (double)(time_t)seconds) * BILLION)};
}

static double number_in(const char *variable, double otherwise)
{
    const char *text = getenv(variable);
    return text ? strtod(text, NULL) : otherwise;
}

__attribute__((constructor)) static void set_clock(void)
{
    struct timespec now;
    syscall(SYS_clock_gettime, CLOCK_MONOTONIC, &now);
    real_start = seconds_of(now);
    start = number_in("CLOCK_START", real_start);
    speed = number_in("CLOCK_SPEED", 1);
}

int clock_gettime(clockid_t clock_id, struct timespec *tp)
{
    int result = (int)syscall(SYS_clock_gettime, clock_id, tp);
    if (clock_id == CLOCK_MONOTONIC && speed > 0)
        *tp = time_of(start + (seconds_of(*tp) - real_start) * speed);
    return result;
}

/* The daemon's timers are all monotonic and absolute. A time of zero stops one. */
int timerfd_settime(int ufd, int flags, const struct itimerspec *utmr, struct itimerspec *otmr)
{
    struct itimerspec real = *utmr;
    double due = seconds_of(utmr->it_value);
    if (due > 0)
        real.it_value = time_of(real_start + (due > start ? due - start : 0) / speed + 1e-6);
    return (int)syscall(SYS_timerfd_settime, ufd, flags, &real, otmr);
}

int poll(struct pollfd *fds, nfds_t nfds, int timeout)
{
    struct timespec real = time_of(timeout / 1000.0 / speed);
    return ppoll(fds, nfds, timeout < 0 ? NULL : &real, NULL);
}
