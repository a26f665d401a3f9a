#include "render/misung/renderer.h"

#include "render/mono/character_run.h"

#include <errno.h>
#include <string.h>

int ms_renderer_init(struct ms_renderer *renderer, const struct ms_model *model,
                     struct screen *screen, struct cause *cause)
{
    renderer->model = model;
    renderer->screen = screen;
    for (size_t i = 0; i < MS_LAYER_COUNT; i++)
        if (dots_init(&renderer->state.layers[i], screen->width, screen->height) < 0)
            return FAIL_NO_MEMORY(cause);
    return ms_glyphs_init(&renderer->glyphs, cause);
}

void ms_renderer_finish(struct ms_renderer *renderer)
{
    for (size_t i = 0; i < MS_LAYER_COUNT; i++)
        dots_finish(&renderer->state.layers[i]);
    ms_glyphs_finish(&renderer->glyphs);
}

void ms_renderer_fill(struct ms_renderer *renderer, enum ms_layer layer, box_t box, bool lit)
{
    dots_fill(&renderer->state.layers[layer], box, lit);
    if (layer == MS_TEXT_LAYER)
        ms_characters_erase(&renderer->state.characters, box);
}

static void clear(struct ms_renderer *renderer, enum ms_layer layer)
{
    ms_renderer_fill(renderer, layer, screen_bounds(renderer->screen), false);
    if (layer == MS_TEXT_LAYER)
        ms_writer_move(&renderer->state.writer, 0, 0);
}

void ms_renderer_reset(struct ms_renderer *renderer)
{
    ms_state_reset(&renderer->state, renderer->model);
    memset(renderer->glyphs.special, 0, sizeof renderer->glyphs.special);
    renderer->screen->backlight = 255;
}

/* Corners are inclusive, and come in any order. */
static box_t between_corners(const int args[4])
{
    return (box_t){min_int(args[0], args[2]), min_int(args[1], args[3]),
                   max_int(args[0], args[2]) + 1, max_int(args[1], args[3]) + 1};
}

static box_t cells_to_dots(box_t cells)
{
    return (box_t){cells.x1 * MS_CELL_WIDTH, cells.y1 * MS_CELL_HEIGHT, cells.x2 * MS_CELL_WIDTH,
                   cells.y2 * MS_CELL_HEIGHT};
}

static int write_character(struct ms_renderer *renderer, int code, struct cause *cause)
{
    struct ms_glyph glyph;
    int result =
        ms_glyph_find(&renderer->glyphs, renderer->state.sets.current, (uint16_t)code,
                      renderer->state.hangul_style, renderer->state.latin_style, &glyph, cause);
    uint32_t unicode = result < 0 ? NAMELESS_CHARACTER
                                  : ms_glyph_unicode(&renderer->glyphs,
                                                     renderer->state.sets.current, (uint16_t)code);
    ms_writer_put(&renderer->state.writer, &glyph, unicode);
    return result;
}

static int move_cursor(struct ms_renderer *renderer, int x, int y, struct cause *cause)
{
    if (x >= renderer->screen->width || y >= renderer->screen->height)
        return FAIL(cause, -EINVAL, "that place is off the screen; the cursor stays");
    ms_writer_move(&renderer->state.writer, x, y);
    return 0;
}

/* 0 inside the box. A box of one row or column is a plain line. */
static uint32_t border_character(box_t cells, int column, int row, bool doubled)
{
    static const uint32_t pieces[2][3][3] = {
        {{U'┌', U'─', U'┐'}, {U'│', 0, U'│'}, {U'└', U'─', U'┘'}},
        {{U'╔', U'═', U'╗'}, {U'║', 0, U'║'}, {U'╚', U'═', U'╝'}},
    };
    if (box_height(cells) == 1 || box_width(cells) == 1)
        return box_height(cells) == 1 ? pieces[doubled][0][1] : pieces[doubled][1][0];
    return pieces[doubled][(row > cells.y1) + (row == cells.y2 - 1)]
                 [(column > cells.x1) + (column == cells.x2 - 1)];
}

static int draw_text_box(struct ms_renderer *renderer, box_t cells, bool doubled,
                         struct cause *cause)
{
    struct dots *text = &renderer->state.layers[MS_TEXT_LAYER];
    box_t shown = box_intersect(
        cells, box_at(0, 0, text->width / MS_CELL_WIDTH, text->height / MS_CELL_HEIGHT));
    for (int row = shown.y1; row < shown.y2; row++) {
        for (int column = shown.x1; column < shown.x2; column++) {
            uint32_t character = border_character(cells, column, row, doubled);
            struct ms_glyph glyph;
            if (character == 0)
                continue;
            int result =
                ms_glyph_find_narrow(&renderer->glyphs, character, MS_GOTHIC, &glyph, cause);
            if (result < 0)
                return result;
            box_t cell = cells_to_dots(box_at(column, row, 1, 1));
            ms_stamp(text, cell, &glyph);
            ms_characters_erase(&renderer->state.characters, cell);
        }
    }
    return 0;
}

