project(
  'mdisplayd',
  'c',
  version: '0.1.0',
  license: 'MIT',
  meson_version: '>= 1.0',
  default_options: ['c_std=c11', 'warning_level=3', 'optimization=3', 'debug=true'],
)

# A system-wide install keeps its configuration in /etc and its data in /var, as the units expect.
prefix = get_option('prefix')
system_root = prefix in ['/usr', '/usr/local'] ? '/' : prefix
config_path = system_root / get_option('sysconfdir') / 'mdisplayd.conf'
data_dir = system_root / 'var/lib/mdisplayd'
boot_folder = system_root / 'boot/firmware/mdisplayd'
outbox = '/run/mdisplayd-outbox'

cc = meson.get_compiler('c')
add_project_arguments(
  '-D_GNU_SOURCE',
  '-DMDISPLAYD_VERSION="@0@"'.format(meson.project_version()),
  '-DMDISPLAYD_CONFIG="@0@"'.format(config_path),
  '-DMDISPLAYD_STARTUP="@0@"'.format(data_dir / 'state/startup.txt'),
  '-DMDISPLAYD_BOOT_FOLDER="@0@"'.format(boot_folder),
  '-DMDISPLAYD_OUTBOX="@0@"'.format(outbox),
  '-DMDISPLAYD_LOCALE_DIR="@0@"'.format(prefix / get_option('localedir')),
  cc.get_supported_arguments(
    '-Wshadow',
    '-Wstrict-prototypes',
    '-Wmissing-prototypes',
    '-Wformat=2',
    '-Wvla',
    '-Wno-format-truncation',
    '-fno-math-errno',
  ),
  language: 'c',
)

root = include_directories('.')
libm = cc.find_library('m', required: false)

# Each library gets only the dependencies of its own level, so includes point one way.
subdir('base')
subdir('protocol')
subdir('render')
subdir('daemon')
subdir('client')
subdir('bridge')
subdir('po')
subdir('systemd')
subdir('docs')
if get_option('tests')
  subdir('tests')
endif
