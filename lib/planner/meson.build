library_sources += files('commands.c', 'forecast.c', 'planner.c', 'queries.c', 'route.c', 'tick.c', 'ways.c')
