/* Checks and messages that both parsers share. */
#pragma once

#include "base/cause.h"
#include "protocol/mdisplay/parse.h"

/* Puts the command's and the argument's names before the cause. Returns -EINVAL. */
int md_blame_argument(const struct md_spec *spec, unsigned index, size_t count,
                      struct cause *cause);

/* Makes UTF-8 of the text that is in the parser's storage. */
int md_take_text(struct md_parser *parser, size_t length, const char **text, struct cause *cause);
int md_check_real(char type, double value, struct cause *cause);

/* A strict parser knows only the module's own commands. */
int md_check_extension(const struct md_parser *parser, const struct md_spec *spec,
                       struct cause *cause);
