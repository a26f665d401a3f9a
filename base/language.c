#include "base/language.h"

#include <libgen.h>
#include <limits.h>
#include <locale.h>
#include <stdio.h>
#include <stdlib.h>
#include <unistd.h>

#define DOMAIN "mdisplayd"

/* gettext ignores LANGUAGE in the locale "C", and from glibc 2.39 in "C.UTF-8" too, and a small
 * system has no other. It goes by the name alone, and glibc drops a territory that it cannot find.
 * So this is C.UTF-8 by a name that gettext accepts. */
#define TRANSLATABLE_LOCALE "C_XX.UTF-8"

/* A program that is not installed takes the translations of its own build. */
static void find_translations(void)
{
    char program[PATH_MAX];
    char built[PATH_MAX] = "";
    if (realpath("/proc/self/exe", program))
        snprintf(built, sizeof built, "%s/../po", dirname(program));
    bindtextdomain(DOMAIN, access(built, F_OK) == 0 ? built : MDISPLAYD_LOCALE_DIR);
}

void language_choose(enum language language)
{
    if (language == LANGUAGE_ENGLISH) {
        setlocale(LC_MESSAGES, "C");
        return;
    }
    setenv("LANGUAGE", "ko", 1);
    setlocale(LC_MESSAGES, TRANSLATABLE_LOCALE);
    find_translations();
    textdomain(DOMAIN);
    /* The rest of the locale stays "C", in whose ASCII each character would become a "?". */
    bind_textdomain_codeset(DOMAIN, "UTF-8");
    bind_textdomain_codeset("libc", "UTF-8"); /* for strerror() */
}
