slow = {'suite': ['fleet', 'slow']}
fleet_tests = {
  'budgets': {},
  'cases': {},
  'goals': {},
  'jams': slow,
  'long_line': {},
  'misuse': {},
  'order': {},
  'out_of_memory': slow,
  'reports': {},
  'safety': slow,
  'same_plan': {'suite': ['fleet', 'slow', 'threads']},
  'soak': slow,
}
foreach name, settings : {
  'paper': {},
  'paper_conflicts': {},
  'paper_figure': {},
  'queues': {},
  'queues_costs': {'sources': ['queue_rig.c', 'queue_sites.c']},
  'queues_goals': {'sources': ['queue_rig.c', 'queue_sites.c']},
  'queues_passages': {'sources': ['queue_rig.c', 'queue_sites.c']},
  'queues_stations': {'sources': ['queue_rig.c', 'queue_sites.c']},
  'queues_throughput': {'sources': ['queue_rig.c', 'queue_sites.c']} + slow,
}
  if fs.exists('test_@0@.c'.format(name))
    fleet_tests += {name: settings}
  endif
endforeach

fleet_deps = [support_dep, example_common_dep, dependency('threads')]
foreach name, settings : fleet_tests
  program = executable('test_' + name, 'test_@0@.c'.format(name), settings.get('sources', []),
    dependencies: fleet_deps,
  )
  test(name, program, suite: settings.get('suite', 'fleet'), timeout: 300)
endforeach
