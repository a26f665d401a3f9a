/* Misung's MSMF320240-2 and MM21CE. */
#include "base/language.h"
#include "base/option_value.h"
#include "daemon/display/misung/controller.h"
#include "render/misung/bitmap_font.h"

#include <errno.h>
#include <string.h>

static int parse_quirks(struct display_config *config, const char *value, struct cause *cause)
{
    static const char *const names[] = {"none", "two-layers", "prose-codes", "keep-korean", NULL};
    static const int quirks[] = {0, MS_TWO_LAYERS, MS_PROSE_CODES, MS_KEEP_KOREAN};
    int chosen = 0;
    while (*value) {
        size_t length = strcspn(value, ", ");
        int index = option_choose(value, length, names);
        if (index < 0)
            return FAIL(cause, -EINVAL,
                        _("expected none, or some of two-layers, prose-codes and keep-korean"));
        chosen |= quirks[index];
        value += length + strspn(value + length, ", ");
    }
    config_choose(config, "quirks", chosen);
    return 0;
}

static const struct family_option options[] = {
    {"boot-page", NULL, "show image page 0 when an MSMF320240-2 starts", "mono-colors", NULL},
    {"quirks", "A,B", "Misung: two-layers, prose-codes, keep-korean or none (default)",
     "mono-colors", parse_quirks},
    {0},
};

static int complete_config(struct display_config *config, struct cause *cause)
{
    const struct family *family = config->model.family;
    int quirks = config_choice(config, "quirks", 0);
    if (config_choice(config, "boot-page", false) && family != &msmf320240_family)
        return FAIL(cause, -EINVAL, "--boot-page is for the msmf320240 only");
    if (quirks && family != &mm21ce_family && family != &msmf320240_family)
        return FAIL(cause, -EINVAL, "--quirks is for the Misung models only");
    if (quirks & (MS_TWO_LAYERS | MS_PROSE_CODES) && family != &mm21ce_family)
        return FAIL(cause, -EINVAL,
                    "the quirks two-layers and prose-codes are for the mm21ce only");
    return 0;
}

static bool saves_settings(const struct display_config *config)
{
    return config->model.family == &msmf320240_family;
}

static void check_fonts(struct card_survey *survey)
{
    for (enum bitmap_font_id id = 0; id < BITMAP_FONT_COUNT; id++) {
        char path[PATH_MAX];
        struct cause cause;
        if (bitmap_font_find(id, path, &cause) == 0)
            card_finding(survey, FINE, "%s", path);
        else
            card_finding(survey, PROBLEM, "%s", cause.text);
    }
}

static void print_remarks(FILE *stream, const struct sample *sample, const struct fit *fit)
{
    (void)fit;
    if (trial_of(sample, (struct dialect){.family = FAMILY_MM21CE}).command_bytes ==
        trial_of(sample, (struct dialect){.family = FAMILY_MSMF320240}).command_bytes)
        fputs(_("These commands suit both Misung models: msmf320240 is 320x240, and mm21ce "
                "240x128.\n"),
              stream);
}

static struct dialect dialect(const struct display *display)
{
    return (struct dialect){.family = display->family == &mm21ce_family ? FAMILY_MM21CE
                                                                        : FAMILY_MSMF320240};
}

static bool help(const struct display *display, size_t index, struct command_help *entry)
{
    const struct ms_model *model = misung_of(display)->parser.model;
    const struct ms_spec *spec = ms_spec_at(model, index);
    size_t used = 0;
    unsigned width;
    if (!spec)
        return false;
    *entry = (struct command_help){0};
    ms_format_name(spec, entry->name, sizeof entry->name);
    snprintf(entry->summary, sizeof entry->summary, "%s", spec->summary);
    for (size_t i = 0; (width = ms_parameter_bytes(model, spec, i)); i++)
        used += (size_t)snprintf(entry->usage + used, sizeof entry->usage - used, "%s%c:%s",
                                 i ? " " : "", width == 2 ? 'w' : 'd', spec->parameters[i].name);
    return true;
}

static void list_texts(const struct display *display, struct text_list *list)
{
    ms_renderer_list_texts(&misung_of(display)->renderer, list);
}

#define SHARED \
    .has_dots = true, .saves_settings = saves_settings, .card_rules = &misung_card_rules, \
    .check_fonts = check_fonts, .size = sizeof(struct misung), .init = misung_init, \
    .finish = misung_finish, .power_on = misung_power_on, .archive = misung_archive, \
    .restart = misung_restart, .parse = misung_parse, .line_error = misung_line_error, \
    .cut_off = misung_cut_off, .join = misung_join, .starts_command = misung_starts_command, \
    .run = misung_run, .spell = misung_spell, .mark_all_unconfirmed = misung_mark_all_unconfirmed, \
    .run_line = mono_run_line, .expire = misung_expire, .present = misung_present, \
    .dialect = dialect, .describe = misung_describe, .list_texts = list_texts, .help = help

static const struct family_wording msmf320240_wording = {
    .name = N_("a Misung MSMF320240-2"),
    .usual_model = "msmf320240",
    .plain_text_rank = 2,
    .plain_text_name = N_("a Misung controller"),
    .print_remarks = print_remarks,
};

const struct family msmf320240_family = {
    SHARED,
    .models =
        (const struct model[]){{"msmf320240", .width = 320, .height = 240, .alias = "msmf3202402"},
                               {.name = ""}},
    .options = options, /* for both */
    .complete_config = complete_config,
    .has_touch_panel = true,
    .example = "# Hex bytes, d: for a decimal byte, w: for two, and text in quotes.\n"
               "ESC D 01 ESC D 03            # clear both layers\n"
               "ESC G 09 w:160 d:140 d:60    # a circle\n"
               "ESC C 01 d:14 d:2 \"Hello, 안녕!\"\n",
    .wording = &msmf320240_wording,
    .touch = misung_touch,
    .write_demo = msmf320240_write_demo,
};

static const struct family_wording mm21ce_wording = {
    .name = N_("a Misung MM21CE"),
    .usual_model = "mm21ce",
    .print_remarks = print_remarks,
};

const struct family mm21ce_family = {
    SHARED,
    .models = (const struct model[]){{"mm21ce", .width = 240, .height = 128}, {.name = ""}},
    .ansi = CHINESE_ANSI,
    .example = "# Hex bytes, d: for a decimal byte, and text in quotes.\n"
               "ESC D 01                     # clear the screen\n"
               "ESC G 09 d:120 d:80 d:40     # a circle\n"
               "ESC C 01 d:9 d:1 \"Hello, 你好!\"\n",
    .wording = &mm21ce_wording,
    .write_demo = mm21ce_write_demo,
};
