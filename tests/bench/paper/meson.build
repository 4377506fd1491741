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

if python.found() and not meson.is_cross_build()
  report = ['-B', files('report.py'), paper_experiment]
  test('report', python, args: ['-B', files('test_report.py'), paper_experiment], suite: 'bench', timeout: 120)
  benchmark('paper', python, args: [report, meson.current_build_dir() / 'figures'], timeout: 0, verbose: true)

  # Refreshes doc/paper.md and its figures.
  doc = meson.project_source_root() / 'doc'
  run_target('paper-figures', command: [python, report, doc / 'paper', '--page', doc / 'paper.md'])
endif
