/* The ground that a body covers along a spine, and whether two such outlines overlap. */
#ifndef PDS_OUTLINES_H
#define PDS_OUTLINES_H

#include "motion/bodies.h"
#include "motion/spines.h"

/* A body in fine units. */
typedef struct pds_measures {
    int32_t half_length, half_width, radius;
    int32_t turning_radius; /* of the disc around its corners */
    bool reverses;
} pds_measures;

/* A rectangle, which may have no width or no length, grown by a radius. In fine units. */
typedef struct pds_outline {
    pds_vector origin, axis;
    int64_t back, front, half_width; /* from the origin; `back` is not positive */
    int64_t radius;
    uint32_t corner_count; /* 1, 2 or 4 */
    pds_vector corners[4];
} pds_outline;

pds_measures pds_measure(pds_body body);

/* How far, in millimetres, a body's outline can be from its element's rounded nodes and the line between. */
int32_t pds_reach_of(const pds_measures *body);

void pds_draw_outline(pds_outline *outline, const pds_spine *spine, const pds_measures *body);

/* Outlines that only touch do not overlap, unless neither has any area. Where anything was rounded, those
 * within 2 mm of each other may. The order of the two never matters. */
bool pds_outlines_overlap(const pds_outline *a, const pds_outline *b);

#endif
