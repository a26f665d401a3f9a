/* Tells a script in Korean or Chinese ANSI, which are laid out alike, from one in Unicode. */
#pragma once

#include "base/cause.h"
#include "base/text_file.h"

enum script_encoding { ENCODING_UNDECIDED, ENCODING_UNICODE, ENCODING_ANSI };

/* Short Korean words can be valid UTF-8 by chance, so the whole file decides, not one line. A pipe
 * cannot be read twice: pass NULL for it, and `line` decides alone. The stream keeps its position.
 */
enum script_encoding script_encoding_decide(FILE *stream, const char *line, size_t length,
                                            char *scratch, size_t scratch_size);
