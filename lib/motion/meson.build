library_sources += files('motion.c', 'table.c')
