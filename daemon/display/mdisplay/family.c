/* Comfile's M Display. */
#include "daemon/display/mdisplay/mdisplay.h"

#include <errno.h>

static struct dialect dialect(const struct display *display)
{
    return (struct dialect){FAMILY_MDISPLAY, .mode = mdisplay_of(display)->mode};
}

/* As the Color command takes it. */
static struct phrase spell_color(uint32_t argb)
{
    uint32_t color = argb ^ 0xFF000000;
    return phrase("%0*X", color >> 24 ? 8 : 6, (unsigned)color);
}

static void describe(const struct display *display, struct setting_sink *sink)
{
    const struct mdisplay *md = mdisplay_of(display);
    const struct md_settings *settings = &md->settings;
    const struct md_state *state = md_renderer_state(md->renderer);
    setting_add(sink, "Protocol", "%s", settings->mode.binary ? "binary" : "text (UTF-8)");
    setting_add(sink, "Checksum", "%s", settings->mode.checksum ? "on" : "off");
    setting_add(sink, "Orientation", "%d", settings->orientation);
    setting_add(sink, "Boot image", "%s", *settings->boot_image ? settings->boot_image : "none");
    setting_add(sink, "Active layer", "%u", md_renderer_active_layer(md->renderer));
    setting_add(sink, "Flush", "%s", display->screen->frozen ? "disabled" : "enabled");
    struct phrase from = spell_color(state->paint.color);
    struct phrase to = spell_color(state->paint.end_color);
    if (state->paint.kind == PAINT_SOLID)
        setting_add(sink, "Paint", "%s", from.text);
    else
        setting_add(sink, "Paint", "%s %s to %s",
                    state->paint.kind == PAINT_LINEAR ? "linear" : "radial", from.text, to.text);
    setting_add(sink, "Font", "%s", *state->font_name ? state->font_name : "built-in");
    setting_add(sink, "Font size", "%g", state->font_size);
    if (display->config.strict) /* which has no extensions */
        return;
    setting_add(sink, "Text align", "%s", md_keyword(MD_ALIGN, (int32_t)state->align));
    setting_add(sink, "Shaping", "%s", state->shapes_text ? "on" : "off");
    setting_add(sink, "Touch", "%s", md->display.finger.is_ignored ? "off" : "on");
    setting_add(sink, "Touch areas", "%zu", md->areas.defined.count);
    setting_add(sink, "Mark", "%s", md->mark == NO_MARK ? "none" : phrase("%d", md->mark).text);
}

static void list_texts(const struct display *display, struct text_list *list)
{
    md_renderer_list_texts(mdisplay_of(display)->renderer, list);
}

static bool help(const struct display *display, size_t index, struct command_help *entry)
{
    if (index >= md_spec_count ||
        (display->config.strict && md_spec_is_extension(&md_specs[index])))
        return false;
    snprintf(entry->usage, sizeof entry->usage, "%s", md_specs[index].usage);
    snprintf(entry->summary, sizeof entry->summary, "%s%s", md_specs[index].summary,
             md_spec_is_extension(&md_specs[index]) ? " (extension)" : "");
    snprintf(entry->name, sizeof entry->name, "%s", md_specs[index].name);
    return true;
}

static int init(struct display *display, struct cause *cause)
{
    struct mdisplay *md = mdisplay_of(display);
    bool strict = display->config.strict;
    md->parser.strict = display->card.short_names_only = strict;
    display->card.searches = card_searches_create();
    if (!display->card.searches)
        return FAIL_NO_MEMORY(cause);
    int result = md_renderer_create(&md->renderer, display->screen,
                                    card_as_file_source(&display->card), strict, cause);
    if (result == 0 && display->config.lists_texts)
        md_renderer_expect_listing(md->renderer);
    return result;
}

static void finish(struct display *display)
{
    md_renderer_destroy(mdisplay_of(display)->renderer);
    card_searches_destroy(display->card.searches);
}

const struct family mdisplay_family = {
    .models = mdisplay_models,
    .options = mdisplay_options,
    .complete_config = mdisplay_complete_config,

    .example = "# One command a line, as in a script on the card.\n"
               "Clear\n"
               "LinearGradient 40 40 20D8B8 440 200 4888FF\n"
               "FillRectangle 40 40 400 160 24\n"
               "Color FFFFFF\n"
               "FontSize 48\n"
               "FillText 76 136 \"Hello, 안녕!\"\n",
    .reset_line = "Reset", /* its boot image may take long */
    .card_rules = &mdisplay_card_rules,
    .wording = &mdisplay_wording,

    .size = sizeof(struct mdisplay),
    .init = init,
    .finish = finish,
    .power_on = mdisplay_power_on,
    .archive = mdisplay_archive,
    .check_state = mdisplay_check_state,
    .restart = mdisplay_restart,

    .parse = mdisplay_parse,
    .line_error = mdisplay_line_error,
    .cut_off = mdisplay_cut_off,
    .join = mdisplay_join,
    .run = mdisplay_run,
    .spell = mdisplay_spell,
    .reply = mdisplay_reply,
    .spell_verdict = mdisplay_spell_verdict,

    .run_line = mdisplay_run_line,
    .mark_all_unconfirmed = mdisplay_mark_all_unconfirmed,
    .draw_on = mdisplay_draw_on,
    .expire = mdisplay_expire,
    .touch = mdisplay_touch,
    .area_at = mdisplay_area_at,

    .dialect = dialect,
    .describe = describe,
    .list_texts = list_texts,
    .help = help,
    .write_demo = mdisplay_write_demo,
};
