#include "daemon/tools/detect/verdict.h"

#include "daemon/display/families.h"
#include "protocol/guess/line_fault.h"

#include <stdio.h>

#define ENOUGH_TEXT 16
#define ENOUGH_NOISE 48 /* fewer bytes may be too few commands to convince */

/* Listening starts and ends anywhere, so the first bytes and the last command may be spoilt. */
static bool has_errors(const struct sample *sample)
{
    return sample->length > 0 && is_at_least_percent(sample->error_count, 5, sample->length);
}

static enum confidence confidence_in(const struct hearing *hearing)
{
    const struct sample *sample = &hearing->sample;
    const struct fit *fit = &hearing->fit;
    bool is_clean = !has_errors(sample);
    bool is_mostly_good = is_at_least_percent(fit->good_bytes, 70, sample->length);
    if (is_clean && (fit->is_proof || (fit->commands >= 4 && is_mostly_good)))
        return HEARD_CERTAIN;
    if (line_is_inverted(sample))
        return HEARD_INVERTED;
    if (fit->is_convincing)
        return fit->commands > 1 && is_clean ? HEARD_LIKELY : HEARD_UNSURE;
    bool is_text = sample_is_readable(sample) && !sample_is_monotonous(sample);
    return sample->length >= ENOUGH_TEXT && is_clean && is_text ? HEARD_TEXT : HEARD_NOISE;
}

void hearing_judge(struct hearing *hearing)
{
    hearing->fit = trial_of_all(&hearing->sample);
    hearing->confidence = confidence_in(hearing);
}

bool hearing_is_garbled(const struct hearing *hearing)
{
    return has_errors(&hearing->sample) ||
           (hearing->confidence == HEARD_NOISE && hearing->sample.length >= ENOUGH_NOISE);
}

bool hearing_is_better(const struct hearing *hearing, const struct hearing *than)
{
    if (hearing->confidence != than->confidence)
        return hearing->confidence > than->confidence;
    return hearing->fit.command_bytes > than->fit.command_bytes;
}

void hearing_print_row(const struct hearing *hearing, FILE *stream)
{
    fprintf(stream, _("  %-12s %4zu bytes, %4zu of them garbled"), line_name(&hearing->line).text,
            hearing->sample.length, hearing->sample.error_count);
    if (hearing->fit.is_convincing)
        fprintf(stream, _("; commands for %s: %zu"), _(dialect_words(hearing->fit.dialect).name),
                hearing->fit.commands);
    fprintf(stream, "%s\n", hearing->confidence == HEARD_TEXT ? _("; plain text") : "");
}

struct advice hearing_verdict(const struct hearing *best)
{
    struct dialect_words words = dialect_words(best->fit.dialect);
    struct phrase line = best->is_parity_unknown ? phrase(_("%u baud"), (unsigned)best->line.baud)
                                                 : phrase("%s", line_name(&best->line).text);
    bool is_certain = best->confidence == HEARD_CERTAIN && !best->is_parity_unknown;
    struct advice advice;
    switch (best->confidence) {
    case HEARD_NOISE:
        advice_set_cause(&advice, _("No setting gave commands"));
        advice_add_cure(&advice, _("The host's display may be none that is served, or the line may "
                                   "be RS-232 without a converter."));
        if (best->is_parity_unknown)
            advice_add_cure(&advice, _("The parity is unknown, since this port has none. Try a "
                                       "Pi's full UART (dtoverlay=disable-bt) or a USB adapter."));
        return advice;
    case HEARD_INVERTED:
        advice_set_cause(&advice, _("At %s the signal is inverted"), line.text);
        advice_add_cure(
            &advice,
            _("It is RS-232 without a converter, which destroys a GPIO pin. "
              "Disconnect it, fit a MAX3232 board or a USB RS-232 adapter, and try again."));
        return advice;
    case HEARD_TEXT:
        advice_set_cause(&advice, _("Unsure: at %s the host sends plain text, such as '%s'"),
                         line.text,
                         excerpt(best->sample.bytes, min_size(best->sample.length, 32)).text);
        advice_add_cure(&advice, _("%s would show that, and so would %s."),
                        _(wording_for_plain_text(1)->plain_text_name),
                        _(wording_for_plain_text(2)->plain_text_name));
        break;
    default:
        advice_set_cause(&advice,
                         is_certain ? _("Certain: the host talks to %s at %s%s")
                         : best->confidence >= HEARD_LIKELY
                             ? _("Likely: the host talks to %s at %s%s")
                             : _("Unsure: the host talks to %s at %s%s"),
                         _(words.name), line.text, *words.remark ? _(words.remark) : "");
    }
    if (best->is_parity_unknown)
        advice_add_cure(
            &advice,
            _("The parity is unknown, since no other parity gave errors; %s is a guess. "
              "A CH340 adapter and a Pi's mini UART report no errors. To be sure, use "
              "the full UART (dtoverlay=disable-bt) or an FTDI adapter."),
            line_name(&best->line).text);
    return advice;
}

static const struct family_wording *wording_of(const struct hearing *best)
{
    return best->confidence == HEARD_TEXT ? wording_for_plain_text(1)
                                          : families[best->fit.dialect.family]->wording;
}

void hearing_print_lines(const struct hearing *best, const char *port, const char *config,
                         FILE *stream)
{
    const struct family_wording *wording = wording_of(best);
    struct dialect_words words = dialect_words(best->fit.dialect);
    fprintf(stream, _("\nIn the configuration (%s):\n"), config);
    fprintf(stream, "\n    model = %s\n    serial = %s\n", wording->usual_model, port);
    if (*words.variant_line)
        fprintf(stream, "    %s\n", words.variant_line);
    if (wording->print_card_lines)
        wording->print_card_lines(stream, best->fit.dialect, &best->line);
    else
        fprintf(stream, "    baud = %u\n\n", (unsigned)best->line.baud);
}

bool hearing_print_verdict(const struct hearing *best, const char *port, const char *config,
                           FILE *stream)
{
    const struct family_wording *wording = wording_of(best);
    struct advice verdict = hearing_verdict(best);
    fprintf(stream, "\n%s.\n%s%s", verdict.cause, verdict.cure, *verdict.cure ? "\n" : "");
    if (best->confidence == HEARD_NOISE || best->confidence == HEARD_INVERTED)
        return false;
    hearing_print_lines(best, port, config, stream);
    if (best->confidence == HEARD_TEXT)
        return true;
    if (wording->print_remarks)
        wording->print_remarks(stream, &best->sample, &best->fit);
    if (!wording->print_card_lines && best->line.parity != PARITY_NONE)
        fputs(_("The host sends with parity, which this model lacks. Turn that off in the host.\n"),
              stream);
    return true;
}
