arduino_library = custom_target(
  input: [
    amalgamation,
    '../mdisplay.h',
    'mdisplay_stream.h',
    configure_file(
      input: 'library.properties.in',
      output: 'library.properties',
      configuration: {'version': meson.project_version()},
    ),
    '../../LICENSE',
    '../../examples/arduino/thermometer/thermometer.ino',
    '../../examples/arduino/thermostat/thermostat.ino',
  ],
  output: 'MDisplay.zip',
  command: [find_program('pack.py'), '@OUTPUT@', '@INPUT@'],
  install: true,
  install_dir: firmware_dir,
)
