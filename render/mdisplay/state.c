#include "render/mdisplay/state.h"

#include <errno.h>
#include <float.h>

/* An arc's radii grow to fit its ends, which can take it beyond the numbers that a host sends. */
#define ARC_RANGE 1e100

void md_state_finish(struct md_state *state)
{
    path_finish(&state->path);
}

void md_state_reset(struct md_state *state)
{
    md_state_finish(state);
    *state = (struct md_state){
        .paint = paint_solid(0xFFFFFFFF),
        .pen = {1, CAIRO_LINE_CAP_BUTT, CAIRO_LINE_JOIN_MITER},
        .font_size = 32,
    };
    path_init(&state->path);
}

static void archive_point(struct point *point, double range, struct archive *archive)
{
    point->x = archive_real(archive, point->x, -range, range);
    point->y = archive_real(archive, point->y, -range, range);
}

void md_paint_archive(struct paint *paint, struct archive *archive)
{
    paint->kind = (enum paint_kind)archive_int(archive, (int)paint->kind, 0, PAINT_RADIAL);
    paint->color = archive_word(archive, paint->color);
    paint->end_color = archive_word(archive, paint->end_color);
    archive_point(&paint->from, FLT_MAX, archive);
    archive_point(&paint->to, FLT_MAX, archive);
    paint->radius = archive_real(archive, paint->radius, 0, FLT_MAX);
}

static void archive_pen(struct pen *pen, struct archive *archive)
{
    pen->width = archive_real(archive, pen->width, 0, FLT_MAX);
    pen->cap = (cairo_line_cap_t)archive_int(archive, (int)pen->cap, 0, CAIRO_LINE_CAP_SQUARE);
    pen->join = (cairo_line_join_t)archive_int(archive, (int)pen->join, 0, CAIRO_LINE_JOIN_BEVEL);
}

static void archive_segment(struct segment *segment, struct archive *archive)
{
    segment->kind = (enum segment_kind)archive_int(archive, (int)segment->kind, 0, SEGMENT_CLOSE);
    archive_point(&segment->to, FLT_MAX, archive);
    if (segment->kind == SEGMENT_CURVE) {
        archive_point(&segment->controls[0], FLT_MAX, archive);
        archive_point(&segment->controls[1], FLT_MAX, archive);
    } else if (segment->kind == SEGMENT_ARC) {
        struct arc *arc = &segment->arc;
        archive_point(&arc->centre, ARC_RANGE, archive);
        archive_point(&arc->u, ARC_RANGE, archive);
        archive_point(&arc->v, ARC_RANGE, archive);
        arc->start = archive_real(archive, arc->start, -2 * M_PI, 2 * M_PI);
        arc->sweep = archive_real(archive, arc->sweep, -2 * M_PI, 2 * M_PI);
    }
}

static void load_segment(struct path *path, struct archive *archive)
{
    struct segment segment = {0};
    archive_segment(&segment, archive);
    if (path_reserve(path, 1) < 0)
        archive_fail(archive, -ENOMEM);
    if (archive_require(archive, path->count > 0 || segment.kind == SEGMENT_MOVE))
        path_add_segment(path, &segment);
}

static void archive_path(struct path *path, struct archive *archive)
{
    int count = archive_int(archive, (int)path->count, 0, MD_PATH_SEGMENT_LIMIT);
    if (archive_is_loading(archive))
        path_finish(path);
    for (int i = 0; i < count && !archive->error; i++) {
        if (archive_is_loading(archive))
            load_segment(path, archive);
        else
            archive_segment(&path->segments[i], archive);
    }
}

void md_state_archive(struct md_state *state, struct archive *archive)
{
    md_paint_archive(&state->paint, archive);
    archive_pen(&state->pen, archive);
    archive_path(&state->path, archive);
    state->font_size = archive_real(archive, state->font_size, DBL_TRUE_MIN, MD_FONT_SIZE_LIMIT);
    archive_string(archive, state->font_name, sizeof state->font_name);
    state->font_in_memory = archive_bool(archive, state->font_in_memory);
    state->align = (enum md_align)archive_int(archive, (int)state->align, 0, MD_ALIGN_RIGHT);
    state->shapes_text = archive_bool(archive, state->shapes_text);
}