static void draw_shape(struct ms_renderer *renderer, const struct ms_command *command)
{
    enum ms_layer layer = renderer->model->has_one_bitmap ? MS_TEXT_LAYER : MS_GRAPHIC_LAYER;
    struct dots *dots = &renderer->state.layers[layer];
    const int *args = command->args;
    enum ms_action shape = command->spec->action;
    bool lit = !(command->spec->value & MS_ERASE);
    bool filled = command->spec->value & MS_FILLED;
    if (shape == MS_POINT)
        dots_fill(dots, box_at(args[0], args[1], 1, 1), lit);
    else if (shape == MS_LINE)
        dots_line(dots, args[0], args[1], args[2], args[3], lit);
    else if (shape == MS_RECTANGLE && filled)
        ms_renderer_fill(renderer, layer, between_corners(args), lit);
    else if (shape == MS_RECTANGLE)
        dots_frame(dots, between_corners(args), lit);
    else
        dots_ellipse(dots, args[0], args[1], args[2], args[shape == MS_CIRCLE ? 2 : 3], filled,
                     lit);
}

static void set_state(struct ms_renderer *renderer, enum ms_action action, int value)
{
    if (action == MS_HANGUL_STYLE)
        renderer->state.hangul_style = (enum ms_style)value;
    else if (action == MS_LATIN_STYLE)
        renderer->state.latin_style = (enum ms_style)value;
    else if (action == MS_INVERSE_TEXT)
        renderer->state.writer.inverse = value;
    else if (action == MS_UNDERLINE)
        renderer->state.writer.underline = value;
    else if (action == MS_CURSOR)
        renderer->state.cursor = (enum ms_cursor)value;
    else if (action == MS_INVERSE_GRAPHIC)
        renderer->state.graphic_inverse = value;
    else if (action == MS_SHOW || action == MS_HIDE)
        renderer->state.hidden[value] = action == MS_HIDE;
    else if (action == MS_BLINK || action == MS_STEADY)
        renderer->state.blinks[value] = action == MS_BLINK;
    else if (action == MS_PAGE_LAYER)
        renderer->state.page_layer = (enum ms_layer)value;
    else if (action == MS_BACKLIGHT)
        renderer->screen->backlight = value ? 255 : renderer->model->backlight_off;
}

int ms_renderer_run(struct ms_renderer *renderer, const struct ms_command *command,
                    struct cause *cause)
{
    const int *args = command->args;
    int value = command->spec->value;
    switch (command->spec->action) {
    case MS_CHARACTER:
        return write_character(renderer, args[0], cause);
    case MS_MOVE_TO_CELL:
        return move_cursor(renderer, args[0] * MS_CELL_WIDTH, args[1] * MS_CELL_HEIGHT, cause);
    case MS_MOVE_TO_DOT:
        return move_cursor(renderer, args[0], args[1], cause);
    case MS_TEXT_BOX:
        return draw_text_box(renderer, between_corners(args), value, cause);
    case MS_NEW_LINE:
        ms_writer_new_line(&renderer->state.writer);
        return 0;
    case MS_BACKSPACE:
        ms_writer_backspace(&renderer->state.writer);
        return 0;
    case MS_CODE_SET:
    case MS_TWO_BYTE_SET:
        ms_code_sets_follow(&renderer->state.sets, command->spec);
        return 0;
    case MS_SIZE:
        renderer->state.writer.size = value & (MS_WIDE | MS_TALL);
        if (value & MS_ENDS_UNDERLINE)
            renderer->state.writer.underline = false;
        return 0;
    case MS_CLEAR:
        clear(renderer, (enum ms_layer)value);
        return 0;
    case MS_CLEAR_CELLS:
        ms_renderer_fill(renderer, MS_TEXT_LAYER, cells_to_dots(between_corners(args)), false);
        return 0;
    case MS_POINT:
    case MS_LINE:
    case MS_RECTANGLE:
    case MS_CIRCLE:
    case MS_ELLIPSE:
        draw_shape(renderer, command);
        return 0;
    default:
        set_state(renderer, command->spec->action, value);
        return 0;
    }
}
