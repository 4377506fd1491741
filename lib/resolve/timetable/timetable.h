/* The resolver for plants and sparse floors: robots book whole routes in time. */
#ifndef PDS_TIMETABLE_H
#define PDS_TIMETABLE_H

#include "resolve/resolve.h"

const pds_resolver *pds_timetable_resolver(void);

/* For one that was restored on a floor that has grown. */
bool pds_do_bookings_cross(void *state);

#endif
