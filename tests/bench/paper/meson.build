# The library's insides come first, so that every call goes to that one copy of it.
experiment_sources = files('baselines.c', 'stepped.c', 'trial.c')
experiment_deps = [pdstar_internal_dep, floors_dep]
paper_experiment = executable('paper-experiment', 'main.c', experiment_sources, dependencies: experiment_deps)

test('experiment',
  executable('test_experiment', 'test_experiment.c', experiment_sources,
    dependencies: [support_dep] + experiment_deps,
  ),
  suite: ['bench', 'slow'],
  timeout: 120,
)
