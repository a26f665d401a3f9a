/* What init.txt can set. */
#pragma once

#include "base/cause.h"
#include "protocol/line.h"
#include "protocol/mdisplay/wire.h"
#include "protocol/script.h"

struct md_settings {
    struct line_settings line;
    struct md_mode mode;
    bool trace;
    int orientation; /* degrees clockwise */
    char boot_image[256];
    unsigned boot_image_line;
};

struct md_settings md_settings_default(void);

typedef void md_settings_complaint(void *context, unsigned line, const char *cause);

/* Applies every good line of the script, and reports and skips the others. */
void md_settings_read(struct md_settings *settings, struct script *script, bool strict,
                      md_settings_complaint *complain, void *context);
