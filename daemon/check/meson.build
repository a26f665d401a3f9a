check_sources = files(
  'check.c',
  'panels.c',
  'ports.c',
  'report.c',
  'touchscreens.c',
)
