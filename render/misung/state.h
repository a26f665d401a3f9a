/* What the host has told a Misung controller about its picture. */
#pragma once

#include "render/archive.h"
#include "render/misung/writer.h"

struct ms_state {
    struct dots layers[MS_LAYER_COUNT];
    struct ms_characters characters;
    struct ms_writer writer;
    struct ms_code_sets sets;
    enum ms_style hangul_style, latin_style;
    enum ms_cursor cursor;
    enum ms_layer page_layer;
    bool hidden[MS_LAYER_COUNT], blinks[MS_LAYER_COUNT], graphic_inverse;
};

void ms_state_reset(struct ms_state *state, const struct ms_model *model);
void ms_state_archive(struct ms_state *state, const struct ms_model *model,
                      struct archive *archive);
