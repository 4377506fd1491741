library_sources += files('error.c', 'heap.c', 'lock.c', 'map.c', 'memory.c', 'pool.c', 'record.c', 'sort.c')
