/* Preloaded into the daemon, this makes a FIFO pass for an evdev touchscreen whose events a test
 * writes. Both axes run from 0 to 65535. */
#include <dlfcn.h>
#include <linux/input.h>
#include <stdarg.h>
#include <stdint.h>
#include <string.h>
#include <sys/ioctl.h>

static void set_bit(uint8_t *bits, unsigned bit)
{
    bits[bit / 8] |= (uint8_t)(1U << bit % 8);
}

static void describe(unsigned number, void *answer)
{
    if (number == _IOC_NR(EVIOCGBIT(0, 0))) {
        set_bit(answer, EV_SYN);
        set_bit(answer, EV_KEY);
        set_bit(answer, EV_ABS);
    } else if (number == _IOC_NR(EVIOCGBIT(EV_KEY, 0))) {
        set_bit(answer, BTN_TOUCH);
    } else if (number == _IOC_NR(EVIOCGBIT(EV_ABS, 0))) {
        set_bit(answer, ABS_X);
        set_bit(answer, ABS_Y);
    } else if (number == _IOC_NR(EVIOCGABS(ABS_X)) || number == _IOC_NR(EVIOCGABS(ABS_Y))) {
        *(struct input_absinfo *)answer = (struct input_absinfo){.maximum = UINT16_MAX};
    }
}

int ioctl(int fd, unsigned long request, ...)
{
    va_list arguments;
    va_start(arguments, request);
    void *argument = va_arg(arguments, void *);
    va_end(arguments);

    if (_IOC_TYPE(request) == 'E' && _IOC_DIR(request) == _IOC_READ) {
        memset(argument, 0, _IOC_SIZE(request));
        describe(_IOC_NR(request), argument);
        return 0;
    }
    int (*next)(int, unsigned long, ...);
    *(void **)&next = dlsym(RTLD_NEXT, "ioctl");
    return next(fd, request, argument);
}
