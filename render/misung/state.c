#include "render/misung/state.h"

void ms_state_reset(struct ms_state *state, enum ms_code_set code_set)
{
    for (size_t i = 0; i < MS_LAYER_COUNT; i++) {
        dots_fill(&state->layers[i], dots_bounds(&state->layers[i]), false);
        state->hidden[i] = state->blinks[i] = false;
    }
    state->writer = (struct ms_writer){.dots = &state->layers[MS_TEXT_LAYER]};
    state->code_set = code_set;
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
        dots->lit[i] &= 1;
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

void ms_state_archive(struct ms_state *state, struct archive *archive)
{
    for (size_t i = 0; i < MS_LAYER_COUNT; i++) {
        archive_dots(&state->layers[i], archive);
        state->hidden[i] = archive_bool(archive, state->hidden[i]);
        state->blinks[i] = archive_bool(archive, state->blinks[i]);
    }
    archive_writer(&state->writer, archive);
    state->code_set = (enum ms_code_set)archive_int(archive, (int)state->code_set, 0, MS_SPECIAL);
    state->hangul_style =
        (enum ms_style)archive_int(archive, (int)state->hangul_style, 0, MS_MYEONGJO);
    state->latin_style =
        (enum ms_style)archive_int(archive, (int)state->latin_style, 0, MS_MYEONGJO);
    state->cursor = (enum ms_cursor)archive_int(archive, (int)state->cursor, 0, MS_CURSOR_BLOCK);
    state->page_layer =
        (enum ms_layer)archive_int(archive, (int)state->page_layer, 0, MS_GRAPHIC_LAYER);
    state->graphic_inverse = archive_bool(archive, state->graphic_inverse);
}
