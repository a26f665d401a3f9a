#include "daemon/status/advice.h"

static void advise_on_line(struct advice *advice, const struct line_settings *host,
                           const struct setup *ours, const struct family_wording *wording)
{
    if (host->baud != ours->baud)
        advice_set_cause(advice, "The host seems to send at another baud rate, %u",
                         (unsigned)host->baud);
    else
        advice_set_cause(advice, "The host seems to send with %s parity",
                         parity_name(host->parity));
    if (host->baud != ours->baud && (!wording->advise_on_line || ours->has_baud_option))
        advice_add_cure(advice, "Write \"baud = %u\" in %s, and restart mdisplayd. ",
                        (unsigned)host->baud, ours->configuration);
    else if (wording->advise_on_line)
        wording->advise_on_line(advice, host, ours);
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
                       const struct sample *sample, const struct pump *pump,
                       const char *config_file)
{
    const struct display *display = pump->display;
    struct setup ours = {
        .dialect = display->family->dialect(display),
        .configuration = config_file ? config_file : "the configuration (or give it as an option)",
        .has_card = display->card.folder != NULL,
        .baud = display_port_line(display).baud,
        .is_on_uart = pump->link->kind->is_uart,
        .has_baud_option = display->config.baud != 0,
    };
    switch (finding->kind) {
    case FINDING_DIALECT:
    case FINDING_VARIANT:
        advise_on_dialect(advice, finding->fit.dialect, &ours);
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
        advise_on_line(advice, &finding->line, &ours, display->family->wording);
        break;
    case FINDING_PLAIN_TEXT:
        advice_set_cause(advice, "The host sends text that is no command");
        advice_add_cure(advice,
                        "It starts with '%s'. If that is meant to be shown, write \"model = %s\" "
                        "or \"model = %s\" in %s.",
                        excerpt(sample->bytes, min_size(sample->length, 24)).text,
                        wording_for_plain_text(1)->usual_model,
                        wording_for_plain_text(2)->usual_model, ours.configuration);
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
