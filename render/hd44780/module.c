#include "render/hd44780/module.h"

#include "render/hd44780/glyphs.h"
#include "render/mono/character_run.h"
#include "render/mono/dots.h"

#define SHORT_HEIGHT 8
#define ALL_LIT 0x3F

static int cell_height(const struct hd_module *module)
{
    return module->tall ? HD_GLYPH_HEIGHT : SHORT_HEIGHT;
}

int hd_module_width(const struct hd_module *module)
{
    return HD_PITCH * module->columns + 1;
}

int hd_module_height(const struct hd_module *module)
{
    return (cell_height(module) + 1) * module->rows + 1;
}

/* One row of a character as DDRAM has it, with the cursor. It has the bit HD_UNCONFIRMED if
 * either the character's code or its definition does. */
static uint16_t character_row(const struct hd_chip *chip, enum hd_rom rom, uint16_t character,
                              int row, bool has_cursor, bool block_phase)
{
    int height = chip->tall_font ? HD_GLYPH_HEIGHT : SHORT_HEIGHT;
    uint8_t code = (uint8_t)character;
    uint16_t mark = character & HD_UNCONFIRMED;
    if (!chip->display_on || row >= height)
        return mark;
    if (has_cursor && ((chip->blink_on && block_phase) || (chip->cursor_on && row == height - 1)))
        return mark | ALL_LIT;
    if (code >= HD_FIRST_ROM_CODE)
        return mark | hd_glyph(rom, code)[row];
    return mark | chip->cgram[(code & (chip->tall_font ? 6 : 7)) * SHORT_HEIGHT + row];
}

/* What drives a row of a cell's dots: a place in DDRAM, and a row of the character there. */
struct source {
    int index, row;
};

static struct source source_of(const struct hd_module *module, const struct hd_chip *chip,
                               int column, int row, int dot_row)
{
    int columns = module->split ? module->columns / 2 : module->columns;
    if (module->split) {
        row = column / columns;
        column %= columns;
    }
    /* The chip has 16 row drivers, eight for each line. With one line it drives the first 8 or 11,
     * so a tall character's last three rows appear where the second line would begin. */
    int driver = row % 2 * SHORT_HEIGHT + dot_row;
    int line = chip->two_lines ? driver / SHORT_HEIGHT : 0;
    int index = hd_module_is_dual(module)
                    ? row / 2 * HD_DDRAM_SIZE + hd_chip_index(chip, line, column)
                    : hd_chip_index(chip, line, row / 2 * columns + column);
    return (struct source){index, driver - line * SHORT_HEIGHT};
}

static uint16_t cell_row(const struct hd_module *module, const struct hd_chip *chip,
                         enum hd_rom rom, int column, int row, int dot_row, bool block_phase)
{
    struct source source = source_of(module, chip, column, row, dot_row);
    return character_row(chip, rom, chip->ddram[source.index], source.row,
                         !chip->in_cgram && source.index == chip->counter, block_phase);
}

static struct cell_grid grid_of(const struct hd_module *module, struct glass glass)
{
    return (struct cell_grid){
        .across = {.count = module->columns, .pitch = HD_PITCH, .blank = module->wide ? 0 : 1},
        .down = {.count = module->rows, .pitch = cell_height(module) + 1, .blank = 1},
        .lit = glass.lit,
        .unlit = glass.unlit,
    };
}

void hd_module_present(const struct hd_module *module, const struct hd_chip *chip,
                       const struct hd_marquee *marquee, enum hd_rom rom, bool block_phase,
                       struct glass glass, struct screen *screen)
{
    struct cell_grid grid = grid_of(module, glass);
    int pitch = grid.down.pitch;
    screen_set_cells(screen, &grid);
    for (int y = 0; y < screen->height; y++) {
        /* A marquee's row has moved left, which brings a part of one more cell into view. */
        int moved = y / pitch == marquee->row ? marquee->dots : 0;
        uint8_t lit[HD_PITCH * (HD_MAX_COLUMNS + 1)] = {0};
        for (int column = 0; y % pitch != 0 && column <= module->columns; column++) {
            uint16_t bits =
                column < module->columns
                    ? cell_row(module, chip, rom, column, y / pitch, y % pitch - 1, block_phase)
                    : character_row(chip, rom, *marquee->hidden, y % pitch - 1, false, false);
            uint8_t mark = bits & HD_UNCONFIRMED ? DOT_UNCONFIRMED : 0;
            for (int x = grid.across.blank; x < HD_PITCH; x++)
                lit[HD_PITCH * column + x] = mark | (bits >> (HD_PITCH - 1 - x) & 1);
        }
        lit[moved + screen->width - 1] = 0; /* the edge of the glass */
        glass_show_row(glass, screen, 0, y, lit + moved, screen->width);
    }
}

/* The A00 set has no degree sign, so hosts use a mark that otherwise only follows a kana. */
static uint32_t unicode_of(const struct hd_chip *chip, enum hd_rom rom, uint8_t code,
                           uint32_t before)
{
    if (code < HD_FIRST_ROM_CODE)
        return FIRST_CUSTOM_CHARACTER + (code & (chip->tall_font ? 6U : 7U));
    uint32_t character = hd_to_unicode(rom, code);
    if (character == U'ﾟ' && (before < U'ﾊ' || before > U'ﾎ'))
        return U'°';
    return character ? character : NAMELESS_CHARACTER;
}

static void list_row(const struct hd_module *module, const struct hd_chip *chip, enum hd_rom rom,
                     int row, int moved, struct text_list *list)
{
    struct character_run run = {.list = list};
    int gap = module->wide ? 0 : 1;
    uint32_t shown = 0;
    for (int column = 0; column < module->columns; column++) {
        struct source top = source_of(module, chip, column, row, 0);
        uint16_t character = chip->ddram[top.index];
        uint16_t bits = 0;
        for (int y = 0; top.row == 0 && y < cell_height(module); y++)
            bits |= character_row(chip, rom, character, y, false, false);
        box_t box = box_at(HD_PITCH * column + gap - moved, (cell_height(module) + 1) * row + 1,
                           HD_PITCH - gap, cell_height(module));
        bool has_dots = bits & ALL_LIT >> gap && box.x1 >= 0;
        shown = has_dots ? unicode_of(chip, rom, (uint8_t)character, shown) : ' ';
        character_run_add(&run, shown, box, bits & HD_UNCONFIRMED);
    }
    character_run_end(&run);
}

void hd_module_list_texts(const struct hd_module *module, const struct hd_chip *chip,
                          const struct hd_marquee *marquee, enum hd_rom rom, struct text_list *list)
{
    for (int row = 0; row < module->rows; row++)
        list_row(module, chip, rom, row, row == marquee->row ? marquee->dots : 0, list);
}
