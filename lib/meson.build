library_sources = []
subdir('base')
subdir('world')
subdir('search')
subdir('fleet')
subdir('formats')

private_include = include_directories('.')
libpdstar = library('pdstar', library_sources,
  include_directories: [public_include, private_include],
  c_args: ['-DPDS_VERSION="@0@"'.format(meson.project_version())],
  gnu_symbol_visibility: 'hidden',
  install: true,
)
pdstar_dep = declare_dependency(link_with: libpdstar, include_directories: public_include)
