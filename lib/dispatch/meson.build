library_sources += files(
  'assign.c',
  'closures.c',
  'estimate.c',
  'explain.c',
  'matcher.c',
  'places.c',
  'room.c',
  'travel.c',
)
