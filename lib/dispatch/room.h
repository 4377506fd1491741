/* Where there is room left to stand, beside robots that stay somewhere: for bodies, exclusions and zones. */
#ifndef PDS_DISPATCH_ROOM_H
#define PDS_DISPATCH_ROOM_H

#include "motion/motion.h"

typedef struct pds_room {
    const pds_motion *motion;
    pds_map stayers; /* by area, and then by permit: how many */
    uint32_t area_count;
} pds_room;

/* Empties it, and makes room for so many stays. False if there is no memory. */
bool pds_room_reset(pds_room *room, const pdstar_allocator *allocator, const pds_motion *motion,
                    uint64_t stays);

/* Some robot has the class. */
void pds_room_take(pds_room *room, uint32_t robot_class, pdstar_node node);
bool pds_has_room_on(const pds_room *room, uint32_t robot_class, pdstar_node node);

#endif
