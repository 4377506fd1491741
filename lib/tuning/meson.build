library_sources += files(
  'store.c',
  'timetable.c',
  'tuning.c',
)
