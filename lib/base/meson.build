library_sources += files(
  'archive.c',
  'envelope.c',
  'error.c',
  'heap.c',
  'lock.c',
  'map.c',
  'memory.c',
  'pool.c',
  'record.c',
  'sort.c',
)
