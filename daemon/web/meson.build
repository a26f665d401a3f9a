page = custom_target(
  input: [
    'page/api.js',
    'page/command.js',
    'page/dom.js',
    'page/editor.js',
    'page/icon.svg',
    'page/index.html',
    'page/main.js',
    'page/screen.js',
    'page/state.js',
    'page/style.css',
    'page/touch.js',
    'page/trace.js',
  ],
  output: 'page.c',
  command: [find_program('embed.py'), '@INPUT@'],
  capture: true,
)

web_sources = files(
  'address.c',
  'console.c',
  'guard.c',
  'http.c',
  'journal.c',
  'mhd.c',
  'server.c',
  'state.c',
  'updates.c',
)
