render_dependencies += dependency('libjpeg', include_type: 'system')

image_sources = files(
  'bmp_read.c',
  'exif.c',
  'image.c',
  'image_cache.c',
  'image_loader.c',
  'jpeg_input.c',
  'jpeg_read.c',
  'png_read.c',
  'png_write.c',
  'resampler.c',
)
