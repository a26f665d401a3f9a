/* Finds and decodes the card's images for a Misung controller. */
#pragma once

#include "daemon/card.h"
#include "render/image/image.h"

/* Takes STEM.bmp or STEM.png, or either with _anything after the stem. Missing is -ENOENT. */
int misung_image_load(struct card *card, const char *stem, box_t wanted, struct image *image,
                      struct cause *cause);
