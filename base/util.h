#pragma once

#include <stddef.h>
#include <stdint.h>

#define ARRAY_LENGTH(array) (sizeof(array) / sizeof((array)[0]))
#define CONTAINER_OF(pointer, type, member) \
    ((type *)(void *)((char *)(pointer)-offsetof(type, member)))
#define PRINTF_LIKE(format_index) __attribute__((format(printf, format_index, (format_index) + 1)))

#define KIB ((size_t)1024)
#define MIB (1024 * KIB)

/* Times are monotonic microseconds. */
#define MILLISECOND UINT64_C(1000)
#define SECOND (1000 * MILLISECOND)
#define NEVER UINT64_MAX
#define TIME_LIMIT (NEVER / 4) /* a saved time beyond it is damage, and sums would wrap */

static inline int min_int(int a, int b)
{
    return a < b ? a : b;
}

static inline int max_int(int a, int b)
{
    return a > b ? a : b;
}

static inline int clamp_int(int value, int low, int high)
{
    return max_int(low, min_int(value, high));
}

static inline size_t min_size(size_t a, size_t b)
{
    return a < b ? a : b;
}

static inline uint64_t min_time(uint64_t a, uint64_t b)
{
    return a < b ? a : b;
}

static inline uint64_t max_time(uint64_t a, uint64_t b)
{
    return a > b ? a : b;
}
