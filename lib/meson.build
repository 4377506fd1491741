library_sources = []
# Each folder includes only itself and those before it; tests/layers holds it to that.
library_folders = [
  'base',
  'world',
  'motion',
  'tuning',
  'search',
  'survey',
  'roster',
  'execution',
  'guidance',
  'resolve',
  'resolve/paper',
  'resolve/jams',
  'resolve/queues',
  'resolve/crowd',
  'resolve/timetable',
  'dispatch',
  'planner',
  'formats',
]
foreach folder : library_folders
  subdir(folder)
endforeach

public_include = include_directories('../include')
private_include = include_directories('.')
symbol_script = meson.current_source_dir() / 'pdstar.map'
builds_shared = get_option('default_library') != 'static'

library_args = ['-DPDS_VERSION="@0@"'.format(meson.project_version())]
# Lets the library inline its own public functions, and call them directly.
library_args += cc.get_supported_arguments('-fno-semantic-interposition')
if host_machine.cpu_family() == 'aarch64'
  # Outline atomics would bring in a constructor and a global, for the sake of one reference count.
  library_args += cc.get_supported_arguments('-mno-outline-atomics')
endif
library_link_args = []
if host_machine.system() == 'windows'
  library_args += builds_shared ? ['-DPDSTAR_BUILDING_DLL'] : []
elif host_machine.system() != 'darwin'
  library_link_args += '-Wl,--version-script=' + symbol_script
  library_link_args += cc.get_supported_link_arguments('-Wl,-Bsymbolic-functions')
endif

# The sources are compiled once, here, for every form of the library.
library_objects = static_library('pdstar-internal', library_sources,
  include_directories: [public_include, private_include],
  c_args: library_args,
  gnu_symbol_visibility: 'hidden',
  pic: builds_shared or get_option('b_staticpic'),
)

libpdstar = library('pdstar',
  objects: library_objects.extract_all_objects(recursive: false),
  link_args: library_link_args,
  link_depends: symbol_script,
  version: meson.project_version(),
  install: true,
)

pdstar_dep = declare_dependency(link_with: libpdstar, include_directories: public_include)
meson.override_dependency('pdstar', pdstar_dep)

# For tests of what the public headers do not show.
pdstar_internal_dep = declare_dependency(
  link_with: library_objects,
  include_directories: [public_include, private_include],
)

install_subdir('../include/pdstar', install_dir: get_option('includedir'))
import('pkgconfig').generate(libpdstar, description: 'Collision-free planning for fleets of robots, tick by tick')
