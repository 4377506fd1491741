# Each example's exit status says whether its robots did what it set out to show.
foreach name, program : examples
  test(name, program, suite: 'examples')
endforeach

if python.found() and not instrumented and not meson.is_cross_build()
  test('manual', python, args: [files('check_manual.py'), library_objects, cc.cmd_array()], suite: 'docs')
endif
