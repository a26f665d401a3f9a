#include "daemon/status/advice.h"

#include "daemon/status/setup_lines.h"

#include <stdarg.h>
#include <string.h>

#define CONVERTER "a MAX3232 board or a USB RS-232 adapter"

PRINTF_LIKE(2) static void set_cause(struct notice *notice, const char *format, ...)
{
    struct cause cause;
    va_list arguments;
    va_start(arguments, format);
    cause_vset(&cause, format, arguments);
    va_end(arguments);
    printable_copy(notice->cause, sizeof notice->cause, cause.text, strlen(cause.text));
    notice->cure[0] = '\0';
}

PRINTF_LIKE(2) static void add_cure(struct notice *notice, const char *format, ...)
{
    struct cause part;
    size_t used = strlen(notice->cure);
    va_list arguments;
    va_start(arguments, format);
    cause_vset(&part, format, arguments);
    va_end(arguments);
    if (sizeof notice->cure - used > sizeof "...")
        printable_copy(notice->cure + used, sizeof notice->cure - used, part.text,
                       strlen(part.text));
}

static const char *configuration(const struct pump *pump)
{
    const char *path = pump->display->options->config;
    return path ? path : "the configuration (or give it as an option)";
}

static const char *init_file(const struct pump *pump)
{
    return pump->display->card.folder ? "init.txt on the card"
                                      : "init.txt, in a folder that --card names";
}

static void advise_on_mode(struct notice *notice, struct md_mode host, struct md_mode ours,
                           const struct pump *pump)
{
    bool adds_checksum = host.checksum && !ours.checksum;
    if (host.binary != ours.binary)
        add_cure(notice, "Write \"%s\"%s in %s", setup_protocol_line(host),
                 adds_checksum ? " and \"EnableChecksum\"" : "", init_file(pump));
    else if (adds_checksum)
        add_cure(notice, "Write \"EnableChecksum\" in %s", init_file(pump));
    if (ours.checksum && !host.checksum)
        add_cure(notice, "%s \"EnableChecksum\" from init.txt",
                 host.binary != ours.binary ? ", remove" : "Remove");
}

/* Its commands were understood, so the present rate is the host's. */
static void advise_on_backpack(struct notice *notice, enum backpack_id id, const struct pump *pump)
{
    const struct options *options = pump->display->options;
    uint32_t baud = pump_line(pump).baud;
    set_cause(notice, "The host seems to talk to %s", backpacks[id].maker);
    add_cure(notice, "Write ");
    if (options->model.ops != &hd44780_ops)
        add_cure(notice, "\"%s\", or the size that it has, and ",
                 setup_model_line(FAMILY_HD44780).text);
    add_cure(notice, "\"%s\"", setup_backpack_line(id).text);
    if (options->source == SOURCE_SERIAL && !options->serial.baud && baud != backpacks[id].baud)
        add_cure(notice, " and \"baud = %u\"", (unsigned)baud);
    add_cure(notice, " in %s", configuration(pump));
}

static void advise_on_dialect(struct notice *notice, struct dialect host, const struct pump *pump)
{
    struct dialect ours = pump->display->ops->dialect(pump->display);
    if (host.family == FAMILY_HD44780 && host.backpack != ours.backpack) {
        advise_on_backpack(notice, host.backpack, pump);
    } else if (host.family != ours.family) {
        set_cause(notice, "The host talks to %s", display_name(host));
        if (host.mode.binary || host.mode.checksum) {
            advise_on_mode(notice, host.mode, ours.mode, pump);
            add_cure(notice, ". ");
        }
        add_cure(notice, "Write \"%s\"%s in %s", setup_model_line(host.family).text,
                 host.family == FAMILY_HD44780 ? ", or the size that it has," : "",
                 configuration(pump));
        if (ours.backpack != BACKPACK_PLAIN)
            add_cure(notice, ", remove \"%s\"", setup_backpack_line(ours.backpack).text);
    } else if (host.lacks_cr) {
        set_cause(notice, "The host ends its commands with LF alone");
        add_cure(notice, "End each with CR (0D).");
        return;
    } else {
        set_cause(notice, "The host speaks the %s protocol, %s checksums",
                  host.mode.binary ? "binary" : "text", host.mode.checksum ? "with" : "without");
        advise_on_mode(notice, host.mode, ours.mode, pump);
    }
    add_cure(notice, ", and restart mdisplayd.");
}

