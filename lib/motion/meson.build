library_sources += files(
  'bodies.c',
  'box_tree.c',
  'cells.c',
  'classes.c',
  'headings.c',
  'motion.c',
  'outlines.c',
  'spines.c',
  'table.c',
)
