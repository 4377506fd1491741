/* Where the point that follows the lanes can be on each element of a plant, and which way the body faces. */
#ifndef PDS_SPINES_H
#define PDS_SPINES_H

#include "world/plant.h"

enum {
    PDS_FINE = 16,         /* fine units in a millimetre */
    PDS_AXIS_ONE = 1 << 30 /* the length of an axis */
};

typedef enum pds_facing {
    PDS_FACES_ALONG,      /* the axis, forward or back */
    PDS_FACES_BY_BACKING, /* along the axis, unless it has to turn round because it cannot reverse */
    PDS_FACES_ANY_WAY
} pds_facing;

/* A stretch from a point along an axis, in fine units. A node's has no length. */
typedef struct pds_spine {
    pds_vector start, axis;
    int32_t length;
    pds_facing facing;
    pdstar_node from, to; /* both the same for a node */
    bool is_rounded;      /* its ends are not at whole millimetres */
} pds_spine;

/* Fills in one for each element. A piece without a direction, such as a lift, gets that of one of its nodes.
 */
void pds_find_spines(const pdstar_world *world, pds_spine *spines);

#endif
