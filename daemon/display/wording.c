#include "daemon/display/families.h"

struct dialect_words dialect_words(struct dialect dialect)
{
    const struct family_wording *wording = families[dialect.family]->wording;
    struct dialect_words words = {wording->name, "", ""};
    if (wording->add_words)
        wording->add_words(dialect, &words);
    return words;
}

const struct family_wording *wording_for_plain_text(int rank)
{
    size_t i = 0;
    while (families[i]->wording->plain_text_rank != rank)
        i++;
    return families[i]->wording;
}

void advise_on_dialect(struct advice *advice, struct dialect host, const struct setup *ours)
{
    const struct family_wording *wording = families[host.family]->wording;
    advice_set_cause(advice, "The host talks to %s", dialect_words(host).name);
    if (wording->advise_on_dialect && wording->advise_on_dialect(advice, host, ours))
        return;
    struct dialect_words now = dialect_words(ours->dialect);
    advice_add_cure(advice, "Write \"model = %s\"%s in %s", wording->usual_model,
                    wording->model_aside ? wording->model_aside : "", ours->configuration);
    if (*now.variant_line)
        advice_add_cure(advice, ", remove \"%s\"", now.variant_line);
    advice_add_cure(advice, ", and restart mdisplayd.");
}
