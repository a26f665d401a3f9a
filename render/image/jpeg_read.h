/* Decodes a JPEG a few rows at a time, and turns it upright. */
#pragma once

#include "render/image/image.h"

struct jpeg_reader;

/* The stream must outlast the reader. The crop is of the upright picture. NULL without memory. */
struct jpeg_reader *jpeg_reader_create(FILE *stream, struct image_crop crop);
void jpeg_reader_destroy(struct jpeg_reader *reader);

/* Returns -EINPROGRESS until the picture is complete, and then hands it over. Errors are final. */
int jpeg_reader_step(struct jpeg_reader *reader, struct image *image, struct cause *cause);
