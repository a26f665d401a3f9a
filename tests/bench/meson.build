executable(
  'bench',
  files('frames.c', 'host.c', 'main.c', 'ping.c', 'stream.c'),
  dependencies: [daemon, cmocka],
)
shared_module(
  'framebuffer',
  'framebuffer.c',
  name_prefix: '',
  override_options: ['b_sanitize=none'],
)
