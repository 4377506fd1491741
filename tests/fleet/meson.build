slow = {'suite': ['fleet', 'slow']}
on_sites = {'sources': ['queue_rig.c', 'queue_sites.c']}
fleet_tests = {
  'assign': {},
  'budgets': {},
  'cases': {},
  'estimates': {},
  'forecasts': {},
  'goals': {},
  'growth': {},
  'halts': {},
  'holdups': {},
  'jams': slow,
  'lateness': {},
  'long_line': {},
  'misuse': {},
  'no_trace': slow,
  'order': {},
  'out_of_memory': slow,
  'paper': {},
  'paper_conflicts': {},
  'paper_figure': {},
  'places': {},
  'queues': {},
  'queues_changes': on_sites + slow,
  'queues_costs': on_sites,
  'queues_goals': on_sites,
  'queues_passages': on_sites,
  'queues_stations': on_sites,
  'queues_throughput': on_sites + slow,
  'reasons': {},
  'reports': {},
  'safety': slow,
  'same_plan': {'suite': ['fleet', 'slow', 'threads']},
  'sequences': {},
  'snapshots': slow,
  'soak': slow,
  'storms': slow,
  'tags': {},
  'traffic': slow,
  'vetoes': {},
}

fleet_deps = [support_dep, example_common_dep, dependency('threads')]
foreach name, settings : fleet_tests
  program = executable('test_' + name, 'test_@0@.c'.format(name), settings.get('sources', []),
    dependencies: fleet_deps,
  )
  test(name, program, suite: settings.get('suite', 'fleet'), timeout: 300)
endforeach
