foreach folder : ['support', 'base', 'world', 'search', 'fleet', 'formats', 'sim', 'fuzz', 'bench']
  if fs.exists(folder / 'meson.build')
    subdir(folder)
  endif
endforeach
