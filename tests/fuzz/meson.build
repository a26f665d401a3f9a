fuzz_targets = static_library('fuzz_targets', 'targets.c', dependencies: daemon)
seed = executable('seed', 'seed.c', link_with: rig, dependencies: protocol)
if get_option('fuzz')
  executable('fuzz', link_whole: fuzz_targets, dependencies: daemon, link_args: '-fsanitize=fuzzer')
endif
