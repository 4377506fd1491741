library_sources += files(
  'decode.c',
  'floors.c',
  'json.c',
  'listing.c',
  'map.c',
  'problem.c',
  'roadmap.c',
  'scenario.c',
  'stops.c',
  'text.c',
)
