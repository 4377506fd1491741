library_sources += files(
  'corridors.c',
  'passages.c',
  'pockets.c',
  'region.c',
  'store.c',
  'survey.c',
)
