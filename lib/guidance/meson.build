library_sources += files('guidance.c', 'lanes.c', 'traffic.c')
