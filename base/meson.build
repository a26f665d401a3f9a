base_dependencies = [libm, dependency('dl'), dependency('libutf8proc', include_type: 'system')]
base_library = static_library(
  'base',
  files(
    'advice.c',
    'cause.c',
    'encoding.c',
    'language.c',
    'library.c',
    'mend.c',
    'option_value.c',
    'replace_file.c',
    'text_file.c',
    'unicode.c',
    'words.c',
  ),
  include_directories: root,
  implicit_include_directories: false,
  dependencies: base_dependencies,
)
base = declare_dependency(link_with: base_library, include_directories: root, dependencies: libm)
