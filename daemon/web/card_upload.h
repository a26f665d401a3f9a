/* Puts a file on the card piece by piece. Until it is whole, the old one stays. */
#pragma once

#include "daemon/display/card.h"

/* One fixed name, so that kills leave at most one stray file in a folder. */
#define UPLOAD_TEMPORARY ".mdisplayd-upload"

struct card_upload {
    int folder, file;
    char name[NAME_MAX + 1]; /* as the folder spells it */
    size_t unflushed;
};

/* Only one at a time. After a success, call card_upload_finish() whatever else happens. */
int card_upload_begin(struct card_upload *upload, const struct card *card, const char *name,
                      struct cause *cause);
int card_upload_write(struct card_upload *upload, const char *bytes, size_t size,
                      struct cause *cause);
int card_upload_commit(struct card_upload *upload, struct cause *cause);
void card_upload_finish(struct card_upload *upload);
