#include "render/mdisplay/text_record.h"

#include "render/mdisplay/state.h"

#include <errno.h>
#include <stdlib.h>
#include <string.h>

static size_t size_of(const struct recorded_text *text)
{
    return sizeof *text + text->glyph_count * sizeof *text->glyphs + strlen(text->text) + 1;
}

static void drop(struct text_record *record, size_t index)
{
    record->bytes -= size_of(record->texts[index]);
    free(record->texts[index]);
    memmove(record->texts + index, record->texts + index + 1,
            (--record->count - index) * sizeof(struct recorded_text *));
}

void text_record_clear(struct text_record *record)
{
    while (record->count > 0)
        drop(record, record->count - 1);
    text_list_clear(&record->frozen);
}

static bool is_fuller_than(const struct text_record *record, size_t quarters)
{
    return 4 * record->count >= quarters * RECORDED_TEXT_LIMIT ||
           4 * record->bytes >= quarters * RECORDED_BYTE_LIMIT;
}

/* It frees a quarter, so that judging all the texts is rare. */
static void make_room(struct text_record *record, const struct screen *screen)
{
    for (size_t i = record->count; i-- > 0;)
        if (!text_is_on_its_layer(record->texts[i], screen))
            drop(record, i);
    while (is_fuller_than(record, 3))
        drop(record, 0);
}

static bool append_copy(struct text_record *record, const struct recorded_text *text)
{
    struct recorded_text *copy = malloc(size_of(text));
    if (!copy)
        return false;
    *copy = *text;
    copy->glyphs = memcpy(copy + 1, text->glyphs, text->glyph_count * sizeof *text->glyphs);
    copy->text = memcpy(copy->glyphs + text->glyph_count, text->text, strlen(text->text) + 1);
    record->texts[record->count++] = copy;
    record->bytes += size_of(copy);
    return true;
}

static box_t box_around_glyphs(const struct recorded_text *text)
{
    box_t box = {0};
    for (size_t i = 0; i < text->glyph_count; i++)
        box = box_union(box, text->glyphs[i].box);
    return box;
}

/* Old firmware erases a text by drawing it again in the background's colour. That shows on the
 * hatching of a guess, so there only the colour of the text below is trusted. */
static bool may_be_erasing(const struct recorded_text *text, const struct recorded_text *old,
                           const struct screen *screen)
{
    return text->paint.color != old->trusted_color && text_is_on_hatching(old, screen) &&
           text_is_on_its_layer(old, screen);
}

void text_record_add(struct text_record *record, const struct screen *screen,
                     struct recorded_text text, bool is_whole)
{
    text.box = box_around_glyphs(&text);
    for (size_t i = record->count; i-- > 0;) {
        const struct recorded_text *old = record->texts[i];
        if (old->layer != text.layer || !text_overprints(&text, 0, 0, old))
            continue;
        if (!text.is_unconfirmed && may_be_erasing(&text, old, screen)) {
            text.is_unconfirmed = true;
            text.trusted_color = old->trusted_color;
        }
        drop(record, i);
    }
    if (!is_whole || text.glyph_count == 0 || strlen(text.text) > SEEN_TEXT_LIMIT)
        return;
    if (is_fuller_than(record, 4))
        make_room(record, screen);
    append_copy(record, &text); /* without memory it is just not listed */
}

static bool has_glyph_inside(const struct recorded_text *text, box_t box)
{
    if (box_is_empty(box_intersect(text->box, box)))
        return false;
    for (size_t i = 0; i < text->glyph_count; i++)
        if (box_contains(box, text->glyphs[i].box))
            return true;
    return false;
}

void text_record_erase(struct text_record *record, const struct layer *layer, box_t box)
{
    for (size_t i = record->count; i-- > 0;)
        if (record->texts[i]->layer == layer->id && has_glyph_inside(record->texts[i], box))
            drop(record, i);
}

void text_record_forget_layer(struct text_record *record, uint8_t id)
{
    for (size_t i = record->count; i-- > 0;)
        if (record->texts[i]->layer == id)
            drop(record, i);
}

static bool is_mostly_inside(const struct recorded_text *text, box_t box)
{
    for (size_t i = 0; i < text->glyph_count; i++) {
        box_t glyph = text->glyphs[i].box;
        if (is_too_much_of_a_glyph(box_area(glyph) - box_area(box_intersect(glyph, box)),
                                   box_area(glyph)))
            return false;
    }
    return true;
}

