abi_deps = [cmocka_dep, example_common_dep, dependency('threads')]
abi_support = static_library('abi-support', 'fixture.c', 'scenario.c', dependencies: abi_deps)

foreach name, settings : {
  'input_sizes': {},
  'output_sizes': {},
  'first_release': {},
  'same_plan': {'suite': ['abi', 'threads']},
  'pinned_plan': {'suite': ['abi', 'threads'], 'args': fs.read('plan.hash').strip()},
}
  program = executable('test_' + name, 'test_@0@.c'.format(name), link_with: abi_support, dependencies: abi_deps)
  test(name, program, kwargs: {'suite': 'abi'} + settings)
endforeach

check_headers = find_program('check_headers.sh')
test('headers_as_c', check_headers, args: ['c', cc.cmd_array()], suite: 'abi')
cxx = find_program('c++', required: false)
if cxx.found()
  test('headers_as_cxx', check_headers, args: ['c++', cxx.full_path()], suite: 'abi')
endif

# The rest look at the shared library as users get it.
if not builds_shared or instrumented
  subdir_done()
endif
shared_pdstar = get_option('default_library') == 'both' ? libpdstar.get_shared_lib() : libpdstar
ffi = meson.project_source_root() / 'examples/ffi'
with_library = {
  'suite': 'abi',
  'depends': shared_pdstar,
  'env': {'PDSTAR_LIBRARY': shared_pdstar.full_path(), 'PYTHONPATH': ffi, 'PYTHONDONTWRITEBYTECODE': '1'},
}

if python.found() and host_machine.system() == 'linux'
  test('symbols', python, args: files('test_symbols.py'), kwargs: with_library)
endif
if meson.is_cross_build()
  subdir_done()
endif

if python.found()
  test('python_package', python, args: files('test_python.py'), kwargs: with_library)
  test('python_plants', python, args: files('test_python_plants.py'), kwargs: with_library)
  test('python_example', python, args: ffi / 'step.py', kwargs: with_library)
endif

rustc = find_program('rustc', required: false)
if rustc.found()
  test('rust_example', find_program('run_rust.sh'),
    args: [rustc.full_path(), ffi / 'step.rs', meson.current_build_dir() / 'step-rust'],
    kwargs: with_library,
  )
endif

test('stored', executable('test_stored', 'test_stored.c', dependencies: support_dep),
  args: meson.current_source_dir() / 'stored',
  suite: 'abi',
)
