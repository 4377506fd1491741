floors_dep = declare_dependency(
  link_with: static_library('floors', 'floors.c', dependencies: sim_parts_dep),
  include_directories: include_directories('.'),
  dependencies: sim_parts_dep,
)
subdir('paper')
