#include "render/misung/characters.h"

#include "render/mono/character_run.h"

#define LARGEST_SIDE (2 * MS_CELL_HEIGHT)
#define LAST_UNICODE 0x10FFFF

void ms_characters_erase(struct ms_characters *characters, box_t box)
{
    box_t corners = {box.x1 - LARGEST_SIDE + 1, box.y1 - LARGEST_SIDE + 1, box.x2, box.y2};
    corners = box_intersect(
        corners, box_at(0, 0, MS_SLOT_COLUMNS * MS_SLOT_SIDE, MS_SLOT_ROWS * MS_SLOT_SIDE));
    for (int row = corners.y1 / MS_SLOT_SIDE; row * MS_SLOT_SIDE < corners.y2; row++) {
        for (int column = corners.x1 / MS_SLOT_SIDE; column * MS_SLOT_SIDE < corners.x2; column++) {
            struct ms_character *old = &characters->slots[row][column];
            if (old->unicode &&
                is_too_much_of_a_glyph(box_area(box_intersect(old->box, box)), box_area(old->box)))
                old->unicode = 0;
        }
    }
}

static struct ms_character *slot_for(struct ms_characters *characters, box_t box)
{
    return &characters->slots[min_int(box.y1 / MS_SLOT_SIDE, MS_SLOT_ROWS - 1)]
                             [min_int(box.x1 / MS_SLOT_SIDE, MS_SLOT_COLUMNS - 1)];
}

void ms_characters_put(struct ms_characters *characters, const struct ms_character *character)
{
    ms_characters_erase(characters, character->box);
    if (character->unicode)
        *slot_for(characters, character->box) = *character;
}

static void archive_character(struct ms_character *character, const struct dots *text,
                              struct archive *archive)
{
    struct ms_glyph *glyph = &character->glyph;
    character->unicode = (uint32_t)archive_int(archive, (int)character->unicode, 1, LAST_UNICODE);
    box_t box = character->box = archive_box(archive, character->box);
    glyph->width = archive_int(archive, glyph->width, MS_CELL_WIDTH, 2 * MS_CELL_WIDTH);
    for (size_t y = 0; y < MS_CELL_HEIGHT; y += 2) {
        uint32_t two = archive_word(archive, (uint32_t)glyph->rows[y] << 16 | glyph->rows[y + 1]);
        glyph->rows[y] = (uint16_t)(two >> 16);
        glyph->rows[y + 1] = (uint16_t)two;
    }
    archive_require(archive, box.x1 >= 0 && box.y1 >= 0 && box.x2 <= text->width &&
                                 box_width(box) <= 2 * glyph->width &&
                                 box_height(box) <= LARGEST_SIDE);
}

void ms_characters_archive(struct ms_characters *characters, const struct dots *text,
                           struct archive *archive)
{
    /* Each comes after a true, and a false ends them. */
    if (archive_is_loading(archive)) {
        *characters = (struct ms_characters){0};
        while (archive_has_format(archive, 7) && archive_bool(archive, false)) {
            struct ms_character loaded = {0};
            archive_character(&loaded, text, archive);
            if (!archive->error)
                *slot_for(characters, loaded.box) = loaded;
        }
        return;
    }
    for (size_t row = 0; row < MS_SLOT_ROWS; row++)
        for (size_t column = 0; column < MS_SLOT_COLUMNS; column++)
            if (characters->slots[row][column].unicode && archive_bool(archive, true))
                archive_character(&characters->slots[row][column], text, archive);
    archive_bool(archive, false);
}

/* Shapes may have changed a few of its lit dots, and a few of its unlit ones. */
static bool shows(const struct ms_character *character, const struct dots *text,
                  const struct dots *graphic)
{
    box_t box = character->box;
    size_t count[2] = {0};
    size_t lost[2] = {0};
    for (int y = box.y1; y < box.y2; y++) {
        for (int x = box.x1; x < box.x2; x++) {
            bool was_lit = ms_glyph_dot(&character->glyph, box, x, y);
            bool is_lit =
                y < text->height &&
                (dots_row(text, y)[x] | (graphic ? dots_row(graphic, y)[x] : 0)) & DOT_LIT;
            count[was_lit]++;
            lost[was_lit] += is_lit != was_lit;
        }
    }
    return !is_too_much_of_a_glyph(lost[0], count[0]) && !is_too_much_of_a_glyph(lost[1], count[1]);
}

static bool has_unconfirmed_dot(const struct dots *text, box_t box)
{
    for (int y = box.y1; y < box.y2; y++)
        for (int x = box.x1; x < box.x2; x++)
            if (dots_row(text, y)[x] & DOT_UNCONFIRMED)
                return true;
    return false;
}

/* The MM21CE places text by the dot, so a blank is told by the width of the gap. */
static void add_to_run(struct character_run *run, const struct ms_character *character,
                       const struct dots *text)
{
    box_t box = box_intersect(character->box, dots_bounds(text));
    box_t gap = {run->box.x2, box.y1, box.x1, box.y2};
    int blank_width = MS_CELL_WIDTH * box_width(box) / character->glyph.width;
    if (box.y1 != run->box.y1 || box.y2 != run->box.y2 || box_width(gap) >= 2 * blank_width)
        character_run_end(run);
    else if (2 * box_width(gap) > blank_width)
        character_run_add(run, ' ', gap, has_unconfirmed_dot(text, gap));
    character_run_add(run, character->unicode, box, has_unconfirmed_dot(text, box));
}

void ms_characters_list(const struct ms_characters *characters, const struct dots *text,
                        const struct dots *graphic, struct text_list *list)
{
    struct character_run run = {.list = list};
    for (size_t row = 0; row < MS_SLOT_ROWS; row++) {
        for (size_t column = 0; column < MS_SLOT_COLUMNS; column++) {
            const struct ms_character *character = &characters->slots[row][column];
            if (character->unicode && shows(character, text, graphic))
                add_to_run(&run, character, text);
        }
        character_run_end(&run);
    }
}
