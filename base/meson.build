base_library = static_library(
  'base',
  files('cause.c', 'encoding.c', 'text_file.c', 'words.c'),
  include_directories: root,
  implicit_include_directories: false,
  dependencies: libm,
)
base = declare_dependency(link_with: base_library, include_directories: root, dependencies: libm)
