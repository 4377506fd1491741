foreach name : ['bodies', 'headings', 'poses']
  test(name, executable('test_' + name, 'test_@0@.c'.format(name), dependencies: plants_dep), suite: 'motion')
endforeach
