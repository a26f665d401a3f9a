# What a new boot folder holds.
first_files = get_option('datadir') / 'mdisplayd/boot-folder'
configure_file(
  input: '../mdisplayd.conf.in',
  output: 'mdisplayd.conf',
  configuration: {
    'HEADING': '''# The settings of this display. A line that starts with # does nothing; remove the # to use it.
# Save the file, and start the Pi again. The panel shows any mistake, and report.txt has the log.''',
    'FILES': '''# The files from the old display's SD card go into the folder "card", beside this file.''',
    'RECORDING': 'host.bin',
  },
  install_dir: first_files,
)
install_data('README.txt', install_dir: first_files)
install_emptydir(first_files / 'card')
