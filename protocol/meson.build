protocol_library = static_library(
  'protocol',
  files(
    'line.c',
    'notation.c',
    'script.c',
    'script_encoding.c',
    'script_line.c',
    'guess/finding.c',
    'guess/line_fault.c',
    'guess/sample.c',
    'guess/trial.c',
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
    'misung/text_watch.c',
  ),
  implicit_include_directories: false,
  dependencies: base,
)
protocol = declare_dependency(link_with: protocol_library, dependencies: base)

# What the client library takes along to a microcontroller: C99, no heap.
protocol_portable_sources = files(
  'mdisplay/encode.c',
  'mdisplay/framer.c',
  'mdisplay/reply.c',
  'mdisplay/table.c',
)
