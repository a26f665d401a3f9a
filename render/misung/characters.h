/* The characters that were written on the text layer, which itself has only their dots. */
#pragma once

#include "render/misung/glyphs.h"
#include "render/mono/dots.h"
#include "render/text_list.h"

/* A character is kept in the slot that holds its top left corner. Two with the same slot overlap
 * too much for both to be read. */
#define MS_SLOT_SIDE 8
#define MS_SLOT_COLUMNS (320 / MS_SLOT_SIDE)
#define MS_SLOT_ROWS (240 / MS_SLOT_SIDE)

struct ms_character {
    uint32_t unicode; /* 0 in an empty slot */
    box_t box;
    struct ms_glyph glyph; /* as it was stamped */
};

struct ms_characters {
    struct ms_character slots[MS_SLOT_ROWS][MS_SLOT_COLUMNS];
};

/* It takes the place of those below it. A blank does only that. */
void ms_characters_put(struct ms_characters *characters, const struct ms_character *character);

/* Call when this box of the text layer is overwritten. */
void ms_characters_erase(struct ms_characters *characters, box_t box);

void ms_characters_archive(struct ms_characters *characters, const struct dots *text,
                           struct archive *archive);

/* Those whose dots still show. `graphic` is lit dots that are combined with them, or NULL. */
void ms_characters_list(const struct ms_characters *characters, const struct dots *text,
                        const struct dots *graphic, struct text_list *list);
