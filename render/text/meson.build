# HarfBuzz is loaded when it is needed, so only its headers count here.
render_dependencies += [
  dependency('fribidi', include_type: 'system'),
  dependency('harfbuzz', include_type: 'system').partial_dependency(compile_args: true),
  dependency('libunibreak', include_type: 'system'),
  dependency('libutf8proc', include_type: 'system'),
]

text_sources = files(
  'font.c',
  'font_choice.c',
  'font_set.c',
  'glyph_cache.c',
  'glyph_painter.c',
  'harfbuzz.c',
  'imprint.c',
  'layout.c',
  'line.c',
  'line_cache.c',
  'paragraph.c',
  'shaper.c',
  'shaping_font.c',
  'shaping_need.c',
  'system_fonts.c',
  'text_job.c',
  'typesetter.c',
  'wrap.c',
)
