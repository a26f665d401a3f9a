executable(
  'bench',
  files('cairo_peer.c', 'frames.c', 'host.c', 'main.c', 'ping.c', 'screen.c', 'stream.c'),
  dependencies: [daemon, cmocka],
)
shared_module(
  'framebuffer',
  'framebuffer.c',
  name_prefix: '',
  override_options: ['b_sanitize=none'],
)
