floors_dep = declare_dependency(
  link_with: static_library('floors', 'floors.c', dependencies: sim_parts_dep),
  include_directories: include_directories('.'),
  dependencies: sim_parts_dep,
)

pdstar_bench = executable('pdstar-bench',
  files('main.c', 'scale.c', 'searches.c', 'shift.c', 'throughput.c', 'ticks.c'),
  dependencies: [floors_dep, cc.find_library('m', required: false)],
)
foreach name : ['repair', 'search', 'fleet-size', 'floor-size', 'budget', 'threads', 'throughput']
  benchmark(name, pdstar_bench, args: name, timeout: 0, verbose: true)
  # Times decide nothing here: these fail on an unsafe plan, or on plans that should be equal and are not.
  test(name, pdstar_bench, args: [name, '--quick'], suite: name == 'threads' ? ['bench', 'threads'] : 'bench')
endforeach

subdir('paper')
