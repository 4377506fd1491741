foreach name : ['bodies', 'headings', 'poses']
  test(name, executable('test_' + name, 'test_@0@.c'.format(name), dependencies: plants_dep), suite: 'motion')
endforeach

cell_yard = static_library('cell-yard', 'cell_model.c', 'yard.c', dependencies: support_dep)
foreach name : ['cells', 'cells_random']
  program = executable('test_' + name, 'test_@0@.c'.format(name), link_with: cell_yard, dependencies: support_dep)
  test(name, program, suite: 'motion', timeout: 120)
endforeach
