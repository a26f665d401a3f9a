/* Checks and messages that both parsers share. */
#pragma once

#include "base/cause.h"
#include "protocol/mdisplay/table.h"

/* Puts the command's and the argument's names before the cause. Returns -EINVAL. */
int md_blame_argument(const struct md_spec *spec, unsigned index, size_t count,
                      struct cause *cause);

int md_check_text(const char *text, size_t length, struct cause *cause);
int md_check_real(char type, double value, struct cause *cause);
