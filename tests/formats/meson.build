formats_deps = [pdstar_dep, cmocka_dep]
formats_support = static_library('formats-support', 'texts.c', dependencies: formats_deps)

foreach name : ['every_parser', 'layout', 'map', 'problem', 'roadmap', 'scenario', 'stops']
  program = executable('test_' + name, 'test_@0@.c'.format(name),
    link_with: formats_support,
    dependencies: formats_deps,
  )
  test(name, program, suite: 'formats')
endforeach
