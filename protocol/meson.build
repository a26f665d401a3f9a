protocol_library = static_library(
  'protocol',
  files(
    'cause.c',
    'encoding.c',
    'line.c',
    'notation.c',
    'script.c',
    'text_file.c',
    'words.c',
    'hd44780/instruction.c',
    'hd44780/rom.c',
    'mdisplay/arguments.c',
    'mdisplay/encode.c',
    'mdisplay/framer.c',
    'mdisplay/parse_binary.c',
    'mdisplay/parse_frame.c',
    'mdisplay/parse_text.c',
    'mdisplay/reply.c',
    'mdisplay/settings.c',
    'mdisplay/status.c',
    'mdisplay/table.c',
    'misung/code_set.c',
    'misung/parser.c',
    'misung/table.c',
  ),
  include_directories: root,
  implicit_include_directories: false,
  dependencies: libm,
)
protocol = declare_dependency(
  link_with: protocol_library,
  include_directories: root,
  dependencies: libm,
)

# What the client library takes along to a microcontroller: C99, no heap.
protocol_portable_sources = files(
  'mdisplay/encode.c',
  'mdisplay/framer.c',
  'mdisplay/reply.c',
  'mdisplay/table.c',
)
