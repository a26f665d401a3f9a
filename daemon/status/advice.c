#include "daemon/status/advice.h"

#include "daemon/display/families.h"

static void name_line_fault(struct advice *advice, const struct line_settings *host,
                            const struct setup *ours)
{
    if (host->baud != ours->baud)
        advice_set_cause(advice, _("The host seems to send at another baud rate, %u"),
                         (unsigned)host->baud);
    else if (host->parity == PARITY_ODD)
        advice_set_cause(advice, _("The host seems to send with odd parity"));
    else if (host->parity == PARITY_EVEN)
        advice_set_cause(advice, _("The host seems to send with even parity"));
    else
        advice_set_cause(advice, _("The host seems to send without parity"));
}

static void advise_on_line(struct advice *advice, const struct line_settings *host,
                           const struct setup *ours, const struct family_wording *wording)
{
    name_line_fault(advice, host, ours);
    if (host->baud != ours->baud && (!wording->advise_on_line || ours->has_baud_option)) {
        advice_add_cure(advice, _("Write \"baud = %u\" in %s."), (unsigned)host->baud,
                        ours->configuration);
        advice_add_restart(advice);
    } else if (wording->advise_on_line) {
        wording->advise_on_line(advice, host, ours);
        advice_add_restart(advice);
    } else {
        advice_add_cure(advice, _("This model has no parity, so the model may be wrong."));
    }
    advice_add_cure(advice,
                    advice_is_for_sd_card()
                        ? _("To be sure, put an empty file named \"detect\" on the SD card.")
                        : _("To be sure, run \"mdisplayd --detect\"."));
}

static void add_cure_for_garbling(struct advice *advice)
{
    advice_add_cure(advice, advice_is_for_sd_card()
                                ? _("To find the lines to write, put an empty file named "
                                    "\"detect\" on the SD card, and switch the Pi off and on.")
                                : _("Run \"mdisplayd --detect\" for the lines to write."));
    advice_add_cure(advice, _("If the host's transmit line idles at a negative voltage, disconnect "
                              "it and fit a MAX3232 board or a USB RS-232 adapter."));
}

static void advise_on_unknown_host(struct advice *advice, const struct link_kind *link)
{
    advice_set_cause(advice,
                     _("The host's display is not recognised, and may be none that is served"));
    if (!link->cure_for_noise) {
        advice_add_cure(advice, _("The bytes may also be garbled, by another baud rate or parity, "
                                  "or RS-232 without a converter."));
        add_cure_for_garbling(advice);
        return;
    }
    advice_add_cure(advice, "%s", _(link->cure_for_noise));
    advice_add_cure(advice, advice_is_for_sd_card()
                                ? _("The workbench shows what it sends.")
                                : _("Look at what it sends: \"--record FILE\" keeps it, and "
                                    "the workbench shows it."));
}

/* A link's own cures name a setting or a port, and leave out where to change it. */
static void add_place_of_settings(struct advice *advice)
{
    if (advice_is_for_sd_card())
        advice_add_cure(advice, _("The settings are in mdisplayd.conf on the SD card. After a "
                                  "change, switch the Pi off and on."));
}

static void add_warning_on_port(struct advice *advice, const struct link *link)
{
    if (!*link->warning.text)
        return;
    advice_add_cure(advice, _("Beware: %s."), link->warning.text);
    add_place_of_settings(advice);
}

static const char *name_configuration(const char *config_file)
{
    if (advice_is_for_sd_card())
        return _("mdisplayd.conf on the SD card");
    return config_file ? config_file : _("the configuration (or give it as an option)");
}

void advise_on_finding(struct advice *advice, const struct finding *finding,
                       const struct sample *sample, const struct pump *pump,
                       const char *config_file)
{
    const struct display *display = pump->display;
    struct setup ours = {
        .dialect = display->family->dialect(display),
        .configuration = name_configuration(config_file),
        .has_card = display->card.folder != NULL,
        .baud = display_port_line(display).baud,
        .is_on_uart = pump->link->kind->is_uart,
        .has_baud_option = display->config.baud != 0,
    };
    switch (finding->kind) {
    case FINDING_TELNET:
        advise_on_telnet(advice);
        return;
    case FINDING_DIALECT:
    case FINDING_VARIANT:
        advise_on_dialect(advice, finding->fit.dialect, &ours);
        if (finding->fit.equals)
            families[finding->fit.dialect.family]->wording->add_equals(advice, &finding->fit);
        return;
    case FINDING_REFUSAL:
        advice_set_cause(advice, _("The host's commands are refused"));
        advice_add_cure(advice, "%s.", finding->fit.refusal.text);
        return;
    case FINDING_INVERTED:
        advice_set_cause(advice, _("The signal is inverted: RS-232 without a converter"));
        advice_add_cure(advice, _("Disconnect it now, since RS-232 levels destroy a GPIO pin. Put "
                                  "a MAX3232 board or a USB RS-232 adapter in between."));
        return;
    case FINDING_LINE:
        advise_on_line(advice, &finding->line, &ours, display->family->wording);
        break;
    case FINDING_PLAIN_TEXT:
        advice_set_cause(advice, _("The host sends text that is no command"));
        advice_add_cure(advice,
                        _("It starts with '%s'. If that is meant to be shown, write \"model = %s\" "
                          "or \"model = %s\" in %s."),
                        excerpt(sample->bytes, min_size(sample->length, 24)).text,
                        wording_for_plain_text(1)->usual_model,
                        wording_for_plain_text(2)->usual_model, ours.configuration);
        advice_add_restart(advice);
        break;
    case FINDING_FORM_FEEDS:
        wording_for_plain_text(1)->advise_on_form_feeds(advice);
        break;
    case FINDING_GARBLED:
        advice_set_cause(
            advice,
            _("The bytes are garbled: another baud rate or parity, or RS-232 without a converter"));
        add_cure_for_garbling(advice);
        break;
    default:
        advise_on_unknown_host(advice, pump->link->kind);
    }
    add_warning_on_port(advice, pump->link);
}

void advise_on_silence(struct advice *advice, struct traffic heard, const struct pump *pump)
{
    const struct link *link = pump->link;
    advice_set_cause(advice, heard.bytes > 0 ? _("No command has come from the host")
                                             : _("Nothing has come from the host"));
    if (pump->display->cure_for_silence)
        advice_add_cure(advice, "%s", _(pump->display->cure_for_silence));
    else
        link->kind->advise_on_silence(link, heard.bytes == 0 && heard.errors > 0, advice);
    add_warning_on_port(advice, link);
}

void advise_on_closed_port(struct advice *advice, const struct link *link)
{
    advice_set_cause(advice, "%s", _(link->kind->cause_while_closed));
    advice_add_cure(advice, "%s.", link->problem.text);
    add_place_of_settings(advice);
}
