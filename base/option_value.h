/* Reads the values of options. */
#pragma once

#include "base/cause.h"

#include <stdbool.h>
#include <stddef.h>

/* The value's place in a list of names that ends with NULL, or -EINVAL. */
int option_choose(const char *value, size_t length, const char *const names[]);

/* Finds the place of a whole value in such a list. If it has none, the cause lists the names. */
int option_keyword(const char *value, const char *const names[], int *place, struct cause *cause);

/* yes or no, true or false, on or off, 1 or 0. */
int option_flag(const char *value, bool *flag, struct cause *cause);

bool option_number(const char *text, size_t length, int low, int high, int *number);

/* WIDTHxHEIGHT, each from 1 to the limit. */
bool option_size(const char *text, size_t length, int limit, int *width, int *height);
