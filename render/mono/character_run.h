/* Joins a mono display's characters into texts. One blank stays within a text, and two end it. */
#pragma once

#include "render/text_list.h"

#define FIRST_CUSTOM_CHARACTER 0xE000 /* Unicode's private use, for shapes that a user has made */
#define NAMELESS_CHARACTER 0xFFFD
#define CHARACTER_RUN_LIMIT 128 /* more than a row holds */

/* It starts zeroed but for the list. */
struct character_run {
    struct text_list *list;
    char text[4 * CHARACTER_RUN_LIMIT];
    size_t length;
    box_t box;
    bool is_unconfirmed;
    bool has_blank, blank_is_unconfirmed; /* after the text so far */
};

/* From left to right. A blank is a space, whose box does not matter. */
void character_run_add(struct character_run *run, uint32_t character, box_t box,
                       bool is_unconfirmed);
void character_run_end(struct character_run *run);
