if fs.exists('sim/meson.build')
  subdir('sim')
endif
