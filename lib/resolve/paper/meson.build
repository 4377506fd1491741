library_sources += files('detour.c', 'paper.c')
