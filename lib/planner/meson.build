library_sources += files(
  'commands.c',
  'dispatching.c',
  'forecast.c',
  'growth.c',
  'planner.c',
  'queries.c',
  'route.c',
  'snapshot.c',
  'tick.c',
  'ways.c',
)
