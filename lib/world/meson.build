library_sources += files(
  'bends.c',
  'changes.c',
  'cutting.c',
  'geometry.c',
  'grid.c',
  'links.c',
  'names.c',
  'plant.c',
  'plant_input.c',
  'roadmap.c',
  'typical.c',
  'world.c',
)
