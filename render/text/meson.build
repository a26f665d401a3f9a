text_sources = files(
  'font.c',
  'font_set.c',
  'glyph_cache.c',
  'glyph_painter.c',
  'layout.c',
  'line.c',
  'line_cache.c',
  'system_fonts.c',
  'text_job.c',
  'typesetter.c',
)
