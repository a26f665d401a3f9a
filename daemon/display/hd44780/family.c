/* HD44780 character LCDs, behind their serial backpacks. */
#include "base/language.h"
#include "base/option_value.h"
#include "base/words.h"
#include "daemon/display/hd44780/board.h"
#include "protocol/backpack/spelling.h"
#include "protocol/effect.h"

#include <ctype.h>
#include <errno.h>
#include <string.h>
#include <strings.h>

/* Reads the separator and up to two digits. Returns 0 if they are not there. */
static int read_count(const char **text, char separator)
{
    int count = 0;
    if (tolower((unsigned char)**text) != separator)
        return 0;
    for (++*text; isdigit((unsigned char)**text) && count < 10; ++*text)
        count = count * 10 + (**text - '0');
    return count;
}

static int read_module(struct hd_module *module, const char *name, struct cause *cause)
{
    if (strncasecmp(name, "hd44780", strlen("hd44780")) != 0)
        return -ENOENT;
    const char *rest = name + strlen("hd44780");
    *module = (struct hd_module){.columns = read_count(&rest, '-')};
    module->rows = read_count(&rest, 'x');
    module->tall = strcasecmp(rest, "-5x10") == 0;
    module->split = strcasecmp(rest, "-split") == 0;
    if (module->columns < HD_MIN_COLUMNS || module->columns > HD_MAX_COLUMNS ||
        (module->rows != 1 && module->rows != 2 && module->rows != 4))
        return FAIL(cause, -EINVAL,
                    _("expected hd44780-COLSxROWS, with 8 to 40 columns and 1, 2 or 4 rows"));
    if (*rest &&
        (module->rows != 1 || !(module->tall || (module->split && module->columns % 2 == 0))))
        return FAIL(cause, -EINVAL,
                    _("only a size of one row takes an ending: -5x10, or -split for even columns"));
    return 0;
}

static int find_model(struct model *model, const char *name, struct cause *cause)
{
    struct hd_module module;
    int result = read_module(&module, name, cause);
    if (result < 0)
        return result;
    *model = (struct model){.width = hd_module_width(&module), .height = hd_module_height(&module)};
    snprintf(model->name, sizeof model->name, "hd44780-%dx%d%s%s", module.columns, module.rows,
             module.tall ? "-5x10" : "", module.split ? "-split" : "");
    return 0;
}

static const char *backpack_name(int variant)
{
    return variant < BACKPACK_COUNT ? backpacks[variant].name : NULL;
}

static int parse_backpack(struct display_config *config, const char *value, struct cause *cause)
{
    struct word word = word_of(value);
    for (enum backpack_id id = 0; id < BACKPACK_COUNT; id++) {
        if (word_is(&word, backpacks[id].name)) {
            config->variant = (int)id;
            return 0;
        }
    }
    return FAIL(cause, -EINVAL, _("unknown backpack; the backpacks are %s"), backpack_names().text);
}

static int parse_charset(struct display_config *config, const char *value, struct cause *cause)
{
    static const char *const roms[] = {"a00", "a02", "crystalfontz", "cyrillic", NULL};
    int rom = option_choose(value, strlen(value), roms);
    if (rom < 0)
        return FAIL(cause, -EINVAL,
                    _("expected a00 (Japanese), a02 (European), cyrillic or crystalfontz"));
    config_choose(config, "charset", rom);
    return 0;
}

static const struct family_option options[] = {
    {"backpack", "NAME", "an HD44780's serial backpack (default plain)", "mono-colors",
     parse_backpack},
    {"charset", "ROM", "an HD44780's characters: a00 (default), a02, cyrillic or crystalfontz",
     "mono-colors", parse_charset},
    {0},
};

static int complete_config(struct display_config *config, struct cause *cause)
{
    if (config->variant != BACKPACK_PLAIN && config->model.family != &hd44780_family)
        return FAIL(
            cause, -EINVAL,
            "--backpack is for character LCDs; give the size too, such as --model hd44780-20x4");
    return 0;
}

static void print_help(FILE *stream)
{
    fprintf(stream, "Backpacks: %s.\n", backpack_names().text);
}

static bool saves_settings(const struct display_config *config)
{
    return backpack_saves(&backpacks[config->variant]);
}