static void move(struct recorded_text *text, int dx, int dy)
{
    struct point by = {dx, dy};
    text->box = box_move(text->box, dx, dy);
    text->paint.from = point_along(text->paint.from, by, 1);
    text->paint.to = point_along(text->paint.to, by, 1);
    for (size_t i = 0; i < text->glyph_count; i++)
        text->glyphs[i].box = box_move(text->glyphs[i].box, dx, dy);
}

void text_record_scroll(struct text_record *record, const struct layer *layer, box_t box, int dx,
                        int dy)
{
    box_t kept = box_intersect(box, box_move(box, -dx, -dy)); /* as it lay before */
    /* What moves in may be other texts' glyphs, so the whole box overprints what stays behind. */
    struct recorded_text block = {
        .box = box, .glyphs = &(struct imprint){.box = box}, .glyph_count = 1};
    for (size_t i = record->count; (dx != 0 || dy != 0) && i-- > 0;) {
        struct recorded_text *text = record->texts[i];
        if (text->layer != layer->id)
            continue;
        if (is_mostly_inside(text, kept))
            move(text, dx, dy);
        else if (text_overprints(&block, 0, 0, text))
            drop(record, i);
    }
}

void text_record_mark_unconfirmed(struct text_record *record, const struct layer *layer, box_t box)
{
    for (size_t i = 0; i < record->count; i++) {
        struct recorded_text *text = record->texts[i];
        if (text->layer == layer->id && !box_is_empty(box_intersect(text->box, box)))
            text->is_unconfirmed = text->has_the_look = true;
    }
}

static void archive_glyph(struct imprint *glyph, struct archive *archive)
{
    glyph->box = archive_box(archive, glyph->box);
    uint64_t low = archive_word(archive, (uint32_t)glyph->ink);
    glyph->ink = (uint64_t)archive_word(archive, (uint32_t)(glyph->ink >> 32)) << 32 | low;
    glyph->ground = archive_word(archive, glyph->ground);
    archive_require(archive, !box_is_empty(glyph->box) && glyph->ink && glyph->ground);
}

/* For loading, it must have room for the longest text and the most glyphs. */
static void archive_text(struct recorded_text *text, const struct screen *screen,
                         struct archive *archive)
{
    text->layer = (uint8_t)archive_int(archive, text->layer, 0, UINT8_MAX);
    text->is_unconfirmed = archive_bool(archive, text->is_unconfirmed);
    text->has_the_look = archive_bool(archive, text->has_the_look);
    text->trusted_color = archive_word(archive, text->trusted_color);
    md_paint_archive(&text->paint, archive);
    archive_string(archive, text->text, SEEN_TEXT_LIMIT + 1);
    text->glyph_count = (size_t)archive_int(archive, (int)text->glyph_count, 1, IMPRINT_LIMIT);
    archive_require(archive, screen_find_layer(screen, text->layer) != NULL);
    for (size_t i = 0; i < text->glyph_count; i++)
        archive_glyph(&text->glyphs[i], archive);
}

static void load_texts(struct text_record *record, size_t count, const struct screen *screen,
                       struct archive *archive)
{
    struct recorded_text text = {.text = calloc(SEEN_TEXT_LIMIT + 1, 1),
                                 .glyphs = calloc(IMPRINT_LIMIT, sizeof *text.glyphs)};
    if (!text.text || !text.glyphs)
        archive_fail(archive, -ENOMEM);
    while (text.text && text.glyphs && record->count < count && !archive->error) {
        archive_text(&text, screen, archive);
        text.box = box_around_glyphs(&text);
        if (!archive->error && !append_copy(record, &text))
            archive_fail(archive, -ENOMEM);
    }
    free(text.text);
    free(text.glyphs);
}

void text_record_archive(struct text_record *record, const struct screen *screen,
                         struct archive *archive)
{
    if (archive_is_loading(archive))
        text_record_clear(record);
    if (!archive_has_format(archive, 7))
        return;
    size_t count = (size_t)archive_int(archive, (int)record->count, 0, RECORDED_TEXT_LIMIT);
    if (archive_is_loading(archive))
        load_texts(record, count, screen, archive);
    else
        for (size_t i = 0; i < count; i++)
            archive_text(record->texts[i], screen, archive);
    text_list_archive(&record->frozen, archive);
}
