/* A Misung controller's state over a restart. */
#include "daemon/device/misung_controller.h"

/* Its bytes are fed again, which leaves the parser in no state that a host could not. */
static void archive_parser(struct ms_parser *parser, enum ms_code_set set, struct archive *archive)
{
    struct ms_parser saved = *parser;
    saved.length = (size_t)archive_int(archive, (int)saved.length, 0, MS_COMMAND_LIMIT);
    archive_bytes(archive, saved.bytes, saved.length);
    saved.after_cr = archive_bool(archive, saved.after_cr);
    saved.spoiled = archive_bool(archive, saved.spoiled);
    if (!archive_is_loading(archive))
        return;
    struct ms_command unused;
    struct cause cause;
    for (size_t i = 0; i < saved.length; i++)
        ms_parser_feed(parser, set, saved.bytes[i], &unused, &cause);
    parser->after_cr = saved.after_cr;
    parser->spoiled = saved.spoiled && parser->spec;
}

void misung_archive(struct device *device, struct archive *archive)
{
    struct misung *display = misung_of(device);
    struct screen *screen = device->screen;
    ms_state_archive(&display->renderer.state, &display->model, archive);
    archive_parser(&display->parser, display->renderer.state.sets.current, archive);
    screen->backlight = (uint8_t)archive_int(archive, screen->backlight, 0, UINT8_MAX);
    display->touch = (enum ms_touch)archive_int(archive, (int)display->touch, 0, MS_TOUCH_ONCE);
    display->bias = archive_int(archive, display->bias, 0, MISUNG_BIAS_LIMIT);
    device->line.baud = archive_word(archive, device->line.baud);
    display->saved.bias = archive_int(archive, display->saved.bias, 0, MISUNG_BIAS_LIMIT);
    display->saved.baud = archive_word(archive, display->saved.baud);
    archive_require(archive,
                    baud_is_standard(device->line.baud) && baud_is_standard(display->saved.baud));
}
