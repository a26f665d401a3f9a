/* Combines the two layers and the cursor into the screen. */
#include "render/misung/renderer.h"

#define WIDEST_SCREEN 320

static bool differs_everywhere(const struct ms_look *a, const struct ms_look *b)
{
    return a->glass.lit != b->glass.lit || a->glass.unlit != b->glass.unlit ||
           a->visible[MS_TEXT_LAYER] != b->visible[MS_TEXT_LAYER] ||
           a->visible[MS_GRAPHIC_LAYER] != b->visible[MS_GRAPHIC_LAYER] ||
           a->graphic_inverse != b->graphic_inverse;
}

static uint8_t combine(uint8_t text, uint8_t graphic, bool is_inverse)
{
    /* On an inverse layer, which is mostly lit, text takes the opposite shade. */
    if (is_inverse)
        return ((text ^ graphic) & DOT_LIT) | ((text | graphic) & DOT_UNCONFIRMED);
    /* A confirmed dot on one layer is lit whatever the other has. */
    return text == DOT_LIT || graphic == DOT_LIT ? DOT_LIT : text | graphic;
}

static void present_box(struct ms_renderer *renderer, box_t box)
{
    const struct ms_look *look = &renderer->shown;
    for (int y = box.y1; y < box.y2; y++) {
        const uint8_t *text = dots_row(&renderer->state.layers[MS_TEXT_LAYER], y);
        const uint8_t *graphic = dots_row(&renderer->state.layers[MS_GRAPHIC_LAYER], y);
        uint8_t lit[WIDEST_SCREEN];
        for (int x = box.x1; x < box.x2; x++) {
            bool in_cursor = box_contains(look->cursor, box_at(x, y, 1, 1));
            lit[x] =
                combine(look->visible[MS_TEXT_LAYER] ? text[x] ^ in_cursor : 0,
                        look->visible[MS_GRAPHIC_LAYER] ? graphic[x] ^ look->graphic_inverse : 0,
                        look->graphic_inverse);
        }
        glass_show_row(look->glass, renderer->screen, box.x1, y, lit + box.x1, box_width(box));
    }
}

void ms_renderer_present(struct ms_renderer *renderer, struct glass glass, bool dark_phase)
{
    struct ms_look before = renderer->shown;
    struct ms_look *look = &renderer->shown;
    look->glass = glass;
    look->graphic_inverse = renderer->state.graphic_inverse;
    look->cursor = ms_writer_cursor(&renderer->state.writer, renderer->state.cursor);
    box_t changed = box_union(before.cursor, look->cursor);
    for (size_t i = 0; i < MS_LAYER_COUNT; i++) {
        look->visible[i] = !renderer->state.hidden[i] && !(renderer->state.blinks[i] && dark_phase);
        changed = box_union(changed, renderer->state.layers[i].changed);
        renderer->state.layers[i].changed = (box_t){0};
    }
    if (differs_everywhere(&before, look))
        changed = screen_bounds(renderer->screen);
    if (!box_is_empty(changed))
        present_box(renderer, changed);
}

void ms_renderer_list_texts(const struct ms_renderer *renderer, struct text_list *list)
{
    const struct ms_state *state = &renderer->state;
    bool can_hide_text = !state->hidden[MS_GRAPHIC_LAYER] && !state->graphic_inverse;
    if (!state->hidden[MS_TEXT_LAYER])
        ms_characters_list(&state->characters, &state->layers[MS_TEXT_LAYER],
                           can_hide_text ? &state->layers[MS_GRAPHIC_LAYER] : NULL, list);
}
