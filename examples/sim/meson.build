# Other tests check their plans with the validator too.
validator_dep = declare_dependency(
  link_with: static_library('validator',
    files('validator/grid_step.c', 'validator/model.c', 'validator/moves.c'),
    dependencies: pdstar_dep.partial_dependency(includes: true),
  ),
  include_directories: include_directories('validator'),
  dependencies: pdstar_dep,
)

# The program itself needs POSIX threads and terminals.
if host_machine.system() == 'windows'
  pdstar_sim = disabler()
  sim_parts_dep = disabler()
  subdir_done()
endif

sim_args = ['-D_XOPEN_SOURCE=700', '-D_DARWIN_C_SOURCE']
sim_dependencies = [validator_dep, dependency('threads'), cc.find_library('m', required: false)]

# A shift is JSON, and the library exports no tokenizer. So the one file that reads shifts gets a private copy.
shift_reader = static_library('shift-reader', 'shift/shift.c',
  files(
    '../../lib/base/error.c',
    '../../lib/base/memory.c',
    '../../lib/base/record.c',
    '../../lib/formats/decode.c',
    '../../lib/formats/json.c',
    '../../lib/formats/json_values.c',
    '../../lib/formats/text.c',
  ),
  c_args: sim_args + ['-DPDS_VERSION="@0@"'.format(meson.project_version())],
  include_directories: [public_include, private_include],
)

replay_page = custom_target(
  input: ['replay/page.html', 'replay/page.css', 'replay/data.js', 'replay/floor.js', 'replay/controls.js'],
  output: 'replay_page.c',
  command: [find_program('replay/embed.py'), '@OUTPUT@', '@INPUT@'],
)

sim_parts_dep = declare_dependency(
  link_with: static_library('sim-parts',
    files(
      'common.c',
      'delays.c',
      'figures.c',
      'files.c',
      'fleet.c',
      'input.c',
      'mishaps.c',
      'mission.c',
      'options.c',
      'plan_file.c',
      'pool.c',
      'reasons.c',
      'replay/encoding.c',
      'replay/recording.c',
      'replay/replay.c',
      'resume.c',
      'setup.c',
      'shift/bodies.c',
      'shift/dispatch.c',
      'shift/plant.c',
      'shift/reach.c',
      'shift/run.c',
      'shift/tick_times.c',
      'shift/trace.c',
      'shift/vehicle.c',
      'snapshots.c',
      'summary.c',
      'tasks.c',
      'terminal.c',
    ),
    replay_page,
    c_args: sim_args,
    link_whole: shift_reader,
    dependencies: sim_dependencies,
  ),
  compile_args: sim_args,
  include_directories: include_directories('.'),
  dependencies: sim_dependencies,
)

pdstar_sim = executable('pdstar-sim', 'main.c', dependencies: sim_parts_dep, install: true)
