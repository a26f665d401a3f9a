/* Finds and decodes the card's images for a Misung controller. */
#pragma once

#include "daemon/display/card.h"
#include "render/image/image.h"

/* By a file's name. Kinds that cannot be shown count too, such as .jpg and .mst. */
bool misung_is_image(const char *name);
bool misung_image_has_stem(const char *name, const char *stem);

/* The file that misung_image_load() takes, or an empty name. */
void misung_image_find(const struct card *card, const char *stem, char name[NAME_MAX + 1]);

/* Takes STEM.bmp or STEM.png, or either with _anything after the stem. Missing is -ENOENT. */
int misung_image_load(struct card *card, const char *stem, box_t wanted, struct image *image,
                      struct cause *cause);
