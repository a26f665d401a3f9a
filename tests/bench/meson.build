executable(
  'bench',
  files('cairo_peer.c', 'frames.c', 'host.c', 'main.c', 'ping.c', 'screen.c', 'stream.c'),
  dependencies: [daemon, cmocka],
)
