/* Sets a notice's words, as large as the panel allows. */
#pragma once

#include "base/cause.h"
#include "daemon/output/notice.h"
#include "render/screen.h"

/* A composed screen as wide as the panel. A strip is only as high as its words need. */
int notice_picture_create(struct screen **picture, const struct notice *notice, box_t panel,
                          bool is_strip, struct cause *cause);
