support_deps = [pdstar_internal_dep, cmocka_dep]
test_support = static_library('test-support',
  'dijkstra.c',
  'disturbances.c',
  'floor.c',
  'judge.c',
  'ledger.c',
  'padding.c',
  'promises.c',
  'random_floors.c',
  'reasons.c',
  'scene.c',
  'snapshots.c',
  'testing.c',
  dependencies: support_deps,
)
support_dep = declare_dependency(link_with: test_support, include_directories: '.', dependencies: support_deps)

test('judge', executable('test_judge', 'test_judge.c', dependencies: support_dep), suite: 'support')
