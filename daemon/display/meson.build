display_sources = files(
  'card.c',
  'card_name.c',
  'density.c',
  'display.c',
  'models.c',
  'mono.c',
  'mono_transcript.c',
  'saved_settings.c',
  'startup.c',
  'task.c',
  'trace.c',
  'transcript.c',
)

subdir('hd44780')
subdir('mdisplay')
subdir('misung')
