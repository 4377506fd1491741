foreach name : ['floors', 'refusals']
  test(name, executable('test_' + name, 'test_@0@.c'.format(name), dependencies: support_dep), suite: 'world')
endforeach
