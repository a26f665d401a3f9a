/* Why the screen is black or in doubt, in the words that the panel and the workbench show. */
#pragma once

#include "base/advice.h"

#include <stdbool.h>
#include <stddef.h>

#define NOTICE_FACT_LIMIT 9

/* All its texts are printable UTF-8. The rest means nothing unless it `is_due`. */
struct notice {
    bool is_due;
    bool is_caption;      /* a small strip, even over a blank screen */
    bool keeps_backlight; /* it is not worth lighting a panel that the host wants dark */
    bool cause_is_public; /* it quotes nothing, so a mere viewer may read it */
    struct advice advice;
    size_t fact_count;
    struct notice_fact {
        char name[24], value[200];
    } facts[NOTICE_FACT_LIMIT];
};
