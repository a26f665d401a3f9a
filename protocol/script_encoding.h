/* Tells a script in Korean ANSI from one in Unicode, and gives its lines as UTF-8. */
#pragma once

#include "base/cause.h"
#include "base/text_file.h"

enum script_encoding { ENCODING_UNDECIDED, ENCODING_UNICODE, ENCODING_KOREAN };

/* Short Korean words can be valid UTF-8 by chance, so the whole file decides, not one line. A pipe
 * cannot be read twice: pass NULL for it, and `line` decides alone. The stream keeps its position.
 */
enum script_encoding script_encoding_decide(FILE *stream, const char *line, size_t length,
                                            char *scratch, size_t scratch_size);

/* Returns the length written, or -EINVAL if the line is not in this encoding. `out` needs one and a
 * half times the line's length. */
long script_encoding_decode(enum script_encoding encoding, const char *line, size_t length,
                            char *out, size_t size);
