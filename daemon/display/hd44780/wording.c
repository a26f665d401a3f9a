/* What the diagnosis and --detect say to the owner of a character LCD's host. */
#include "daemon/display/hd44780/board.h"

#define USUAL_MODEL "hd44780-20x4"

static const char size_aside[] = N_("If the LCD has another size, put that in place of 20x4.");

static void add_words(struct dialect dialect, struct dialect_words *words)
{
    const struct backpack *backpack = &backpacks[dialect.backpack];
    if (dialect.backpack == BACKPACK_PLAIN)
        return;
    words->name = backpack->maker;
    snprintf(words->variant_line, sizeof words->variant_line, "backpack = %s", backpack->name);
}

/* Its commands were understood, so the present rate is the host's. */
static bool advise_on_backpack(struct advice *advice, struct dialect host, const struct setup *ours)
{
    const struct backpack *backpack = &backpacks[host.backpack];
    if (host.backpack == ours->dialect.backpack)
        return false;
    bool needs_baud = ours->is_on_uart && !ours->has_baud_option && ours->baud != backpack->baud;
    advice_set_cause(advice, _("The host seems to talk to %s"), _(backpack->maker));
    if (ours->dialect.family != FAMILY_HD44780) {
        advice_add_cure(advice, _("Write \"model = %s\" and \"backpack = %s\" in %s."), USUAL_MODEL,
                        backpack->name, ours->configuration);
        advice_add_cure(advice, "%s", _(size_aside));
    } else {
        advice_add_cure(advice, _("Write \"backpack = %s\" in %s."), backpack->name,
                        ours->configuration);
    }
    if (needs_baud)
        advice_add_cure(advice, _("Write \"baud = %u\" there too."), (unsigned)ours->baud);
    advice_add_restart(advice);
    return true;
}

static void print_remarks(FILE *stream, const struct sample *sample, const struct fit *best)
{
    fputs(_("The bytes do not tell the size: put the LCD's columns and rows in place of 20x4.\n"),
          stream);
    for (enum backpack_id id = best->dialect.backpack + 1; id < BACKPACK_COUNT; id++) {
        struct fit fit = trial_of(sample, (struct dialect){FAMILY_HD44780, .backpack = id});
        if (fit.is_convincing && fit.command_bytes == best->command_bytes &&
            fit.good_bytes == best->good_bytes)
            fprintf(stream, _("These commands also suit %s: \"backpack = %s\".\n"),
                    _(backpacks[id].maker), backpacks[id].name);
    }
}

const struct family_wording hd44780_wording = {
    .name = N_("an HD44780 character LCD"),
    .usual_model = USUAL_MODEL,
    .model_aside = size_aside,
    .plain_text_rank = 1,
    .plain_text_name = N_("A character LCD"),
    .add_words = add_words,
    .advise_on_dialect = advise_on_backpack,
    .print_remarks = print_remarks,
};
