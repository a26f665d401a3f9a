/* Reads the values of options. */
#pragma once

#include "base/cause.h"

#include <stdbool.h>
#include <stddef.h>

/* The value's place in a list of names that ends with NULL, or -EINVAL. */
int option_choose(const char *value, size_t length, const char *const names[]);

/* As that, for a whole value. Its failure lists the names. */
int option_keyword(const char *value, const char *const names[], int *place, struct cause *cause);

bool option_number(const char *text, size_t length, int low, int high, int *number);

/* WIDTHxHEIGHT, each from 1 to the limit. */
bool option_size(const char *text, size_t length, int limit, int *width, int *height);
