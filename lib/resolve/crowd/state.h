/* The crowd resolver's stages, for crowd.c and for tests. */
#ifndef PDS_CROWD_STATE_H
#define PDS_CROWD_STATE_H

#include "resolve/crowd/lookahead.h"
#include "resolve/queues/queues.h"

typedef struct pds_crowd {
    const pds_tick *tick;
    pds_lineup lineup;
    pds_surveyor surveyor;
    pds_queues queues;
    pds_jams jams;
    pds_lookahead lookahead;
} pds_crowd;

#endif
