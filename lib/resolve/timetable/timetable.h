/* The resolver for plants and sparse floors: robots book whole routes in time. */
#ifndef PDS_TIMETABLE_H
#define PDS_TIMETABLE_H

#include "resolve/resolve.h"

const pds_resolver *pds_timetable_resolver(void);

#endif
