library_sources += files(
  'claims.c',
  'clearance.c',
  'describe.c',
  'dispatch.c',
  'execution.c',
  'fit.c',
  'holders.c',
  'obstacles.c',
  'reports.c',
  'review.c',
  'safety.c',
  'steps.c',
)
