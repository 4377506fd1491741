library_sources += files('timetable.c', 'tuning.c')
