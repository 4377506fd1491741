# Sanitizers and coverage add imports to the library, and other languages cannot load it then.
instrumented = get_option('b_sanitize') != 'none' or get_option('b_coverage')
python = find_program('python3', required: false)

foreach folder : ['support', 'base', 'world', 'search', 'fleet', 'formats', 'sim', 'fuzz', 'bench']
  if fs.exists(folder / 'meson.build')
    subdir(folder)
  endif
endforeach
subdir('abi')
subdir('docs')
