#include "protocol/guess/finding.h"

#include "protocol/guess/line_fault.h"

#define ENOUGH_BYTES 8           /* a host that is switched on or off makes a few by itself */
#define FEWEST_BYTES_OF_A_HOST 6 /* a command and a word */

static bool is_mono(struct dialect dialect)
{
    return dialect.family != FAMILY_MDISPLAY;
}

/* A mono display shows any bytes, so a word such as Reset may well be meant for it. */
static bool is_better(const struct fit *other, const struct fit *own)
{
    if (!other->is_convincing || dialects_equal(other->dialect, own->dialect))
        return false;
    if (!is_mono(own->dialect))
        return other->command_bytes > own->command_bytes;
    return other->commands > 1 && other->command_bytes > own->command_bytes &&
           (own->commands == 0 || own->good_bytes < other->good_bytes);
}

static bool are_backpacks(const struct fit *a, const struct fit *b)
{
    return a->dialect.family == FAMILY_HD44780 && b->dialect.family == FAMILY_HD44780;
}

/* Backpacks share much, so the other must explain more commands and no less text. */
static bool is_better_backpack(const struct fit *other, const struct fit *own)
{
    bool is_enough = other->commands > 1 || (own->commands == 0 && other->command_bytes > 1 &&
                                             other->good_bytes >= FEWEST_BYTES_OF_A_HOST);
    return other->is_convincing && is_enough && other->command_bytes > own->command_bytes &&
           other->good_bytes >= own->good_bytes;
}

/* For a mono display only a line that shows its own fault counts: a false alarm would stay on a
 * working screen. */
static bool suits_a_mono_display(const struct sample *sample, const struct fit *own,
                                 const struct listener *listener)
{
    struct line_settings line = listener->line;
    if (!listener->has_line || sample_is_readable(sample))
        return true;
    if (!listener->hears_errors) {
        bool has_every_code = own->dialect.family == FAMILY_HD44780;
        return is_at_least_percent(own->good_bytes, 80, sample->length) ||
               (has_every_code && !line_guess_settings(sample, &line));
    }
    return !is_at_least_percent(sample->error_count, 10, sample->length) ||
           sample_clean_tail(sample) >= 2 * (size_t)ENOUGH_BYTES;
}

static enum finding_kind judge(const struct sample *sample, const struct listener *listener,
                               struct finding *finding)
{
    struct fit own = trial_of(sample, listener->dialect);
    if (listener->has_line && !own.is_convincing && line_is_inverted(sample))
        return FINDING_INVERTED;
    finding->fit = trial_of_all(sample);
    bool is_of_backpacks = are_backpacks(&finding->fit, &own);
    if (is_better(&finding->fit, &own) && !(is_of_backpacks && own.is_convincing))
        return FINDING_DIALECT;
    if (is_of_backpacks && is_better_backpack(&finding->fit, &own))
        return FINDING_VARIANT;
    finding->fit = own;
    if (own.is_convincing)
        return FINDING_NO_FAULT;
    if (*own.refusal.text)
        return FINDING_REFUSAL;
    if (sample->length < ENOUGH_BYTES)
        return FINDING_TOO_LITTLE;
    if (is_mono(own.dialect) && suits_a_mono_display(sample, &own, listener))
        return FINDING_NO_FAULT;
    if (sample_is_readable(sample))
        return FINDING_PLAIN_TEXT;
    if (listener->has_line && line_guess_settings(sample, &finding->line))
        return FINDING_LINE;
    return FINDING_NOISE;
}

struct finding finding_in(const struct sample *sample, const struct listener *listener)
{
    struct finding finding = {.line = listener->line};
    finding.kind = judge(sample, listener, &finding);
    return finding;
}
