#include "base/language.h"

void language_choose(enum language language)
{
    (void)language;
}
