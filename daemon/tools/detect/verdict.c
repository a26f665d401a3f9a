#include "daemon/tools/detect/verdict.h"

#include "daemon/status/setup_lines.h"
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
        printf("; commands for %s: %zu", display_name(hearing->fit.dialect), hearing->fit.commands);
    puts(hearing->confidence == HEARD_TEXT ? "; plain text" : "");
}

static void print_equal_backpacks(const struct hearing *best)
{
    for (enum backpack_id id = best->fit.dialect.backpack + 1; id < BACKPACK_COUNT; id++) {
        struct fit fit = trial_of(&best->sample, (struct dialect){FAMILY_HD44780, .backpack = id});
        if (fit.is_convincing && fit.command_bytes == best->fit.command_bytes &&
            fit.good_bytes == best->fit.good_bytes)
            printf("These commands also suit %s: \"%s\".\n", backpacks[id].maker,
                   setup_backpack_line(id).text);
    }
}

static void print_remarks(const struct hearing *best)
{
    struct dialect dialect = best->fit.dialect;
    if (dialect.family == FAMILY_MDISPLAY)
        puts("The commands do not tell the screen's size: mdp070n is 800x480, mdp056n 640x480 and\n"
             "mdp043n 480x272.");
    else if (dialect.family == FAMILY_HD44780)
        puts("The bytes do not tell the size: put the LCD's columns and rows in place of 20x4.");
    else if (trial_of(&best->sample, (struct dialect){.family = FAMILY_MM21CE}).command_bytes ==
             trial_of(&best->sample, (struct dialect){.family = FAMILY_MSMF320240}).command_bytes)
        puts("These commands suit both Misung models: msmf320240 is 320x240, and mm21ce 240x128.");
    if (dialect.family == FAMILY_HD44780)
        print_equal_backpacks(best);
    if (dialect.lacks_cr)
        puts("The host ends its commands with LF alone. It must end them with CR.");
    if (dialect.family != FAMILY_MDISPLAY && best->line.parity != PARITY_NONE)
        puts("The host sends with parity, which this model lacks. Turn that off in the host.");
}

static void print_lines(const struct hearing *best, enum family family, const char *port)
{
    printf("\nIn the configuration (" MDISPLAYD_CONFIG "):\n\n    %s\n    serial = %s\n",
           setup_model_line(family).text, port);
    if (best->fit.dialect.backpack != BACKPACK_PLAIN)
        printf("    %s\n", setup_backpack_line(best->fit.dialect.backpack).text);
    if (family != FAMILY_MDISPLAY) {
        printf("    baud = %u\n\n", (unsigned)best->line.baud);
        return;
    }
    printf("\nIn init.txt on the card:\n\n    %s\n    %s\n%s\n",
           setup_serial_line(&best->line).text, setup_protocol_line(best->fit.dialect.mode),
           best->fit.dialect.mode.checksum ? "    EnableChecksum\n" : "");
}

bool hearing_print_verdict(const struct hearing *best, const char *port)
{
    static const char *const sureness[] = {
        [HEARD_UNSURE] = "Unsure", [HEARD_LIKELY] = "Likely", [HEARD_CERTAIN] = "Certain"};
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
               "A character LCD would show that, and so would a Misung controller.\n",
               line.text, excerpt(best->sample.bytes, min_size(best->sample.length, 32)).text);
        print_lines(best, FAMILY_HD44780, port);
        return true;
    default:
        printf("\n%s: the host talks to %s at %s%s.\n", sureness[best->confidence],
               display_name(best->fit.dialect), line.text, dialect_remark(best->fit.dialect));
        print_lines(best, best->fit.dialect.family, port);
        print_remarks(best);
        return true;
    }
}
