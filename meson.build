project('pdstar', 'c',
  version: '1.0.0',
  license: 'MIT',
  meson_version: '>= 1.0',
  default_options: ['c_std=c11', 'warning_level=3', 'buildtype=release', 'default_library=both'],
)

fs = import('fs')
cc = meson.get_compiler('c')
add_project_arguments(
  cc.get_supported_arguments(
    '-Wmissing-prototypes',
    '-Wshadow',
    '-Wstrict-prototypes',
    '-Wundef',
    '-Wvla',
    '-Wwrite-strings',
  ),
  language: 'c',
)

subdir('lib')

# A project that embeds pdstar gets the library alone, unless it asks for more.
tests_option = get_option('tests').disable_auto_if(meson.is_subproject())
cmocka_dep = dependency('cmocka', required: tests_option)
examples_option = get_option('examples').disable_auto_if(meson.is_subproject())

# The tests run the examples.
if examples_option.allowed() or cmocka_dep.found()
  subdir('examples')
endif
if cmocka_dep.found()
  subdir('tests')
endif
