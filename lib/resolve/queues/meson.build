library_sources += files(
  'admission.c',
  'approaches.c',
  'crossings.c',
  'homes.c',
  'passages.c',
  'queues.c',
  'roll_call.c',
  'spots.c',
  'stations.c',
  'store.c',
  'waiting.c',
)
