library_sources += files('lineup.c', 'movers.c', 'order.c', 'progress.c', 'pushing.c', 'stalls.c')
