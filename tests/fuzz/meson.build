# A target NAME is fuzz_NAME.c, the further sources given here, and the folder corpus/NAME.
fuzz_targets = {
  'api': [],
  'floor': ['parser_checks.c'],
  'layout': ['parser_checks.c'],
  'problem': ['parser_checks.c'],
  'scenario': ['parser_checks.c'],
  'snapshot': [],
  'stops': ['parser_checks.c'],
}

# run.sh sets up a build like this.
builds_fuzzers = '-fsanitize=fuzzer-no-link' in get_option('c_args')

foreach name, further_sources : fuzz_targets
  target = {
    'sources': ['fuzz_@0@.c'.format(name)] + further_sources,
    'dependencies': name in ['api', 'snapshot'] ? support_dep : [pdstar_dep, validator_dep],
  }
  replay = executable('replay_' + name, 'replay.c', kwargs: target)
  test('corpus_' + name, replay, args: meson.current_source_dir() / 'corpus' / name, suite: 'fuzz')
  if builds_fuzzers
    executable('fuzz_' + name, link_args: '-fsanitize=fuzzer', kwargs: target)
  endif
endforeach
