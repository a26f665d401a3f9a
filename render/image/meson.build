image_sources = files(
  'bmp_read.c',
  'image.c',
  'image_cache.c',
  'image_loader.c',
  'png_read.c',
  'png_write.c',
  'resampler.c',
)
