display_sources += files(
  'archive.c',
  'board.c',
  'demo.c',
  'family.c',
  'glass.c',
  'input.c',
  'settings.c',
  'transcript.c',
  'wording.c',
)
