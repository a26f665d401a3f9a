display_sources += files(
  'archive.c',
  'board.c',
  'bridge.c',
  'demo.c',
  'family.c',
  'glass.c',
  'input.c',
  'settings.c',
  'transcript.c',
  'utf8_watch.c',
  'wording.c',
)
