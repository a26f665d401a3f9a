/* What Unicode says of a text's characters, before any font is asked: their direction, their order
 * on the screen, their script, and which of them belong together. */
#pragma once

#include "render/text/harfbuzz.h"
#include "render/text/text_job.h"

#include <fribidi.h>

#define PARAGRAPH_LIMIT 2048 /* characters */

/* The arrays are in the order of reading. */
struct paragraph {
    size_t length;
    FriBidiParType direction;
    uint32_t codes[PARAGRAPH_LIMIT];
    hb_script_t scripts[PARAGRAPH_LIMIT]; /* digits and punctuation have that of their neighbours */
    FriBidiCharType types[PARAGRAPH_LIMIT];
    FriBidiBracketType brackets[PARAGRAPH_LIMIT];
    FriBidiLevel levels[PARAGRAPH_LIMIT];       /* odd ones run from right to left */
    FriBidiStrIndex from_left[PARAGRAPH_LIMIT]; /* see paragraph_order_line() */
};

/* Characters by their indices, without the one at `end`. */
struct span {
    size_t start, end;
};

/* The caller frees it. NULL after a failure, which shows in the job. */
struct paragraph *paragraph_create(struct text_job *job, const char *text);
struct paragraph *paragraph_of_codes(struct text_job *job, const uint32_t *codes, size_t count);

/* Fills that part of `from_left` with the line's indices, in the screen's order. */
void paragraph_order_line(struct paragraph *paragraph, struct text_job *job, struct span line);

/* A cluster is a character with its marks and joiners. A word is clusters of letters in one
 * script; any other cluster is a word by itself. */
size_t paragraph_cluster_end(const struct paragraph *paragraph, size_t start);
size_t paragraph_word_end(const struct paragraph *paragraph, size_t start);

/* Joiners, direction marks and the like, which need no glyph. */
bool code_is_invisible(uint32_t code);

/* Unicode's separators of lines and of paragraphs. */
static inline bool code_ends_line(uint32_t code)
{
    return code == 0x2028 || code == 0x2029;
}
