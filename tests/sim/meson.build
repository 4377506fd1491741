test('validator', executable('test_validator', 'test_validator.c', dependencies: [validator_dep, cmocka_dep]),
  suite: 'sim',
)
foreach name, suites : {'delays': ['sim'], 'pool': ['sim', 'threads']}
  program = executable('test_' + name, 'test_@0@.c'.format(name), dependencies: [sim_parts_dep, cmocka_dep])
  test(name, program, suite: suites)
endforeach
