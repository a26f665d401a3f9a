/* What the diagnosis and --detect say to the owner of a character LCD's host. */
#include "daemon/display/hd44780/board.h"

#define USUAL_MODEL "hd44780-20x4"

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
    advice_set_cause(advice, "The host seems to talk to %s", backpack->maker);
    advice_add_cure(advice, "Write ");
    if (ours->dialect.family != FAMILY_HD44780)
        advice_add_cure(advice, "\"model = " USUAL_MODEL "\", or the size that it has, and ");
    advice_add_cure(advice, "\"backpack = %s\"", backpack->name);
    if (ours->is_on_uart && !ours->has_baud_option && ours->baud != backpack->baud)
        advice_add_cure(advice, " and \"baud = %u\"", (unsigned)ours->baud);
    advice_add_cure(advice, " in %s, and restart mdisplayd.", ours->configuration);
    return true;
}

static void print_remarks(FILE *stream, const struct sample *sample, const struct fit *best)
{
    fputs("The bytes do not tell the size: put the LCD's columns and rows in place of 20x4.\n",
          stream);
    for (enum backpack_id id = best->dialect.backpack + 1; id < BACKPACK_COUNT; id++) {
        struct fit fit = trial_of(sample, (struct dialect){FAMILY_HD44780, .backpack = id});
        if (fit.is_convincing && fit.command_bytes == best->command_bytes &&
            fit.good_bytes == best->good_bytes)
            fprintf(stream, "These commands also suit %s: \"backpack = %s\".\n",
                    backpacks[id].maker, backpacks[id].name);
    }
}

const struct family_wording hd44780_wording = {
    .name = "an HD44780 character LCD",
    .usual_model = USUAL_MODEL,
    .model_aside = ", or the size that it has,",
    .plain_text_rank = 1,
    .plain_text_name = "A character LCD",
    .add_words = add_words,
    .advise_on_dialect = advise_on_backpack,
    .print_remarks = print_remarks,
};
