#pragma once

#include <stdbool.h>
#include <stdlib.h>

/* Ask before calling a library that cannot bear a failed allocation: Cairo's scan converter then
 * jumps to a stale stack frame, and pixman draws nothing without a word. There is only one thread,
 * so the answer holds. */
static inline bool memory_is_available(size_t size)
{
    void *volatile probe = malloc(size);
    bool available = probe != NULL;
    free(probe);
    return available;
}
