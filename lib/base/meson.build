library_sources += files('error.c', 'memory.c', 'record.c')
