/* HarfBuzz, loaded only for a host that asks for shaping: with GLib and the other libraries that it
 * brings along, it would add to every daemon's memory and start-up time. */
#pragma once

#include "base/cause.h"

#include <hb-ot.h>

#define HB_FUNCTIONS(X) \
    X(blob_create) \
    X(buffer_add_codepoints) \
    X(buffer_allocation_successful) \
    X(buffer_create) \
    X(buffer_destroy) \
    X(buffer_get_glyph_infos) \
    X(buffer_get_glyph_positions) \
    X(buffer_set_direction) \
    X(buffer_set_flags) \
    X(buffer_set_script) \
    X(face_create_for_tables) \
    X(face_destroy) \
    X(face_set_glyph_count) \
    X(face_set_upem) \
    X(font_create) \
    X(font_destroy) \
    X(font_funcs_create) \
    X(font_funcs_destroy) \
    X(font_funcs_set_glyph_extents_func) \
    X(font_funcs_set_glyph_h_advance_func) \
    X(font_funcs_set_nominal_glyph_func) \
    X(font_funcs_set_variation_glyph_func) \
    X(font_set_funcs) \
    X(ot_tags_from_script_and_language) \
    X(shape_full) \
    X(unicode_funcs_get_default) \
    X(unicode_script)

#define HB_POINTER(name) __typeof__(hb_##name) *(name);

extern struct hb {
    HB_FUNCTIONS(HB_POINTER)
} hb;

/* Does nothing once it has succeeded. */
int harfbuzz_load(struct cause *cause);
