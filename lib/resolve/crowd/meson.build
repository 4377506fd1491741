library_sources += files(
  'carry_over.c',
  'chains.c',
  'crowd.c',
  'detours.c',
  'improve.c',
  'last_step.c',
  'legs.c',
  'lookahead.c',
  'store.c',
)
