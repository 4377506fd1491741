test('validator', executable('test_validator', 'test_validator.c', dependencies: [validator_dep, cmocka_dep]),
  suite: 'sim',
)
foreach name, suites : {'delays': ['sim'], 'pool': ['sim', 'threads']}
  program = executable('test_' + name, 'test_@0@.c'.format(name), dependencies: [sim_parts_dep, cmocka_dep])
  test(name, program, suite: suites)
endforeach

sim_python = find_program('python3', required: false)
if sim_python.found() and not meson.is_cross_build()
  foreach name : ['usage', 'runs', 'replay']
    test(name, sim_python,
      args: files('test_@0@.py'.format(name)),
      env: {'PDSTAR_SIM': pdstar_sim.full_path(), 'PYTHONDONTWRITEBYTECODE': '1'},
      depends: pdstar_sim,
      suite: 'sim',
      timeout: 180,
    )
  endforeach
endif
