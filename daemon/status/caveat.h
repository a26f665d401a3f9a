/* Says when the picture is in doubt: with a notice, in the log, and by greying it. */
#pragma once

#include "daemon/config/options.h"
#include "daemon/output/notice.h"
#include "daemon/pump.h"

struct caveat {
    enum doubt doubt;
    const struct own_doubt *own; /* if it is the family's; or NULL */
    struct notice notice;
    void (*on_change)(struct caveat *caveat); /* of the doubt and its notice */

    const struct display *display;
    const struct options *options;
    struct timer timer;
};

void caveat_start(struct caveat *caveat, const struct display *display,
                  const struct options *options, void (*on_change)(struct caveat *caveat));

/* Call after each of the pump's slices. */
void caveat_notify(struct caveat *caveat);
