library_sources += files(
  'events.c',
  'goals.c',
  'roster.c',
  'store.c',
)
