/* Which bodies on a plant clash, worked out once from its geometry. A shape is a body that some class has. A
 * footprint is a shape on an element, and has the number shape * element_count + element. */
#ifndef PDS_BODIES_H
#define PDS_BODIES_H

#include "world/plant.h"

enum {
    PDS_MAX_BODY = 10000000, /* millimetres, of each measure */
    PDS_MAX_CLASHES = 1 << 28
};

/* In millimetres, around the point that follows the lanes. A rectangle has a length, along the lane, and a
 * width; a disc has neither. Either is grown by `radius` all round. */
typedef struct pds_body {
    uint32_t length, width;
    uint32_t radius;
    bool reverses; /* it can drive back without turning round */
} pds_body;

typedef struct pds_bodies {
    uint32_t shape_count, element_count;
    pds_body shapes[PDSTAR_MAX_CLASSES];
    pds_lists clashes; /* by footprint: all that it clashes with, itself included, in rising order */
} pds_bodies;

/* Finds a body's shape, or adds it, which keeps the numbers of the others. On failure nothing changes:
 * PDSTAR_OUT_OF_MEMORY, or PDSTAR_LIMIT for too large a body, or too many shapes or clashes. The world is a
 * plant, the same in every call, and `bodies` starts zeroed. */
pdstar_status pds_bodies_admit(pds_bodies *bodies, const pdstar_allocator *allocator,
                               const pdstar_world *world, pds_body body, uint32_t *shape,
                               pdstar_error *error);
void pds_bodies_free(pds_bodies *bodies, const pdstar_allocator *allocator);

static inline uint32_t pds_footprint(const pds_bodies *bodies, uint32_t shape, uint32_t element)
{
    return shape * bodies->element_count + element;
}

/* The relation is symmetric. A piece clashes with all that its two nodes clash with, and any two footprints
 * on one element clash. */
static inline const uint32_t *pds_clashes_of(const pds_bodies *bodies, uint32_t footprint, uint32_t *count)
{
    *count = bodies->clashes.first[footprint + 1] - bodies->clashes.first[footprint];
    return bodies->clashes.items + bodies->clashes.first[footprint];
}

#endif
