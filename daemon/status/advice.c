#include "daemon/status/advice.h"

#include "daemon/status/setup_lines.h"

#include <string.h>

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

static void advise_on_mode(struct advice *advice, struct md_mode host, struct md_mode ours,
                           const struct pump *pump)
{
    bool adds_checksum = host.checksum && !ours.checksum;
    if (host.binary != ours.binary)
        advice_add_cure(advice, "Write \"%s\"%s in %s", setup_protocol_line(host),
                        adds_checksum ? " and \"EnableChecksum\"" : "", init_file(pump));
    else if (adds_checksum)
        advice_add_cure(advice, "Write \"EnableChecksum\" in %s", init_file(pump));
    if (ours.checksum && !host.checksum)
        advice_add_cure(advice, "%s \"EnableChecksum\" from init.txt",
                        host.binary != ours.binary ? ", remove" : "Remove");
}

/* Its commands were understood, so the present rate is the host's. */
static void advise_on_backpack(struct advice *advice, enum backpack_id id, const struct pump *pump)
{
    const struct options *options = pump->display->options;
    uint32_t baud = pump_line(pump).baud;
    advice_set_cause(advice, "The host seems to talk to %s", backpacks[id].maker);
    advice_add_cure(advice, "Write ");
    if (options->model.ops != &hd44780_ops)
        advice_add_cure(advice, "\"%s\", or the size that it has, and ",
                        setup_model_line(FAMILY_HD44780).text);
    advice_add_cure(advice, "\"%s\"", setup_backpack_line(id).text);
    if (options->link.kind->is_uart && !options->link.serial.baud && baud != backpacks[id].baud)
        advice_add_cure(advice, " and \"baud = %u\"", (unsigned)baud);
    advice_add_cure(advice, " in %s", configuration(pump));
}

static void advise_on_dialect(struct advice *advice, struct dialect host, const struct pump *pump)
{
    struct dialect ours = pump->display->ops->dialect(pump->display);
    if (host.family == FAMILY_HD44780 && host.backpack != ours.backpack) {
        advise_on_backpack(advice, host.backpack, pump);
    } else if (host.family != ours.family) {
        advice_set_cause(advice, "The host talks to %s", display_name(host));
        if (host.mode.binary || host.mode.checksum) {
            advise_on_mode(advice, host.mode, ours.mode, pump);
            advice_add_cure(advice, ". ");
        }
        advice_add_cure(advice, "Write \"%s\"%s in %s", setup_model_line(host.family).text,
                        host.family == FAMILY_HD44780 ? ", or the size that it has," : "",
                        configuration(pump));
        if (ours.backpack != BACKPACK_PLAIN)
            advice_add_cure(advice, ", remove \"%s\"", setup_backpack_line(ours.backpack).text);
    } else if (host.lacks_cr) {
        advice_set_cause(advice, "The host ends its commands with LF alone");
        advice_add_cure(advice, "End each with CR (0D).");
        return;
    } else {
        advice_set_cause(advice, "The host speaks the %s protocol, %s checksums",
                         host.mode.binary ? "binary" : "text",
                         host.mode.checksum ? "with" : "without");
        advise_on_mode(advice, host.mode, ours.mode, pump);
    }
    advice_add_cure(advice, ", and restart mdisplayd.");
}

static void advise_on_line(struct advice *advice, const struct line_settings *host,
                           const struct pump *pump)
{
    struct line_settings ours = pump_line(pump);
    bool has_init_file = pump->display->ops->dialect(pump->display).family == FAMILY_MDISPLAY;
    if (host->baud != ours.baud)
        advice_set_cause(advice, "The host seems to send at another baud rate, %u",
                         (unsigned)host->baud);
    else
        advice_set_cause(advice, "The host seems to send with %s parity",
                         parity_name(host->parity));
    if (host->baud != ours.baud && (!has_init_file || pump->display->options->link.serial.baud))
        advice_add_cure(advice, "Write \"baud = %u\" in %s, and restart mdisplayd. ",
                        (unsigned)host->baud, configuration(pump));
    else if (has_init_file)
        advice_add_cure(advice, "Write \"%s\" in %s, and restart mdisplayd. ",
                        setup_serial_line(host).text, init_file(pump));
    else
        advice_add_cure(advice, "This model has no parity, so the model may be wrong. ");
    advice_add_cure(advice, "To be sure, run \"mdisplayd --detect\".");
}

static void advise_on_noise(struct advice *advice, const struct pump *pump)
{
    if (pump->link->kind->cure_for_noise) {
        advice_set_cause(advice, "The host's bytes are no commands of any display");
        advice_add_cure(advice, "%s: \"--record FILE\" keeps it, and the workbench shows it.",
                        pump->link->kind->cure_for_noise);
        return;
    }
    advice_set_cause(
        advice,
        "The bytes are garbled: another baud rate or parity, or RS-232 without a converter");
    advice_add_cure(
        advice, "Run \"mdisplayd --detect\" for the lines to write. If the host's transmit line "
                "idles at a negative voltage, disconnect it and fit " CONVERTER ".");
}

static void add_warning_on_port(struct advice *advice, const struct pump *pump)
{
    if (*pump->link->warning.text)
        advice_add_cure(advice, "%sBeware: %s.", *advice->cure ? " " : "",
                        pump->link->warning.text);
}

void advise_on_finding(struct advice *advice, const struct finding *finding,
                       const struct sample *sample, const struct pump *pump)
{
    switch (finding->kind) {
    case FINDING_DIALECT:
    case FINDING_BACKPACK:
        advise_on_dialect(advice, finding->fit.dialect, pump);
        return;
    case FINDING_REFUSAL:
        advice_set_cause(advice, "The host's commands are refused");
        advice_add_cure(advice, "%s.", finding->fit.refusal.text);
        return;
    case FINDING_INVERTED:
        advice_set_cause(advice, "The signal is inverted: RS-232 without a converter");
        advice_add_cure(advice,
                        "Disconnect it now, since RS-232 levels destroy a GPIO pin. Put " CONVERTER
                        " in between.");
        return;
    case FINDING_LINE:
        advise_on_line(advice, &finding->line, pump);
        break;
    case FINDING_PLAIN_TEXT:
        advice_set_cause(advice, "The host sends text that is no command");
        advice_add_cure(
            advice,
            "It starts with '%s'. If that is meant to be shown, write \"%s\" or \"%s\" in %s.",
            excerpt(sample->bytes, min_size(sample->length, 24)).text,
            setup_model_line(FAMILY_HD44780).text, setup_model_line(FAMILY_MSMF320240).text,
            configuration(pump));
        break;
    default:
        advise_on_noise(advice, pump);
    }
    add_warning_on_port(advice, pump);
}

void advise_on_silence(struct advice *advice, struct traffic heard, const struct pump *pump)
{
    const struct link *link = pump->link;
    advice_set_cause(advice, heard.bytes > 0 ? "No command has come from the host"
                                             : "Nothing has come from the host");
    link->kind->advise_on_silence(link, heard.bytes == 0 && heard.errors > 0, advice);
    add_warning_on_port(advice, pump);
}

void advise_on_missing_port(struct advice *advice, const struct cause *problem)
{
    advice_set_cause(advice, "The serial port cannot be opened");
    advice_add_cure(advice, "%s.", problem->text);
}
