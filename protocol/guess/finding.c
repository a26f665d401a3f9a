#include "protocol/guess/finding.h"

#include "protocol/guess/line_fault.h"
#include "protocol/guess/telnet.h"

#define ENOUGH_BYTES 8           /* a host that is switched on or off makes a few by itself */
#define FEWEST_BYTES_OF_A_HOST 6 /* a command and a word */
#define ENOUGH_MISFITS 4
#define SCREENFUL 32

static bool is_mono(struct dialect dialect)
{
    return dialect.family != FAMILY_MDISPLAY;
}

/* A mono display shows any bytes, so a word such as Reset may well be meant for it. */
static bool is_better(const struct fit *other, const struct fit *own)
{
    if (!other->is_convincing || dialects_equal(other->dialect, own->dialect))
        return false;
    if (!is_mono(own->dialect) || other->is_proof)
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

static bool shows_errors(const struct sample *sample)
{
    return is_at_least_percent(sample->error_count, 10, sample->length);
}

static bool clears_with_form_feeds(const struct sample *sample)
{
    size_t count = 0;
    for (size_t i = 0; i < sample->length; i++)
        count += sample->bytes[i] == '\f';
    return count > 1 && sample_is_readable(sample);
}

/* A mono display shows any byte, and a false alarm would stay on a working screen. So any one sign
 * of health is enough. A good end is one, since a boot loader's noise may come first. */
static bool shows_health(const struct sample *sample, const struct fit *own)
{
    bool ends_well = own->tail.bytes >= (own->tail.commands ? FEWEST_BYTES_OF_A_HOST : SCREENFUL);
    bool is_mostly_good =
        own->commands > 0 && is_at_least_percent(own->good_bytes, 60, sample->length);
    bool is_utf8 = sample->length - sample_readable_bytes(sample) < ENOUGH_MISFITS;
    return own->misfits <= 2 * own->commands || own->opens_well || ends_well || is_mostly_good ||
           is_utf8;
}

/* The absence of errors proves nothing: a recording has lost them, and many ports report none. */
static enum finding_kind judge_for_mono(const struct sample *sample, const struct fit *own,
                                        bool has_line, struct line_settings *line)
{
    if (shows_errors(sample)) {
        if (sample_clean_tail(sample) >= 2 * (size_t)ENOUGH_BYTES)
            return FINDING_NO_FAULT;
        return line_guess_settings(sample, line) ? FINDING_LINE : FINDING_GARBLED;
    }
    if (sample_is_two_bytes(sample))
        return FINDING_NO_FAULT;
    if (has_line && line_guess_settings(sample, line))
        return FINDING_LINE;
    if (own->commands == 0 && clears_with_form_feeds(sample))
        return FINDING_FORM_FEEDS;
    if (shows_health(sample, own))
        return FINDING_NO_FAULT;
    return own->misfits < ENOUGH_MISFITS ? FINDING_TOO_LITTLE : FINDING_UNKNOWN;
}

static enum finding_kind judge(const struct sample *sample, const struct listener *listener,
                               struct finding *finding)
{
    if (telnet_is_in(sample))
        return FINDING_TELNET;
    struct fit own = trial_of(sample, listener->dialect);
    if (listener->has_line && !own.works && line_is_inverted(sample))
        return FINDING_INVERTED;
    finding->fit = trial_of_all(sample);
    bool is_of_backpacks = are_backpacks(&finding->fit, &own);
    if (is_better(&finding->fit, &own) &&
        (finding->fit.is_proof || !(is_of_backpacks && own.works)))
        return FINDING_DIALECT;
    if (is_of_backpacks && is_better_backpack(&finding->fit, &own))
        return FINDING_VARIANT;
    finding->fit = own;
    if (own.is_convincing)
        return FINDING_NO_FAULT;
    if (*own.refusal.text)
        return FINDING_REFUSAL;
    if (sample->length < ENOUGH_BYTES)
        return own.works ? FINDING_NO_FAULT : FINDING_TOO_LITTLE;
    if (is_mono(own.dialect))
        return judge_for_mono(sample, &own, listener->has_line, &finding->line);
    if (sample_is_readable(sample))
        return clears_with_form_feeds(sample) ? FINDING_FORM_FEEDS : FINDING_PLAIN_TEXT;
    if (listener->has_line && line_guess_settings(sample, &finding->line))
        return FINDING_LINE;
    return shows_errors(sample) ? FINDING_GARBLED : FINDING_UNKNOWN;
}

struct finding finding_in(const struct sample *sample, const struct listener *listener)
{
    struct finding finding = {.line = listener->line};
    finding.kind = judge(sample, listener, &finding);
    return finding;
}
