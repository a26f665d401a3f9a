#include "base/option_value.h"

#include "base/language.h"
#include "base/words.h"

#include <errno.h>
#include <stdio.h>
#include <string.h>

int option_choose(const char *value, size_t length, const char *const names[])
{
    for (int i = 0; names[i]; i++)
        if (word_is(&(struct word){value, length, false}, names[i]))
            return i;
    return -EINVAL;
}

int option_keyword(const char *value, const char *const names[], int *place, struct cause *cause)
{
    char list[120] = "";
    *place = option_choose(value, strlen(value), names);
    if (*place >= 0)
        return 0;
    size_t last = 0;
    for (size_t used = 0; names[last + 1]; last++, used = strlen(list))
        snprintf(list + used, sizeof list - used, "%s%s", last > 0 ? ", " : "", names[last]);
    return FAIL(cause, -EINVAL, _("expected %s or %s"), list, names[last]);
}

int option_flag(const char *value, bool *flag, struct cause *cause)
{
    static const char *const pairs[] = {"yes", "no", "true", "false", "on", "off", "1", "0", NULL};
    int place = option_choose(value, strlen(value), pairs);
    *flag = place >= 0 && place % 2 == 0;
    return place < 0 ? FAIL(cause, -EINVAL, _("expected %s or %s"), "yes", "no") : 0;
}

bool option_number(const char *text, size_t length, int low, int high, int *number)
{
    int64_t value;
    if (word_to_integer(&(struct word){text, length, false}, low, high, &value) < 0)
        return false;
    *number = (int)value;
    return true;
}

bool option_size(const char *text, size_t length, int limit, int *width, int *height)
{
    size_t x = strcspn(text, "xX");
    return x < length && option_number(text, x, 1, limit, width) &&
           option_number(text + x + 1, length - x - 1, 1, limit, height);
}
