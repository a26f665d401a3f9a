cmocka = dependency('cmocka')
rig = static_library('rig', 'unit/random_commands.c', 'unit/rig.c', dependencies: [daemon, cmocka])

unit_tests = [
  'against_cairo',
  'allocation',
  'backpacks',
  'binary_protocol',
  'cell_look',
  'client',
  'client_line',
  'demo',
  'density',
  'doubt',
  'drawing',
  'fast_paths',
  'layers',
  'learning',
  'mono',
  'projector',
  'properties',
  'queues',
  'recovery',
  'resuming',
  'script',
  'text_protocol',
  'time',
  'touch',
  'untidy',
]
foreach name : unit_tests
  program = executable(
    'test_' + name,
    'unit/test_@0@.c'.format(name),
    link_with: rig,
    link_args: name == 'resuming' ? ['-Wl,--wrap=clock_now,--wrap=display_apply'] : [],
    dependencies: [daemon, client, cmocka],
  )
  test(name, program, suite: 'unit', timeout: 900)
endforeach

if not meson.is_cross_build()
  subdir('bench')
  subdir('fuzz')
  diagnose = executable('diagnose', 'system/programs/diagnose.c', dependencies: daemon)

  # Preloaded into the daemon, so they must not bring a sanitizer's runtime of their own.
  deaths = shared_module(
    'deaths',
    'system/deaths.c',
    name_prefix: '',
    dependencies: dependency('dl'),
    override_options: ['b_sanitize=none'],
  )
  fast_clock = shared_module(
    'fast_clock',
    'system/fast_clock.c',
    name_prefix: '',
    override_options: ['b_sanitize=none'],
  )
  fat_times = shared_module(
    'fat_times',
    'system/fat_times.c',
    name_prefix: '',
    override_options: ['b_sanitize=none'],
  )
  framebuffer = shared_module(
    'framebuffer',
    'system/framebuffer.c',
    name_prefix: '',
    override_options: ['b_sanitize=none'],
  )
  touchscreen = shared_module(
    'touchscreen',
    'system/touchscreen.c',
    dependencies: dependency('dl'),
    name_prefix: '',
    override_options: ['b_sanitize=none'],
  )
  uart = shared_module(
    'uart',
    'system/uart.c',
    dependencies: dependency('dl'),
    name_prefix: '',
    override_options: ['b_sanitize=none'],
  )
  modem_lines = shared_module(
    'modem_lines',
    'system/modem_lines.c',
    dependencies: dependency('dl'),
    name_prefix: '',
    override_options: ['b_sanitize=none'],
  )
  faults = shared_module(
    'faults',
    'system/faults.c',
    name_prefix: '',
    dependencies: [dependency('libdrm', include_type: 'system').partial_dependency(compile_args: true)],
    override_options: ['b_sanitize=none'],
  )

  # The tests build these against the installed library; here the compiler and linter see them.
  foreach source : ['system/programs/every_call.c', '../examples/clock/clock.c', '../examples/panel/panel.c']
    executable(source.underscorify(), source, dependencies: [client, libm], build_by_default: false)
  endforeach

  # Likewise. Only the tests themselves need simavr.
  static_library(
    'simulators',
    'system/programs/bridge/nano.c',
    'system/programs/bridge/simulator.c',
    'system/programs/uno.c',
    build_by_default: false,
  )

  # The distribution's Python has the distribution's pytest, whatever comes first in PATH.
  test(
    'system',
    find_program('/usr/bin/python3', 'python3'),
    args: ['-m', 'pytest', '-m', 'not slow', meson.current_source_dir() / 'system'],
    env: {'MDISPLAYD_BUILD': meson.project_build_root()},
    depends: [mdisplayd, mdisplayctl, arduino_library, deaths, diagnose, fast_clock, fat_times, faults, framebuffer, modem_lines, seed, touchscreen, uart],
    suite: 'system',
    timeout: 1800,
    is_parallel: false,
  )
endif
