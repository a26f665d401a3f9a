display_sources += files(
  'archive.c',
  'boot.c',
  'card_rules.c',
  'card_script.c',
  'demo.c',
  'family.c',
  'framing.c',
  'label.c',
  'run.c',
  'touch.c',
  'touch_areas.c',
  'transcript.c',
)