static struct dialect dialect(const struct display *display)
{
    return (struct dialect){.family = FAMILY_HD44780,
                            .backpack = (enum backpack_id)display->config.variant};
}

static bool help(const struct display *display, size_t index, struct command_help *entry)
{
    struct bp_help found;
    if (!bp_help_at(hd44780_of(display)->backpack, index, &found))
        return false;
    printable_copy(entry->name, sizeof entry->name, found.code.text, strlen(found.code.text));
    printable_copy(entry->summary, sizeof entry->summary, found.summary.text,
                   strlen(found.summary.text));
    snprintf(entry->usage, sizeof entry->usage, "%s", found.usage.text);
    entry->first_cell = found.first_cell;
    return true;
}

static void write_example(struct hd44780 *lcd)
{
    struct bp_help found = {0};
    for (size_t i = 0; !(found.effects & WIPES); i++)
        if (!bp_help_at(lcd->backpack, i, &found))
            return;
    snprintf(lcd->example, sizeof lcd->example,
             "# Bytes in hex, and text in quotes.\n%.8s  # clear\n\"Hello\"\n", found.code.text);
    lcd->mono.display.example = lcd->example;
}

static int init(struct display *display, struct cause *cause)
{
    struct hd44780 *lcd = hd44780_of(display);
    const struct backpack *backpack = &backpacks[display->config.variant];
    struct glass green = {0x203008, 0x9CC020};
    struct glass white = {0x202020, 0xE8E8E8};
    lcd->backpack = lcd->parser.backpack = backpack;
    mono_init(&lcd->mono, backpack->has_white_glass ? white : green, backpack->baud,
              hd44780_read_line);
    lcd->rom = (enum hd_rom)config_choice(&display->config, "charset", (int)backpack->rom);
    if (has_bridge(display))
        bridge_init(display);
    if (display->config.variant != BACKPACK_PLAIN)
        write_example(lcd);
    int result = read_module(&lcd->module, display->config.model.name, cause);
    lcd->module.wide = backpack->has_wide_cells;
    snprintf(lcd->form_name, sizeof lcd->form_name, "%s%s", backpack->name,
             hd_module_is_dual(&lcd->module) ? "-dual" : "");
    lcd->form = backpack_settings_form(lcd->form_name, &lcd->module);
    board_load_saved(lcd);
    if (hd_module_is_dual(&lcd->module) && !backpack_knows_rows(backpack))
        display_complain(display,
                         "rows 3 and 4 of %s have a controller of their own, which the %s backpack "
                         "cannot reach; for a Matrix Orbital LK404 or LCD4041, use --backpack "
                         "matrix-orbital",
                         display->config.model.name, backpack->name);
    return result;
}

const struct family hd44780_family = {
    .models = (const struct model[]){{.name = "hd44780-COLSxROWS"}, {.name = ""}},
    .find_model = find_model,
    .variant_noun = "backpack",
    .variant_name = backpack_name,
    .options = options,
    .complete_config = complete_config,
    .print_help = print_help,

    .has_dots = true,
    .example = "# Bytes in hex, and text in quotes. FE comes before an instruction.\n"
               "FE 40 00 0A 1F 1F 0E 04 00 00  # define character 00\n"
               "FE 01                          # clear\n"
               "FE 80 \"Hello \" 00\n",
    .saves_settings = saves_settings,
    .wording = &hd44780_wording,

    .size = sizeof(struct hd44780),
    .init = init,
    .finish = board_finish,
    .power_on = board_power_on,
    .archive = board_archive,
    .restart = board_restart,

    .parse = hd44780_parse,
    .line_error = hd44780_line_error,
    .cut_off = hd44780_cut_off,
    .join = hd44780_join,
    .starts_command = hd44780_starts_command,
    .run = hd44780_run,
    .spell = hd44780_spell,

    .run_line = mono_run_line,
    .mark_all_unconfirmed = hd44780_mark_all_unconfirmed,
    .expire = board_expire,
    .present = board_present,

    .doubt = bridge_doubt,
    .dialect = dialect,
    .describe = board_describe,
    .list_texts = board_list_texts,
    .help = help,
    .write_demo = hd44780_write_demo,
};
