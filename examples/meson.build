example_common = static_library('example-common', 'common.c', 'flood_search.c', dependencies: pdstar_dep)
example_common_dep = declare_dependency(
  link_with: example_common,
  include_directories: '.',
  dependencies: pdstar_dep,
)

examples = {'step': executable('step', 'step.c', dependencies: pdstar_dep)}
foreach name : ['own_search', 'roadmap', 'floor_3d', 'station', 'fleet_manager', 'dispatch', 'restart']
  examples += {name: executable(name, name + '.c', dependencies: example_common_dep)}
endforeach

subdir('sim')
