/* Makes UTF-8 of the two slips that firmware makes with text. */
#pragma once

#include <stddef.h>

enum mend_slip {
    MEND_CUT = 1,    /* snprintf cut the last character, which is dropped */
    MEND_SYMBOL = 2, /* a stray byte from A0 to BF, such as the degree sign, is Latin-1 */
    MEND_LETTER = 4, /* so is one from C0 up, on which code pages disagree more */
};

/* Returns the slips that it found, or -EILSEQ for text that is in another encoding altogether.
 * `out` gets a NUL, and needs twice the length and one. */
int mend_text(const char *text, size_t length, char *out, size_t *out_length);

/* For the trace. */
const char *mend_note(int slips);
