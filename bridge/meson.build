# The firmware is for another processor than the rest, so it is one command of its own compiler.
avr_gcc = find_program('avr-gcc', required: get_option('bridge'), native: true)
avr_objcopy = find_program('avr-objcopy', required: get_option('bridge'), native: true)
if not (avr_gcc.found() and avr_objcopy.found())
  subdir_done()
endif

avr_arguments = [
  ['-mmcu=atmega328p', '-DF_CPU=16000000UL', '-I' + meson.project_source_root()],
  ['-std=c11', '-Wall', '-Wextra', '-Wpedantic', get_option('werror') ? ['-Werror'] : []],
  ['-O2', '-flto', '-fshort-enums', '-nostartfiles'],
]
foreach register : range(2, 13) # those of capture.S
  avr_arguments += '-ffixed-r@0@'.format(register)
endforeach

bridge_program = custom_target(
  input: [
    'bus.c',
    'capture.S',
    'expander.c',
    'main.c',
    'pulses.c',
    'report.c',
    '../protocol/hd44780/instruction.c',
    '../render/hd44780/chip.c',
  ],
  depend_files: [
    'bus.h',
    'expander.h',
    'pins.h',
    'pulses.h',
    'report.h',
    '../protocol/bridge/frame.h',
    '../protocol/hd44780/instruction.h',
    '../render/hd44780/chip.h',
  ],
  output: 'bridge.elf',
  command: [avr_gcc, avr_arguments, '@INPUT@', '-o', '@OUTPUT@'],
)
custom_target(
  input: bridge_program,
  output: 'bridge.hex',
  command: [avr_objcopy, '-O', 'ihex', '-j', '.text', '-j', '.data', '@INPUT@', '@OUTPUT@'],
  install: true,
  install_dir: firmware_dir,
)
