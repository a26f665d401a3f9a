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
  'CONFIG': config_path,
  'DATA': data_dir,
  'DYNAMIC_DEVICES': '\n'.join(dynamic_devices),
  'LIBEXECDIR': libexec_dir,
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

config = configure_file(input: 'mdisplayd.conf.in', output: 'mdisplayd.conf', configuration: values)
meson.add_install_script('install-config', config, config_path)

install_data('back-off', install_dir: libexec_dir, install_mode: 'rwxr-xr-x')
install_data('70-mdisplayd.rules', install_dir: system_lib_dir / 'udev/rules.d')
install_data('mdisplayd.sysusers', rename: 'mdisplayd.conf', install_dir: 'lib/sysusers.d')
install_emptydir(data_dir / 'card', data_dir / 'state')
