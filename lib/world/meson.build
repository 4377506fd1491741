library_sources += files('changes.c', 'geometry.c', 'grid.c', 'links.c', 'roadmap.c', 'world.c')
