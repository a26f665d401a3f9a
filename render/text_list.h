/* Texts that can be seen on a screen, whatever the model. */
#pragma once

#include "render/archive.h"
#include "render/box.h"

#define SEEN_TEXT_LIMIT (16 * KIB) /* bytes of one */

struct seen_text {
    char *text; /* UTF-8 */
    box_t box;  /* on the screen */
    bool is_unconfirmed;
};

/* Zeroed, it is empty. */
struct text_list {
    struct seen_text *items;
    size_t count, capacity;
    bool lacked_memory;
};

/* Copies the text, without the spaces at its ends. */
void text_list_add(struct text_list *list, const char *text, box_t box, bool is_unconfirmed);
void text_list_clear(struct text_list *list);

/* Into the order of reading: line by line from the top, and each line from the left. */
void text_list_sort(struct text_list *list);

void text_list_archive(struct text_list *list, struct archive *archive);

/* A glyph can no longer be read once more than a third of it is lost. */
static inline bool is_too_much_of_a_glyph(size_t lost, size_t whole)
{
    return 3 * lost > whole;
}
