/* Gets a card's PNG or JPEG at a layer's density, from the cache or else a step at a time.
 *
 * Above density 1, a variant such as NAME@2x.png is shown in the original's place. The original is
 * still decoded, since it alone decides the picture's size and the command's reply. */
#pragma once

#include "render/image/image_cache.h"
#include "render/image/jpeg_read.h"
#include "render/image/png_read.h"
#include "render/image/resampler.h"

enum image_stage { IMAGE_IDLE, IMAGE_ORIGINAL, IMAGE_VARIANT, IMAGE_RESAMPLING };

struct image_loader {
    struct file_source files;
    bool strict;              /* PNG only, as on the module */
    struct image_cache cache; /* of dense pixels */

    /* The picture at hand. */
    enum image_stage stage;
    int density;
    box_t wanted;
    struct excerpt name;
    struct card_file original, variant; /* a descriptor is -1 if absent, or once a stream has it */
    int variant_scale;
    FILE *stream;
    struct png_reader *png; /* one of these reads the stream */
    struct jpeg_reader *jpeg;
    struct resampler *resampler;
    int dense_width, dense_height;
    struct image decoded;
    struct image resampled;
};

/* `wanted` is the part of the picture that will be drawn. These return 0 with an image of dense
 * pixels, which lasts until image_loader_release(), or -EINPROGRESS to ask for a step. */
int image_loader_start(struct image_loader *loader, const char *name, box_t wanted, int density,
                       const struct image **image, struct cause *cause);
int image_loader_step(struct image_loader *loader, const struct image **image, struct cause *cause);

/* Lets go of the picture at hand, finished or not. The cache stays. */
void image_loader_release(struct image_loader *loader);
