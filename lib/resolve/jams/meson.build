library_sources += files(
  'jams.c',
  'patches.c',
  'playback.c',
  'puzzle.c',
  'store.c',
  'trading.c',
)
