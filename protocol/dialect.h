/* What a host may speak: a display family, with the settings that decide how its bytes are read. */
#pragma once

#include "protocol/backpack/table.h"
#include "protocol/mdisplay/wire.h"

enum family_id { FAMILY_MDISPLAY, FAMILY_MSMF320240, FAMILY_MM21CE, FAMILY_HD44780 };

struct dialect {
    enum family_id family;
    struct md_mode mode;       /* of an M Display */
    bool lacks_cr;             /* its text commands end with LF alone, which no display takes */
    enum backpack_id backpack; /* of an HD44780 */
};

static inline bool dialects_equal(struct dialect a, struct dialect b)
{
    return a.family == b.family && a.mode.binary == b.mode.binary &&
           a.mode.checksum == b.mode.checksum && a.lacks_cr == b.lacks_cr &&
           a.backpack == b.backpack;
}
