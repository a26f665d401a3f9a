#include "base/advice.h"

#include <string.h>

void advice_set_cause(struct advice *advice, const char *format, ...)
{
    struct cause cause;
    va_list arguments;
    va_start(arguments, format);
    cause_vset(&cause, format, arguments);
    va_end(arguments);
    printable_copy(advice->cause, sizeof advice->cause, cause.text, strlen(cause.text));
    advice->cure[0] = '\0';
}

void advice_add_cure(struct advice *advice, const char *format, ...)
{
    struct cause part;
    size_t used = strlen(advice->cure);
    va_list arguments;
    va_start(arguments, format);
    cause_vset(&part, format, arguments);
    va_end(arguments);
    if (sizeof advice->cure - used > sizeof "...")
        printable_copy(advice->cure + used, sizeof advice->cure - used, part.text,
                       strlen(part.text));
}
