plant_deps = [support_dep, meson.get_compiler('c').find_library('m', required: false)]
plant_rig = static_library('plant-rig',
  'ground.c',
  'host.c',
  'layout.c',
  'random_plants.c',
  'random_shifts.c',
  'referee.c',
  'ticks.c',
  dependencies: plant_deps,
)

foreach name : ['bases', 'gates', 'ground', 'making_way', 'routes', 'safety', 'same_plan', 'site', 'starving']
  program = executable('test_' + name, 'test_@0@.c'.format(name), link_with: plant_rig, dependencies: plant_deps)
  test('plant_' + name, program, suite: 'plants', timeout: 300)
endforeach
