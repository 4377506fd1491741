library_sources += files(
  'decode.c',
  'floors.c',
  'json.c',
  'map.c',
  'places.c',
  'problem.c',
  'roadmap.c',
  'scenario.c',
  'stops.c',
  'text.c',
)
