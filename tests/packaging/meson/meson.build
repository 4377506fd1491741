project('host', 'c')

pdstar = dependency('pdstar', version: '>= 1.0', default_options: ['default_library=static'])
executable('step', 'step.c', dependencies: pdstar)
