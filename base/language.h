/* The language of the status screen, and of the advice in the log. */
#pragma once

#include <libintl.h>

enum language { LANGUAGE_ENGLISH, LANGUAGE_KOREAN };

/* For all that _() gives from now on. */
void language_choose(enum language language);

/* NOLINTNEXTLINE(bugprone-reserved-identifier,cert-dcl37-c,cert-dcl51-cpp): the usual name */
#define _(text) gettext(text)
#define N_(text) text /* marks a text that goes through _() later */
