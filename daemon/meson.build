subdir('display')

daemon_dependencies = [display]
foreach name : ['libcjson', 'libdrm', 'libevdev', 'libsystemd', 'libudev', 'libxcvt', 'threads']
  daemon_dependencies += dependency(name, include_type: 'system')
endforeach
daemon_dependencies += [
  dependency('libmicrohttpd', include_type: 'system').partial_dependency(compile_args: true),
]

subdir('link')
subdir('web')

daemon_library = static_library(
  'daemon',
  files(
    'app.c',
    'pump.c',
    'script_source.c',
    'trace.c',
    'config/boot_folder.c',
    'config/combination.c',
    'config/command_line.c',
    'config/config_file.c',
    'config/config_line.c',
    'config/option_row.c',
    'config/option_table.c',
    'config/options.c',
    'learn/draft.c',
    'learn/learner.c',
    'learn/lesson.c',
    'learn/prune.c',
    'output/backlight.c',
    'output/console.c',
    'output/drm.c',
    'output/fbdev.c',
    'output/kms_commit.c',
    'output/kms_mode.c',
    'output/kms_route.c',
    'output/notice_sheet.c',
    'output/panel.c',
    'output/presenter.c',
    'power/line.c',
    'power/supply.c',
    'resume/checkpoint.c',
    'resume/format_6.c',
    'resume/journal.c',
    'resume/keeper.c',
    'resume/rerun.c',
    'resume/restore.c',
    'resume/state_file.c',
    'resume/strikes.c',
    'resume/tile_file.c',
    'resume/touch_note.c',
    'status/advice.c',
    'status/caveat.c',
    'status/own_address.c',
    'status/status.c',
    'system/clock.c',
    'system/fd_store.c',
    'system/hotplug.c',
    'system/log.c',
    'system/log_limit.c',
    'system/service.c',
    'system/trouble.c',
    'tools/check/card.c',
    'tools/check/check.c',
    'tools/check/panels.c',
    'tools/check/path.c',
    'tools/check/permissions.c',
    'tools/check/ports.c',
    'tools/check/report.c',
    'tools/check/sandbox.c',
    'tools/check/startup.c',
    'tools/check/touchscreens.c',
    'tools/check/unit.c',
    'tools/detect/detect.c',
    'tools/detect/verdict.c',
    'tools/guide.c',
    'touch/sensor.c',
    'touch/touch.c',
  ),
  link_sources,
  web_sources,
  page,
  implicit_include_directories: false,
  dependencies: daemon_dependencies,
)
daemon = declare_dependency(link_with: daemon_library, dependencies: daemon_dependencies)

mdisplayd = executable('mdisplayd', 'main.c', dependencies: daemon, install: true)
