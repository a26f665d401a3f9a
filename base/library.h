/* Shared libraries that are loaded only once they are needed. */
#pragma once

#include <stddef.h>

struct library_function {
    const char *name;
    void *pointer; /* to the function pointer that gets it */
};

/* Returns NULL, or else the loader's reason for failing. */
const char *library_load(const char *file, const struct library_function *functions, size_t count);
