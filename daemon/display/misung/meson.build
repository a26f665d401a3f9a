display_sources += files(
  'archive.c',
  'card_rules.c',
  'controller.c',
  'demo.c',
  'family.c',
  'images.c',
  'input.c',
  'transcript.c',
)
