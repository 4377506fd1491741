test_plants = static_library('test-plants', 'plants.c', dependencies: support_dep)
plants_dep = declare_dependency(
  link_with: test_plants,
  include_directories: '.',
  dependencies: [support_dep, cc.find_library('m', required: false)],
)

foreach name : ['floors', 'refusals', 'plants', 'plant_refusals', 'zone_refusals', 'times']
  test(name, executable('test_' + name, 'test_@0@.c'.format(name), dependencies: plants_dep), suite: 'world')
endforeach
