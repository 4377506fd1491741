library_sources += files('commands.c', 'forecast.c', 'planner.c', 'queries.c', 'tick.c')
