/* Reads the values of options. */
#pragma once

#include <stdbool.h>
#include <stddef.h>

/* The value's place in a list of names that ends with NULL, or -EINVAL. */
int option_choose(const char *value, size_t length, const char *const names[]);

bool option_number(const char *text, size_t length, int low, int high, int *number);

/* WIDTHxHEIGHT, each from 1 to the limit. */
bool option_size(const char *text, size_t length, int limit, int *width, int *height);
