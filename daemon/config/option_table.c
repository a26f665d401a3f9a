#include "daemon/config/option_table.h"

#include "base/option_value.h"
#include "base/words.h"
#include "daemon/display/families.h"

#include <errno.h>
#include <string.h>

static int parse_model(struct options *options, const char *value, struct cause *cause)
{
    return model_find(&options->display.model, value, cause);
}

static int parse_baud(struct options *options, const char *value, struct cause *cause)
{
    int baud;
    if (!option_number(value, strlen(value), 50, 4000000, &baud))
        return FAIL(cause, -EINVAL, _("expected a rate from 50 to 4000000"));
    options->link.serial.baud = (uint32_t)baud;
    return 0;
}

static int parse_host_power(struct options *options, const char *value, struct cause *cause)
{
    return power_options_parse(&options->host_power, value, cause);
}

static int parse_silence(struct options *options, const char *value, struct cause *cause)
{
    const int day = 24 * 60 * 60;
    int seconds;
    if (!option_number(value, strlen(value), 0, day, &seconds))
        return FAIL(cause, -EINVAL, _("expected whole seconds up to %d, or 0 for never"), day);
    options->display.silence = (uint64_t)seconds * SECOND;
    return 0;
}

static int parse_fail_on(struct options *options, const char *value, struct cause *cause)
{
    static const char *const levels[] = {"nak", "note", NULL};
    int level = 0;
    int result = option_keyword(value, levels, &level, cause);
    options->fail_on = level == 0 ? FAIL_ON_NAK : FAIL_ON_NOTE;
    return result;
}

static int parse_output(struct options *options, const char *value, struct cause *cause)
{
    static const char *const kinds[] = {"auto", "drm", "fbdev", "none", NULL};
    size_t length = strcspn(value, ":");
    int kind = option_choose(value, length, kinds);
    const char *device = value[length] ? value + length + 1 : NULL;
    if (kind < 0 || (device && (!*device || kind == OUTPUT_AUTO || kind == OUTPUT_NONE)))
        return FAIL(cause, -EINVAL, _("expected auto, drm[:DEVICE], fbdev[:DEVICE] or none"));
    options->output.kind = (enum output_kind)kind;
    options->output.device = device;
    options->output_given = true;
    return 0;
}

static int parse_rotate(struct options *options, const char *value, struct cause *cause)
{
    int *degrees = &options->output.mounting.rotation;
    struct word word = word_of(value);
    options->output.has_rotation = !word_is(&word, "auto");
    if (options->output.has_rotation &&
        (!option_number(value, word.length, 0, 270, degrees) || *degrees % 90 != 0))
        return FAIL(cause, -EINVAL, _("expected 0, 90, 180, 270 or auto"));
    return 0;
}

static int parse_margins(struct options *options, const char *value, struct cause *cause)
{
    int sides[4];
    size_t count = 0;
    for (; *value && count < ARRAY_LENGTH(sides); count++) {
        size_t length = strcspn(value, ", ");
        if (!option_number(value, length, 0, 4096, &sides[count]))
            break;
        value += length + strspn(value + length, ", ");
    }
    if (*value || count < ARRAY_LENGTH(sides))
        return FAIL(cause, -EINVAL,
                    _("expected TOP,RIGHT,BOTTOM,LEFT in pixels, such as 10,24,10,24"));
    options->output.mounting.margins = (struct margins){sides[0], sides[1], sides[2], sides[3]};
    return 0;
}

static int parse_mode(struct options *options, const char *value, struct cause *cause)
{
    struct output_options *output = &options->output;
    size_t length = strcspn(value, "@");
    const char *rate = value + length + 1;
    output->mode_refresh = 0;
    if (!option_size(value, length, 8192, &output->mode_width, &output->mode_height) ||
        (value[length] && !option_number(rate, strlen(rate), 1, 240, &output->mode_refresh)))
        return FAIL(cause, -EINVAL,
                    _("expected WIDTHxHEIGHT or WIDTHxHEIGHT@HZ, such as 800x480@60"));
    return 0;
}

static int parse_web(struct options *options, const char *value, struct cause *cause)
{
    options->web.enabled = true;
    return address_parse(&options->web.address, value, cause);
}

