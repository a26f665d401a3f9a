/* Comfile's M Display. */
#include "daemon/display/mdisplay/mdisplay.h"

#include "daemon/display/demo.h"

static struct dialect dialect(const struct display *display)
{
    return (struct dialect){FAMILY_MDISPLAY, .mode = mdisplay_of(display)->mode};
}

/* As the Color command takes it. */
static void spell_color(uint32_t argb, char text[9])
{
    uint32_t color = argb ^ 0xFF000000;
    snprintf(text, 9, "%0*X", color >> 24 ? 8 : 6, (unsigned)color);
}

static void describe_style(const struct md_state *state, struct setting_sink *sink)
{
    char from[9], to[9];
    spell_color(state->paint.color, from);
    spell_color(state->paint.end_color, to);
    if (state->paint.kind == PAINT_SOLID)
        setting_add(sink, "Paint", "%s", from);
    else
        setting_add(sink, "Paint", "%s %s to %s",
                    state->paint.kind == PAINT_LINEAR ? "linear" : "radial", from, to);
    setting_add(sink, "Font", "%s", *state->font_name ? state->font_name : "built-in");
    setting_add(sink, "Font size", "%g", state->font_size);
}

static void describe_extensions(const struct mdisplay *md, struct setting_sink *sink)
{
    const struct md_state *state = md_renderer_state(md->renderer);
    setting_add(sink, "Text align", "%s", md_keyword(MD_ALIGN, (int32_t)state->align));
    setting_add(sink, "Shaping", "%s", state->shapes_text ? "on" : "off");
    setting_add(sink, "Touch", "%s", md->display.ignores_touches ? "off" : "on");
    setting_add(sink, "Touch areas", "%zu", md->areas.defined.count);
}

static void describe(const struct display *display, struct setting_sink *sink)
{
    const struct mdisplay *md = mdisplay_of(display);
    const struct md_settings *settings = &md->settings;
    setting_add(sink, "Protocol", "%s", settings->mode.binary ? "binary" : "text (UTF-8)");
    setting_add(sink, "Checksum", "%s", settings->mode.checksum ? "on" : "off");
    setting_add(sink, "Orientation", "%d", settings->orientation);
    setting_add(sink, "Boot image", "%s", *settings->boot_image ? settings->boot_image : "none");
    setting_add(sink, "Active layer", "%u", md_renderer_active_layer(md->renderer));
    setting_add(sink, "Flush", "%s", display->screen->frozen ? "disabled" : "enabled");
    describe_style(md_renderer_state(md->renderer), sink);
    if (!display->options->strict)
        describe_extensions(md, sink);
}

static bool help(const struct display *display, size_t index, struct command_help *entry)
{
    if (index >= md_spec_count ||
        (display->options->strict && md_spec_is_extension(&md_specs[index])))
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
    bool strict = display->options->strict;
    md->parser.strict = display->card.short_names_only = strict;
    display->trace.has_status_codes = true;
    display->tasks[ORIGIN_HOST].done = mdisplay_reply;
    return md_renderer_create(&md->renderer, display->screen, card_as_file_source(&display->card),
                              strict, cause);
}

static void finish(struct display *display)
{
    md_renderer_destroy(mdisplay_of(display)->renderer);
}

const struct display_ops mdisplay_ops = {
    .size = sizeof(struct mdisplay),
    .init = init,
    .finish = finish,
    .power_on = mdisplay_power_on,
    .feed = mdisplay_feed,
    .line_error = mdisplay_line_error,
    .end_of_input = mdisplay_end_of_input,
    .join = mdisplay_join,
    .archive = mdisplay_archive,
    .restored = mdisplay_restored,
    .run_line = mdisplay_run_line,
    .dialect = dialect,
    .describe = describe,
    .help = help,
    .example = "# One command a line, as in a script on the card.\n"
               "Clear\n"
               "LinearGradient 40 40 20D8B8 440 200 4888FF\n"
               "FillRectangle 40 40 400 160 24\n"
               "Color FFFFFF\n"
               "FontSize 48\n"
               "FillText 76 136 \"Hello, 안녕!\"\n",
    .write_demo = demo_write_mdisplay,
    .resume = mdisplay_resume,
    .tick = mdisplay_tick,
    .touch = mdisplay_touch,
};
