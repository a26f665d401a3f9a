#include "daemon/tally.h"

#include "daemon/system/log.h"

#include <inttypes.h>
#include <stdio.h>

void tally_outcome(struct tally *tally, const struct outcome *outcome)
{
    bool is_judged = outcome->origin == ORIGIN_HOST || outcome->origin == ORIGIN_SCRIPT;
    /* A script's failing line fails the script too, whose outcome names it. */
    bool is_refusal = outcome->error && !outcome->in_script;
    bool is_note = !outcome->error && outcome->note && tally->fail_on == FAIL_ON_NOTE;
    if (tally->fail_on == FAIL_ON_NOTHING || !is_judged || (!is_refusal && !is_note))
        return;
    tally->refusals += is_refusal;
    tally->notes += is_note;
    if (*tally->first)
        return;
    const char *origin = origin_name(outcome->origin);
    if (is_refusal)
        snprintf(tally->first, sizeof tally->first, "%s: %s", origin, outcome->cause->text);
    else
        snprintf(tally->first, sizeof tally->first, "%s: %s: %s", origin, outcome->command,
                 outcome->note);
}

void tally_unfinished_command(struct tally *tally, const char *words)
{
    if (tally->fail_on == FAIL_ON_NOTHING)
        return;
    tally->refusals++;
    if (!*tally->first)
        snprintf(tally->first, sizeof tally->first, "%s", words);
}

bool tally_report(const struct tally *tally)
{
    if (tally->refusals + tally->notes == 0)
        return false;
    bool counts_notes = tally->fail_on == FAIL_ON_NOTE;
    log_error("--fail-on %s: %" PRIu64 " refused%s; the first: %s", counts_notes ? "note" : "nak",
              tally->refusals,
              counts_notes ? phrase(", %" PRIu64 " with a note", tally->notes).text : "",
              tally->first);
    return true;
}
