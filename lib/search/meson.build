library_sources += files('astar.c', 'costs.c', 'dstar_lite.c', 'excerpt.c', 'flood.c', 'graph.c', 'route.c', 'routes.c', 'terrain.c')
