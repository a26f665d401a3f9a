scdoc = find_program('scdoc', required: false, native: true)
if scdoc.found()
  foreach page : ['mdisplayctl.1', 'mdisplayd.1', 'mdisplayd.conf.5']
    custom_target(
      input: 'man' / page + '.scd',
      output: page,
      command: scdoc,
      feed: true,
      capture: true,
      install: true,
      install_dir: get_option('mandir') / 'man' + page.split('.')[-1],
    )
  endforeach
endif
