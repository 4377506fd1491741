foreach name, suite : {'cases': 'search', 'costs': ['search', 'slow'], 'faulty': 'search', 'flood': 'search'}
  program = executable('test_' + name, 'test_@0@.c'.format(name), dependencies: support_dep)
  test(name, program, suite: suite, timeout: 300)
endforeach

test('listing', executable('test_listing', 'test_listing.c', dependencies: plants_dep), suite: 'search')
