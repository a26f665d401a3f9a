/* The texts that were drawn on an M Display's layers, and may still be there. Drawing only adds to
 * it, and drops what is surely gone. What can be seen is judged from the pixels, when someone asks.
 */
#pragma once

#include "render/screen.h"
#include "render/text/imprint.h"
#include "render/text_list.h"
#include "render/vector/paint.h"

/* When either is reached, erased texts make room, and then the oldest. */
#define RECORDED_TEXT_LIMIT 1024
#define RECORDED_BYTE_LIMIT MIB

struct recorded_text {
    uint8_t layer;
    bool is_unconfirmed;
    bool has_the_look; /* of render/unconfirmed.h, which its paint is without */
    box_t box;         /* on the layer, around the glyphs */
    struct paint paint;
    uint32_t trusted_color; /* its own, or that of the text which it may have been meant to erase */
    char *text;
    struct imprint *glyphs;
    size_t glyph_count;
};

/* Zeroed, it is empty. */
struct text_record {
    struct recorded_text *texts[RECORDED_TEXT_LIMIT]; /* oldest first */
    size_t count, bytes;
    struct text_list frozen; /* what the screen shows while it is frozen */
};

/* text_record.c */
void text_record_clear(struct text_record *record);
void text_record_archive(struct text_record *record, const struct screen *screen,
                         struct archive *archive);

/* Copies a text that is about to be painted, and drops those that it overprints. One that is not
 * whole does only the latter. */
void text_record_add(struct text_record *record, const struct screen *screen,
                     struct recorded_text text, bool is_whole);

/* Nothing is left of what this box of the layer held. */
void text_record_erase(struct text_record *record, const struct layer *layer, box_t box);
void text_record_forget_layer(struct text_record *record, uint8_t id);
void text_record_scroll(struct text_record *record, const struct layer *layer, box_t box, int dx,
                        int dy);

/* This box of the layer has got the look. */
void text_record_mark_unconfirmed(struct text_record *record, const struct layer *layer, box_t box);

/* text_sight.c */
/* Adds the texts that the layers show now, even if the screen is frozen. */
void text_record_list(const struct text_record *record, const struct screen *screen,
                      struct text_list *list);

/* Whether it could be read if its layer were on top and on show. */
bool text_is_on_its_layer(const struct recorded_text *text, const struct screen *screen);

bool text_is_on_hatching(const struct recorded_text *text, const struct screen *screen);

/* Whether `over`, moved by (dx, dy), takes the place of a glyph of `under`. */
bool text_overprints(const struct recorded_text *over, int dx, int dy,
                     const struct recorded_text *under);
