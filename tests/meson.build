# Sanitizers and coverage add imports to the library, and other languages cannot load it then.
instrumented = get_option('b_sanitize') != 'none' or get_option('b_coverage')
python = find_program('python3', required: false)

foreach folder : ['support', 'base', 'world', 'motion', 'search', 'fleet', 'plants', 'formats', 'sim', 'fuzz', 'bench']
  subdir(folder)
endforeach
subdir('abi')
subdir('layers')
subdir('docs')
