#include "render/misung/state.h"

void ms_state_reset(struct ms_state *state, const struct ms_model *model)
{
    for (size_t i = 0; i < MS_LAYER_COUNT; i++) {
        dots_fill(&state->layers[i], dots_bounds(&state->layers[i]), false);
        state->hidden[i] = state->blinks[i] = false;
    }
    state->characters = (struct ms_characters){0};
    state->writer =
        (struct ms_writer){.dots = &state->layers[MS_TEXT_LAYER], .characters = &state->characters};
    state->sets = ms_power_on_sets(model);
    state->hangul_style = MS_GOTHIC;
    state->latin_style = MS_MYEONGJO;
    state->cursor = MS_CURSOR_OFF;
    state->page_layer = MS_TEXT_LAYER;
    state->graphic_inverse = false;
}

static void archive_dots(struct dots *dots, struct archive *archive)
{
    size_t count = box_area(dots_bounds(dots));
    archive_block(archive, dots->lit, count);
    if (!archive_is_loading(archive))
        return;
    for (size_t i = 0; i < count; i++)
        dots->lit[i] &= DOT_LIT | DOT_UNCONFIRMED;
    dots->changed = dots_bounds(dots);
}

static void archive_writer(struct ms_writer *writer, struct archive *archive)
{
    const int width = writer->dots->width;
    const int height = writer->dots->height;
    writer->x = archive_int(archive, writer->x, 0, width);
    writer->y = archive_int(archive, writer->y, 0, height);
    writer->inverse = archive_bool(archive, writer->inverse);
    writer->underline = archive_bool(archive, writer->underline);
    writer->size = archive_int(archive, writer->size, 0, MS_WIDE | MS_TALL);
    writer->written_count =
        (size_t)archive_int(archive, (int)writer->written_count, 0, MS_WRITER_HISTORY);
    if (archive_is_loading(archive))
        writer->written_end = writer->written_count;
    for (size_t age = writer->written_count; age > 0; age--) {
        box_t *box = &writer->written[(writer->written_end - age) % MS_WRITER_HISTORY];
        box->x1 = archive_int(archive, box->x1, 0, width);
        box->y1 = archive_int(archive, box->y1, 0, height);
        box->x2 = archive_int(archive, box->x2, 0, width);
        box->y2 = archive_int(archive, box->y2, 0, height + 2 * MS_CELL_HEIGHT);
    }
}

static void archive_sets(struct ms_code_sets *sets, struct archive *archive)
{
    sets->current = (enum ms_code_set)archive_int(archive, (int)sets->current, 0, MS_SPECIAL);
    sets->last_two_byte =
        (enum ms_code_set)archive_int(archive, (int)sets->last_two_byte, 0, MS_GB2312);
}

/* For a state that was saved with two layers, whose graphics could never be erased otherwise. */
static void merge_layers(struct ms_state *state)
{
    struct dots *graphic = &state->layers[MS_GRAPHIC_LAYER];
    for (size_t i = 0; i < box_area(dots_bounds(graphic)); i++)
        state->layers[MS_TEXT_LAYER].lit[i] |= graphic->lit[i];
    dots_fill(graphic, dots_bounds(graphic), false);
}

void ms_state_archive(struct ms_state *state, const struct ms_model *model, struct archive *archive)
{
    for (size_t i = 0; i < MS_LAYER_COUNT; i++) {
        archive_dots(&state->layers[i], archive);
        state->hidden[i] = archive_bool(archive, state->hidden[i]);
        state->blinks[i] = archive_bool(archive, state->blinks[i]);
    }
    ms_characters_archive(&state->characters, &state->layers[MS_TEXT_LAYER], archive);
    archive_writer(&state->writer, archive);
    archive_sets(&state->sets, archive);
    state->hangul_style =
        (enum ms_style)archive_int(archive, (int)state->hangul_style, 0, MS_MYEONGJO);
    state->latin_style =
        (enum ms_style)archive_int(archive, (int)state->latin_style, 0, MS_MYEONGJO);
    state->cursor = (enum ms_cursor)archive_int(archive, (int)state->cursor, 0, MS_CURSOR_BLOCK);
    state->page_layer =
        (enum ms_layer)archive_int(archive, (int)state->page_layer, 0, MS_GRAPHIC_LAYER);
    state->graphic_inverse = archive_bool(archive, state->graphic_inverse);
    if (archive_is_loading(archive) && model->has_one_bitmap)
        merge_layers(state);
}