static void advise_on_line(struct notice *notice, const struct line_settings *host,
                           const struct pump *pump)
{
    struct line_settings ours = pump_line(pump);
    bool has_init_file = pump->display->ops->dialect(pump->display).family == FAMILY_MDISPLAY;
    if (host->baud != ours.baud)
        set_cause(notice, "The host seems to send at another baud rate, %u", (unsigned)host->baud);
    else
        set_cause(notice, "The host seems to send with %s parity", parity_name(host->parity));
    if (host->baud != ours.baud && (!has_init_file || pump->display->options->serial.baud))
        add_cure(notice, "Write \"baud = %u\" in %s, and restart mdisplayd. ", (unsigned)host->baud,
                 configuration(pump));
    else if (has_init_file)
        add_cure(notice, "Write \"%s\" in %s, and restart mdisplayd. ",
                 setup_serial_line(host).text, init_file(pump));
    else
        add_cure(notice, "This model has no parity, so the model may be wrong. ");
    add_cure(notice, "To be sure, run \"mdisplayd --detect\".");
}

static void advise_on_noise(struct notice *notice, const struct pump *pump)
{
    enum source_kind source = pump->display->options->source;
    if (source == SOURCE_PTY || source == SOURCE_TCP) {
        set_cause(notice, "The host's bytes are no commands of any display");
        add_cure(notice, "%s: \"--record FILE\" keeps it, and the workbench shows it.",
                 source == SOURCE_PTY
                     ? "A PTY has no baud rate to get wrong, so look at what the program sends"
                     : "It must use raw TCP, without Telnet or encryption. Look at what it sends");
        return;
    }
    set_cause(notice,
              "The bytes are garbled: another baud rate or parity, or RS-232 without a converter");
    add_cure(notice,
             "Run \"mdisplayd --detect\" for the lines to write. If the host's transmit line "
             "idles at a negative voltage, disconnect it and fit " CONVERTER ".");
}

static void add_warning_on_port(struct notice *notice, const struct pump *pump)
{
    if (*pump->link->warning.text)
        add_cure(notice, "%sBeware: %s.", *notice->cure ? " " : "", pump->link->warning.text);
}

void advise_on_finding(struct notice *notice, const struct finding *finding,
                       const struct sample *sample, const struct pump *pump)
{
    switch (finding->kind) {
    case FINDING_DIALECT:
    case FINDING_BACKPACK:
        advise_on_dialect(notice, finding->fit.dialect, pump);
        return;
    case FINDING_REFUSAL:
        set_cause(notice, "The host's commands are refused");
        add_cure(notice, "%s.", finding->fit.refusal.text);
        return;
    case FINDING_INVERTED:
        set_cause(notice, "The signal is inverted: RS-232 without a converter");
        add_cure(notice, "Disconnect it now, since RS-232 levels destroy a GPIO pin. Put " CONVERTER
                         " in between.");
        return;
    case FINDING_LINE:
        advise_on_line(notice, &finding->line, pump);
        break;
    case FINDING_PLAIN_TEXT:
        set_cause(notice, "The host sends text that is no command");
        add_cure(notice,
                 "It starts with '%s'. If that is meant to be shown, write \"%s\" or \"%s\" in %s.",
                 excerpt(sample->bytes, min_size(sample->length, 24)).text,
                 setup_model_line(FAMILY_HD44780).text, setup_model_line(FAMILY_MSMF320240).text,
                 configuration(pump));
        break;
    default:
        advise_on_noise(notice, pump);
    }
    add_warning_on_port(notice, pump);
}

static void add_cure_for_tcp_silence(struct notice *notice, const struct pump *pump)
{
    const struct address *address = &pump->display->options->tcp.address;
    if (pump->link->connected) {
        add_cure(notice, "It is connected. Restart it, in case it draws only at power-on.");
        return;
    }
    add_cure(notice, "Have it connect to %s.", pump->link->path);
    if (address_is_loopback(address))
        add_cure(notice, " Only programs on this machine can; for others, give \"listen\" an "
                         "address, and name them in \"allow\".");
}

void advise_on_silence(struct notice *notice, struct traffic heard, const struct pump *pump)
{
    const struct link *link = pump->link;
    set_cause(notice, heard.bytes > 0 ? "No command has come from the host"
                                      : "Nothing has come from the host");
    if (pump->display->options->source == SOURCE_PTY)
        add_cure(notice, "Start the program that draws, and have it open %s.", link->path);
    else if (pump->display->options->source == SOURCE_TCP)
        add_cure_for_tcp_silence(notice, pump);
    else if (heard.bytes == 0 && heard.errors > 0)
        add_cure(notice, "The line went low. The host may be off, or it is RS-232 without a "
                         "converter: if so, disconnect it and fit " CONVERTER ".");
    else if (!*link->warning.text)
        add_cure(notice,
                 "Switch it off and on, in case it draws only at power-on. Check the ground, "
                 "and that its transmit line goes to this port's receive line: swap the two.");
    add_warning_on_port(notice, pump);
}

void advise_on_missing_port(struct notice *notice, const struct cause *problem)
{
    set_cause(notice, "The serial port cannot be opened");
    add_cure(notice, "%s.", problem->text);
}
