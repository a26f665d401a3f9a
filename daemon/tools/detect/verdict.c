#include "daemon/tools/detect/verdict.h"

#include "daemon/display/families.h"
#include "protocol/guess/line_fault.h"

#include <stdio.h>

#define ENOUGH_TEXT 16

static enum confidence confidence_in(const struct hearing *hearing)
{
    const struct sample *sample = &hearing->sample;
    const struct fit *fit = &hearing->fit;
    /* Listening starts and ends anywhere, so the first bytes and the last command may be spoilt. */
    bool is_clean = !is_at_least_percent(sample->error_count, 5, sample->length);
    if (fit->commands >= 4 && is_clean && is_at_least_percent(fit->good_bytes, 70, sample->length))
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

bool hearing_is_better(const struct hearing *hearing, const struct hearing *than)
{
    if (hearing->confidence != than->confidence)
        return hearing->confidence > than->confidence;
    return hearing->fit.command_bytes > than->fit.command_bytes;
}

void hearing_print_row(const struct hearing *hearing)
{
    printf("  %-12s %4zu bytes, %4zu of them garbled", line_name(&hearing->line).text,
           hearing->sample.length, hearing->sample.error_count);
    if (hearing->fit.is_convincing)
        printf("; commands for %s: %zu", dialect_words(hearing->fit.dialect).name,
               hearing->fit.commands);
    puts(hearing->confidence == HEARD_TEXT ? "; plain text" : "");
}

static void print_lines(const struct hearing *best, const struct family_wording *wording,
                        const char *port)
{
    struct dialect_words words = dialect_words(best->fit.dialect);
    printf("\nIn the configuration (" MDISPLAYD_CONFIG "):\n\n    model = %s\n    serial = %s\n",
           wording->usual_model, port);
    if (*words.variant_line)
        printf("    %s\n", words.variant_line);
    if (wording->print_card_lines)
        wording->print_card_lines(stdout, best->fit.dialect, &best->line);
    else
        printf("    baud = %u\n\n", (unsigned)best->line.baud);
}

bool hearing_print_verdict(const struct hearing *best, const char *port)
{
    static const char *const sureness[] = {
        [HEARD_UNSURE] = "Unsure", [HEARD_LIKELY] = "Likely", [HEARD_CERTAIN] = "Certain"};
    const struct family_wording *wording = families[best->fit.dialect.family]->wording;
    struct dialect_words words = dialect_words(best->fit.dialect);
    struct line_name line = line_name(&best->line);
    switch (best->confidence) {
    case HEARD_NOISE:
        puts("\nNo setting gave commands. The line may be RS-232 without a converter, or the host\n"
             "may be meant for another display.");
        return false;
    case HEARD_INVERTED:
        printf(
            "\nAt %s the signal is inverted: it is RS-232 without a converter, which destroys a\n"
            "GPIO pin. Disconnect it, fit a MAX3232 board or a USB RS-232 adapter, and try "
            "again.\n",
            line.text);
        return false;
    case HEARD_TEXT:
        printf("\nUnsure: at %s the host sends plain text, such as '%s'.\n"
               "%s would show that, and so would %s.\n",
               line.text, excerpt(best->sample.bytes, min_size(best->sample.length, 32)).text,
               wording_for_plain_text(1)->plain_text_name,
               wording_for_plain_text(2)->plain_text_name);
        print_lines(best, wording_for_plain_text(1), port);
        return true;
    default:
        printf("\n%s: the host talks to %s at %s%s.\n", sureness[best->confidence], words.name,
               line.text, words.remark);
        print_lines(best, wording, port);
        if (wording->print_remarks)
            wording->print_remarks(stdout, &best->sample, &best->fit);
        if (!wording->print_card_lines && best->line.parity != PARITY_NONE)
            puts("The host sends with parity, which this model lacks. Turn that off in the host.");
        return true;
    }
}
