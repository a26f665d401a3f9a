system_lib_dir = get_option('system_lib_dir')
libexec_dir = prefix / get_option('libexecdir') / 'mdisplayd'
dynamic_devices = []
foreach majors : [[234, 254], [384, 511]]
  foreach major : range(majors[0], majors[1] + 1)
    dynamic_devices += 'DeviceAllow=char-@0@ rw'.format(major)
  endforeach
endforeach
values = {
  'BINDIR': prefix / get_option('bindir'),
  'BOOT_FOLDER': boot_folder,
  'CONFIG': config_path,
  'DYNAMIC_DEVICES': '\n'.join(dynamic_devices),
  'LIBEXECDIR': libexec_dir,
  'OUTBOX': outbox,
}

units = {
  'mdisplayd.service': {
    'DESCRIPTION': 'Serial display emulator',
    'ARGUMENTS': '',
    'CONFLICTS': '',
  },
  'mdisplayd-dev.service': {
    'DESCRIPTION': 'Serial display emulator on the PTY /run/mdisplayd/tty',
    'ARGUMENTS': ' --pty /run/mdisplayd/tty --pty-group dialout',
    'CONFLICTS': ' mdisplayd.service\nAfter=mdisplayd.service',
  },
}
foreach name, differences : units
  configure_file(
    input: 'mdisplayd.service.in',
    output: name,
    configuration: values + differences,
    install_dir: system_lib_dir / 'systemd/system',
  )
endforeach

configure_file(
  input: 'mdisplayd-boot-folder.service.in',
  output: '@BASENAME@',
  configuration: values,
  install_dir: system_lib_dir / 'systemd/system',
)
foreach script : ['boot-folder.in', 'report.in']
  configure_file(
    input: script,
    output: '@BASENAME@',
    configuration: values,
    install_dir: libexec_dir,
    install_mode: 'rwxr-xr-x',
  )
endforeach

config = configure_file(
  input: 'mdisplayd.conf.in',
  output: 'mdisplayd.conf',
  configuration: {
    'HEADING': '''# Options of the mdisplayd service, unless @0@ exists.
# See mdisplayd.conf(5). After a change:
#   sudo systemctl restart mdisplayd
#   sudo mdisplayd --check'''.format(boot_folder),
    'FILES': '''# The folder with the files from the old display's SD card.
card = @0@/card

# Where the settings that the host saves are kept.
state = @0@/state

# A script that makes up for what the host sent while the Pi was booting. This one is used if it
# exists, and is written by: sudo mdisplayd --learn
#startup = @0@/state/startup.txt'''.format(data_dir),
    'RECORDING': data_dir / 'state/host.bin',
  },
)
meson.add_install_script('install-config', config, config_path)
subdir('first-files')

install_data('back-off', install_dir: libexec_dir, install_mode: 'rwxr-xr-x')
install_data('70-mdisplayd.rules', install_dir: system_lib_dir / 'udev/rules.d')
install_data('mdisplayd.sysusers', rename: 'mdisplayd.conf', install_dir: 'lib/sysusers.d')
install_emptydir(data_dir / 'card', data_dir / 'state')
