/* The browser workbench: an HTTP server inside the daemon's event loop. */
#pragma once

#include "daemon/output/notice.h"
#include "daemon/output/panel.h"
#include "daemon/pump.h"
#include "daemon/web/guard.h"

struct web;

/* `panel` may be NULL. The options must last. Destroy it after a failure too. */
int web_create(struct web **made, struct pump *pump, const struct panel *panel,
               const struct notice *notice, const struct web_options *options, struct cause *cause);
void web_destroy(struct web *web);

/* Call when the display may have changed. Without a browser it only counts. */
void web_notify(struct web *web);
