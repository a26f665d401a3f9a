display_sources += files(
  'archive.c',
  'boot.c',
  'card_rules.c',
  'demo.c',
  'family.c',
  'framing.c',
  'options.c',
  'run.c',
  'touch.c',
  'touch_areas.c',
  'transcript.c',
  'wording.c',
)
