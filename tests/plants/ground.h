/* The ground that a body covers along a way, at any timing: plain geometry in doubles. */
#ifndef TESTS_GROUND_H
#define TESTS_GROUND_H

#include "layout.h"

/* A rectangle, which may have no width or no length, grown by a radius. */
typedef struct patch {
    double x, y;   /* of its middle */
    double dx, dy; /* a unit vector along it */
    double half_length, half_width, radius;
    uint32_t level;
} patch;

typedef struct ground {
    patch *patches;
    uint32_t count, room;
} ground;

/* Replaces the ground by that of a body which drives through `count` nodes and turns on them. It came to the
 * first from `came_from`, which may be PDSTAR_NO_NODE. */
void cover_way(ground *covered, const pdstar_class_spec *body, const place *places, pdstar_node came_from,
               const pdstar_node *way, uint32_t count);

/* By more than rounding explains. */
bool patches_overlap(const patch *one, const patch *other);

/* A patch of `one` that overlaps `other`, or NULL. */
const patch *find_overlap(const ground *one, const ground *other);

#endif
