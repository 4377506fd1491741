/* Which way a vehicle on a plant faces. That is no part of its state, so no route depends on it: a vehicle
 * turns on the spot at the ends of its drives, and those take the longer for it. A facing is a heading as the
 * API has it on a plant. It is 0 if it is not known, and on every other floor. */
#ifndef PDS_HEADINGS_H
#define PDS_HEADINGS_H

#include "motion/motion.h"

/* A vehicle on a node of a plant. */
typedef struct pds_pose {
    pdstar_node node;
    pdstar_node came_from; /* or PDSTAR_NO_NODE */
    uint32_t facing;
} pds_pose;

typedef struct pds_drive {
    uint32_t ticks;
    uint32_t facing; /* after it */
} pds_drive;

static inline uint16_t pds_facing_from(const pds_motion *motion, uint32_t heading)
{
    return motion->world->plant ? (uint16_t)heading : 0;
}

/* What the host is told. */
static inline uint32_t pds_told_heading(const pds_motion *motion, pdstar_state state, uint32_t facing)
{
    return facing ? facing : pds_heading(motion, state);
}

/* Whether a vehicle that was `found` facing one way faces as `expected`, but for a bend that needs no turn.
 */
bool pds_faces_as(uint32_t expected, uint32_t found);

/* Check a heading that the host gave in `name[index]`, after pds_check_pose: one in which a vehicle is put
 * down, and one that it is to turn to. */
pdstar_status pds_check_facing(const pds_motion *motion, uint32_t robot_class, pdstar_node node,
                               uint32_t heading, const char *name, uint32_t index, pdstar_error *error);
pdstar_status pds_check_turn(const pds_motion *motion, uint32_t robot_class, pdstar_node node,
                             uint32_t heading, const char *name, uint32_t index, pdstar_error *error);

/* The pose of a vehicle that is put down. A facing that it cannot have there becomes unknown. */
pds_pose pds_put_down(const pds_motion *motion, uint32_t robot_class, pdstar_node node, uint32_t facing);

/* Whether a vehicle can make a drive that ends in the pose `to`, and turn only where it may. */
bool pds_can_face_drive(const pdstar_world *world, const pds_class *vehicle, pds_pose from, pds_pose to);

/* Whether it can stand in a pose, and go on from there as its way in implies. */
bool pds_can_stand_as(const pdstar_world *world, const pds_class *vehicle, pds_pose pose);

/* A drive that was planned to take `ticks`, with pds_bend_ticks for its turn, as it is from a pose. It ends
 * with a turn to `wanted`, unless that is 0 or the vehicle cannot turn there. */
pds_drive pds_drive_from(const pds_motion *motion, uint32_t robot_class, pds_pose pose, pdstar_node to,
                         uint32_t ticks, uint32_t wanted);

#endif
