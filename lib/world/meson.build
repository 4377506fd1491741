library_sources += files('changes.c', 'geometry.c', 'grid.c', 'links.c', 'roadmap.c', 'typical.c', 'world.c')
