/* Decodes a PNG a few rows at a time, so that a large one holds nothing else up. */
#pragma once

#include "render/image/image.h"

struct png_reader;

/* The stream must outlast the reader. NULL without memory. */
struct png_reader *png_reader_create(FILE *stream, struct image_crop crop);
void png_reader_destroy(struct png_reader *reader);

/* Returns -EINPROGRESS until the picture is complete, and then hands it over. Errors are final. */
int png_reader_step(struct png_reader *reader, struct image *image, struct cause *cause);
