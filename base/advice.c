#include "base/advice.h"

#include <ctype.h>
#include <stdio.h>
#include <string.h>

static bool reader_has_only_the_sd_card;

void advice_set_cause(struct advice *advice, const char *format, ...)
{
    struct cause cause;
    va_list arguments;
    va_start(arguments, format);
    cause_vset(&cause, format, arguments);
    va_end(arguments);
    printable_copy(advice->cause, sizeof advice->cause, cause.text, strlen(cause.text));
    advice->cure[0] = '\0';
}

void advice_add_cure(struct advice *advice, const char *format, ...)
{
    char sentence[ADVICE_CURE_SIZE];
    size_t used = strlen(advice->cure);
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(sentence, sizeof sentence, format, arguments);
    va_end(arguments);
    if (sizeof advice->cure - used <= sizeof " ...")
        return;
    if (used > 0)
        advice->cure[used++] = ' ';
    printable_copy(advice->cure + used, sizeof advice->cure - used, sentence, strlen(sentence));
}

void advice_add_cause(struct advice *advice, const struct cause *cause)
{
    struct cause sentence = *cause;
    *sentence.text = (char)toupper((unsigned char)*sentence.text);
    advice_add_cure(advice, "%s.", sentence.text);
}

void advice_add_restart(struct advice *advice)
{
    advice_add_cure(advice, advice_is_for_sd_card() ? _("Then switch the Pi off and on.")
                                                    : _("Then restart mdisplayd."));
}

void advice_choose_sd_card(bool is_for_sd_card)
{
    reader_has_only_the_sd_card = is_for_sd_card;
}

bool advice_is_for_sd_card(void)
{
    return reader_has_only_the_sd_card;
}
