daemon_dependencies = [render]
foreach name : ['libdrm', 'libsystemd', 'libudev', 'libxcvt']
  daemon_dependencies += dependency(name, include_type: 'system')
endforeach

daemon_library = static_library(
  'daemon',
  files(
    'app.c',
    'card.c',
    'clock.c',
    'hotplug.c',
    'log.c',
    'option_table.c',
    'options.c',
    'pump.c',
    'replace_file.c',
    'trace.c',
    'check/check.c',
    'check/panels.c',
    'check/ports.c',
    'check/report.c',
    'device/device.c',
    'device/mdisplay.c',
    'device/models.c',
    'device/task.c',
    'link/input.c',
    'link/link.c',
    'link/port.c',
    'link/pty.c',
    'link/pty_symlink.c',
    'link/replay.c',
    'link/replies.c',
    'link/serial.c',
    'link/uart.c',
    'link/uart_advice.c',
    'output/backlight.c',
    'output/drm.c',
    'output/fbdev.c',
    'output/kms_commit.c',
    'output/kms_mode.c',
    'output/kms_route.c',
    'output/panel.c',
    'output/presenter.c',
  ),
  implicit_include_directories: false,
  dependencies: daemon_dependencies,
)
daemon = declare_dependency(link_with: daemon_library, dependencies: daemon_dependencies)

mdisplayd = executable('mdisplayd', 'main.c', dependencies: daemon, install: true)
