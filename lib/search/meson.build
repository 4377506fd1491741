library_sources += files(
  'astar.c',
  'blocks_avx2.c',
  'blocks_plain.c',
  'costs.c',
  'dstar_lite.c',
  'flood.c',
  'graph.c',
  'packing.c',
  'route.c',
  'routes.c',
  'terrain.c',
  'workspace.c',
)
