/* What the files of this folder share, and nobody else uses. */
#ifndef PDS_JAM_H
#define PDS_JAM_H

#include "base/memory.h"
#include "resolve/jams/jams.h"

#include <string.h>

static inline uint32_t pds_member_slot(const pds_jam *jam, uint32_t robot)
{
    return (uint32_t)jam->robots[robot];
}

/* Where a robot will be after this tick's move. */
static inline pdstar_node pds_next_node(const pds_jams *jams, uint32_t slot)
{
    return pds_node(jams->tick->motion, jams->choices[slot].next);
}

/* That so many ticks of budget come to. A jam has at least the member that it was opened for. */
static inline uint64_t pds_tries_in(const pds_jam_tuning *tuning, const pds_jam *jam, uint64_t ticks)
{
    return PDS_MIN(tuning->budget, UINT64_MAX / tuning->most_ticks - 1) * ticks / jam->puzzle.robot_count + 1;
}

/* ---- playback.c ---- */

/* There must be room in `fences`. */
void pds_put_up_fence(pds_jams *jams, pds_jam *jam);

/* This ends the jam. */
void pds_take_down_fence(pds_jams *jams, pds_jam *jam);

/* ---- patches.c ---- */

/* Fills in a jam around a robot, at its level or the first one above that could help it. It is left for now
 * if more than `most_held_up` robots there are getting on. False if there is no memory. */
bool pds_make_patch(pds_jams *jams, pds_jam *jam, uint32_t slot, uint32_t most_held_up);

#endif