static int parse_listen(struct options *options, const char *value, struct cause *cause)
{
    int result = address_parse(&options->link.tcp.address, value, cause);
    options->link.tcp.address = address_unmapped(&options->link.tcp.address);
    return result;
}

static int parse_connect(struct options *options, const char *value, struct cause *cause)
{
    return server_parse(&options->link.server, value, cause);
}

static int parse_allow(struct options *options, const char *value, struct cause *cause)
{
    return allow_list_add(&options->link.tcp.allowed, value, cause);
}

/* Steps over RRGGBB or #RRGGBB, and the blanks around it. */
static bool read_color(const char **text, uint32_t *color)
{
    const char *digits = *text + strspn(*text, " ");
    digits += *digits == '#';
    struct word word = {digits, strcspn(digits, ", "), false};
    *text = digits + word.length + strspn(digits + word.length, " ");
    return word.length == strlen("RRGGBB") && word_to_hex(&word, color) == 0;
}

static int parse_mono_colors(struct options *options, const char *value, struct cause *cause)
{
    struct glass *colors = &options->display.mono_colors;
    options->display.has_mono_colors = true;
    if (!read_color(&value, &colors->lit) || *value++ != ',' ||
        !read_color(&value, &colors->unlit) || *value)
        return FAIL(cause, -EINVAL, _("expected RRGGBB,RRGGBB for lit and unlit dots"));
    return 0;
}

static int parse_status_screen(struct options *options, const char *value, struct cause *cause)
{
    bool is_shown;
    int result = option_flag(value, &is_shown, cause);
    options->hides_status_screen = !is_shown;
    return result;
}

static int parse_touch(struct options *options, const char *value, struct cause *cause)
{
    static const char *const kinds[] = {"auto", "none", NULL};
    int kind = option_choose(value, strlen(value), kinds);
    if (kind < 0 && !strchr(value, '/'))
        return FAIL(cause, -EINVAL, _("expected auto, none, or a device in /dev/input"));
    options->touch.disabled = kind == 1;
    options->touch.device = kind < 0 ? value : NULL;
    return 0;
}

static int parse_touch_matrix(struct options *options, const char *value, struct cause *cause)
{
    size_t count = 0;
    for (; *value && count < ARRAY_LENGTH(options->touch.matrix); count++) {
        struct word word = {value, strcspn(value, ", "), false};
        if (word_to_real(&word, &options->touch.matrix[count]) < 0)
            break;
        value += word.length + strspn(value + word.length, ", ");
    }
    if (*value || count < ARRAY_LENGTH(options->touch.matrix))
        return FAIL(cause, -EINVAL, _("expected six numbers, such as 1,0,0,0,1,0"));
    return 0;
}

#define AT(field) .offset = offsetof(struct options, field)
#define KEYWORDS(...) .keywords = ((const char *const[]){__VA_ARGS__, NULL})

