library_sources += files('corridors.c', 'passages.c', 'pockets.c', 'region.c', 'survey.c')
