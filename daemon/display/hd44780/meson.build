display_sources += files(
  'archive.c',
  'board.c',
  'demo.c',
  'family.c',
  'glass.c',
  'settings.c',
)
