test('validator', executable('test_validator', 'test_validator.c', dependencies: [validator_dep, cmocka_dep]),
  suite: 'sim',
)
foreach name, suites : {'bodies': ['sim'], 'delays': ['sim'], 'pool': ['sim', 'threads'], 'vehicle': ['sim']}
  program = executable('test_' + name, 'test_@0@.c'.format(name), dependencies: [sim_parts_dep, cmocka_dep])
  test(name, program, suite: suites)
endforeach

blind_sim = executable('blind-sim', 'blind_planner.c',
  files('../../examples/sim/main.c', '../../examples/sim/shift/dispatch.c'),
  c_args: '-Dpdstar_planner_define_class=define_class_without_body',
  dependencies: sim_parts_dep,
)

sim_python = find_program('python3', required: false)
if sim_python.found() and not meson.is_cross_build()
  foreach name : ['usage', 'runs', 'replay', 'site', 'shifts', 'shift_usage']
    test(name, sim_python,
      args: files('test_@0@.py'.format(name)),
      env: {
        'PDSTAR_SIM': pdstar_sim.full_path(),
        'PDSTAR_BLIND_SIM': blind_sim.full_path(),
        'PYTHONDONTWRITEBYTECODE': '1',
      },
      depends: [pdstar_sim, blind_sim],
      suite: 'sim',
      timeout: 180,
    )
  endforeach
endif
