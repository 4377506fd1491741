/* Fleet rules for a crowd: queues, a few steps of looking ahead, and the freeing of jams. */
#ifndef PDS_CROWD_H
#define PDS_CROWD_H

#include "resolve/resolve.h"

const pds_resolver *pds_crowd_resolver(void);

#endif
