/* cmocka with the headers it needs, and seeded random numbers. */
#pragma once

#include <setjmp.h>
#include <stdarg.h>
#include <stddef.h>
#include <stdint.h>

#include <cmocka.h>
#include <errno.h>
#include <stdlib.h>
#include <string.h>

#define TEST(name) static void name(void **state __attribute__((unused)))

/* A string literal that may hold NULs, as two arguments. */
#define BYTES(literal) (const uint8_t *)(literal), sizeof(literal) - 1

#define assert_contains(text, part) \
    do { \
        if (!strstr(text, part)) \
            fail_msg("'%s' lacks '%s'", text, part); \
    } while (0)

static inline uint32_t random_next(uint64_t *seed)
{
    *seed = *seed * UINT64_C(6364136223846793005) + UINT64_C(1442695040888963407);
    return (uint32_t)(*seed >> 32);
}

static inline int random_in(uint64_t *seed, int low, int high)
{
    return low + (int)(random_next(seed) % (uint32_t)(high - low + 1));
}

/* The largest difference between two pixels' channels. */
static inline int pixel_distance(uint32_t a, uint32_t b)
{
    int most = 0;
    for (unsigned shift = 0; shift < 32; shift += 8) {
        int difference = abs((int)(a >> shift & 0xFF) - (int)(b >> shift & 0xFF));
        most = difference > most ? difference : most;
    }
    return most;
}