const struct option_row option_rows[] = {
    {"model", "NAME", "the display to stand in for (default " DEFAULT_MODEL ")",
     .parse = parse_model},
    {"card", "DIR", "the folder that stands for the memory card", AT(display.card)},
    {"fonts", "DIR", "draw with the font files in DIR, and with no installed ones", AT(fonts)},
    {"state", "DIR", "where saved settings live", AT(display.state)},
    {"resume", "DIR", "keep the display's state in DIR, and go on from it", AT(resume)},
    {"startup", "FILE", "run this script at a cold start, in the host's place",
     AT(display.startup)},
    {"learn", NULL, "write that script from what the host sends; alone, for the service", AT(learn),
     .command_line_only = true},
    {"host-power", "LINE", "sense the machine's supply on gpio:N, cts, dsr or dcd; ! inverts",
     .parse = parse_host_power},
    {"silence", "SECONDS", "grey the picture after so long without a valid command",
     .parse = parse_silence},
    {"mono-colors", "FG,BG", "RRGGBB of a mono model's lit and unlit dots",
     .parse = parse_mono_colors, .takes_colors = true},
    {"strict", NULL, "refuse what the real module would refuse", AT(display.strict)},
    {"serial", "DEVICE", "listen on a UART", .link = &serial_link},
    {"baud", "N", "override the display's own baud rate", .parse = parse_baud},
    {"rtscts", NULL, "use RTS/CTS flow control", AT(link.serial.rtscts)},
    {"rs485", NULL, "use the kernel's RS-485 mode", AT(link.serial.rs485)},
    {"pty", "LINK", "create a PTY, and a symlink to it at LINK", .link = &pty_link},
    {"pty-group", "GROUP", "let this group use the PTY", AT(link.pty_group)},
    {"pace", NULL, "make a PTY or TCP as slow as the serial line", AT(link.pace)},
    {"listen", "[ADDRESS:]PORT", "take the host over TCP; the address defaults to 127.0.0.1",
     .parse = parse_listen, .link = &listen_link},
    {"allow", "A,B", "the addresses and networks that may connect, needed on any other",
     .parse = parse_allow, .adds_up = true},
    {"connect", "HOST:PORT", "reach the host through a device server that listens there",
     .parse = parse_connect, .link = &connect_link},
    {"replay", "FILE", "take wire bytes from FILE or -, reply on stdout, exit",
     .link = &replay_link, .command_line_only = true},
    {"script", "FILE", "run a script and exit", AT(script), .command_line_only = true},
    {"fail-on", "nak|note", "exit with 1 if a command was refused, or also if one got a note",
     .parse = parse_fail_on, .command_line_only = true},
    {"output", "KIND", "auto (default), drm[:DEVICE], fbdev[:DEVICE] or none",
     .parse = parse_output},
    {"scale", "HOW", "auto (default), fit, integer, stretch or none", AT(output.mounting.scale),
     KEYWORDS("auto", "fit", "integer", "stretch", "none")},
    {"rotate", "DEGREES", "turn the picture clockwise: auto (default), 0, 90, 180 or 270",
     .parse = parse_rotate},
    {"margins", "T,R,B,L", "keep the picture so many pixels from the panel's edges",
     .parse = parse_margins},
    {"connector", "NAME", "use this connector, even if it reads as disconnected",
     AT(output.connector)},
    {"mode", "WxH[@HZ]", "use this video mode", .parse = parse_mode},
    {"pixel-format", "NAME", "auto (default), xrgb8888 or rgb565", AT(output.format),
     KEYWORDS("auto", "xrgb8888", "rgb565")},
    {"backlight", "NAME", "auto (default), software, or a backlight device", AT(output.backlight)},
    {"status-screen", "yes|no", "say on the panel why it is black (default yes)",
     .parse = parse_status_screen},
    {"language", "en|ko", "of the status screen and the advice in the log (default en)",
     AT(language), KEYWORDS("en", "ko")},
    {"touch", "DEVICE", "auto (default), none, or an evdev device", .parse = parse_touch},
    {"touch-matrix", "A,..,F", "calibrate it: x' = Ax + By + C, y' = Dx + Ey + F",
     .parse = parse_touch_matrix},
    {"snapshot", "FILE", "write the screen as a PNG at exit and on SIGUSR1", AT(snapshot)},
    {"web", "[ADDRESS:]PORT", "serve the workbench; the address defaults to 127.0.0.1",
     .parse = parse_web},
    {"web-token", "TOKEN", "the workbench's password, needed on any other address", AT(web.token)},
    {"web-upload", NULL, "let the workbench put files on the card", AT(web.takes_uploads)},
    {"web-view-only", NULL, "let the workbench show the screen, and nothing more",
     AT(web.is_view_only)},
    {"record", "FILE", "keep the host's bytes, for --replay", AT(record)},
    {"demo", NULL, "show a looping tour until the first command", AT(demo)},
    {"trace", NULL, "log every command and reply", AT(trace)},
    {"check", NULL, "diagnose the set-up and exit", AT(check), .command_line_only = true},
    {"detect", NULL, "listen to a host, print the settings that suit it, and exit", AT(detect),
     .command_line_only = true},
    {"config", "FILE", "read options from FILE; the command line wins", AT(config),
     .command_line_only = true},
    {"boot-folder", "DIR", "if it exists, take mdisplayd.conf, card and startup.txt from it",
     AT(wanted_boot_folder), .command_line_only = true},
    {"help", NULL, "show this help", AT(help), .command_line_only = true},
    {"version", NULL, "show the version", AT(version), .command_line_only = true},
};

const size_t option_row_count = ARRAY_LENGTH(option_rows);
