portable_sources = protocol_portable_sources + files(
  'batch.c',
  'catch_up.c',
  'commands.c',
  'connection.c',
  'exchange.c',
  'inbox.c',
  'outbox.c',
  'state.c',
  'status_text.c',
  'touch_queue.c',
  'watch.c',
)

client_library = static_library(
  'mdisplay',
  portable_sources,
  'posix.c',
  include_directories: root,
  implicit_include_directories: false,
  override_options: ['c_std=c99'],
  pic: true,
  install: true,
)
client = declare_dependency(link_with: client_library, include_directories: '.')
install_headers('mdisplay.h')
import('pkgconfig').generate(
  client_library,
  description: 'Drives an M Display, real or emulated, over a serial port or TCP',
)

firmware_dir = get_option('datadir') / 'mdisplayd/firmware'
amalgamation = custom_target(
  input: portable_sources,
  output: 'mdisplay.c',
  command: [find_program('amalgamate.py'), meson.project_source_root(), '@INPUT@'],
  depends: client_library,
  capture: true,
  install: true,
  install_dir: firmware_dir,
)
install_data('mdisplay.h', install_dir: firmware_dir)
subdir('arduino')

mdisplayctl = executable(
  'mdisplayctl',
  files(
    'ctl/characters.c',
    'ctl/clock.c',
    'ctl/compare.c',
    'ctl/complain.c',
    'ctl/curl.c',
    'ctl/main.c',
    'ctl/picture.c',
    'ctl/prompt.c',
    'ctl/screen_texts.c',
    'ctl/send.c',
    'ctl/subset_font.c',
    'ctl/tap.c',
    'ctl/unanswered.c',
    'ctl/wait_text.c',
    'ctl/workbench.c',
  ),
  dependencies: [
    client,
    protocol,
    dependency('harfbuzz-subset', include_type: 'system'),
    dependency('libcjson', include_type: 'system'),
    dependency('libcurl', include_type: 'system').partial_dependency(compile_args: true),
    dependency('libedit', include_type: 'system'),
    dependency('libpng', include_type: 'system'),
    dependency('libutf8proc', include_type: 'system'),
  ],
  install: true,
)
