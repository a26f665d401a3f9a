/* The texts on the screen, as the workbench lists them. */
#pragma once

#include "client/ctl/workbench.h"

struct screen_text {
    char *text; /* composed */
    int x, y;   /* of its middle */
    bool is_unconfirmed;
};

struct screen_texts {
    struct screen_text *items;
    size_t count;
    struct phrase doubt; /* why the picture is greyed; or empty */
};

/* They start zeroed, and stay as they were if this fails. */
bool screen_texts_fetch(struct screen_texts *texts, struct workbench *workbench);
void screen_texts_finish(struct screen_texts *texts);

/* On stderr, below a complaint. */
void screen_text_print(const struct screen_text *text);
void screen_texts_print(const struct screen_texts *texts);

/* An argument as a listed text would spell it, for the caller to free. NULL after a complaint of
 * bad usage. */
char *screen_text_from_argument(const char *argument);
