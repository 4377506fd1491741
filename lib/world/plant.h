/* What a plant has besides being a roadmap. Its edges are the pieces, and their costs their lengths, at
 * least 1. */
#ifndef PDS_PLANT_H
#define PDS_PLANT_H

#include <pdstar/plant.h>

#include "world/world.h"

/* An element is where a body can be: a node, or a piece together with the one back. Nodes come first. */
typedef struct pds_piece {
    uint32_t lane;
    uint32_t start, end; /* millimetres along the lane */
    uint32_t element;
} pds_piece;

typedef struct pds_plant {
    uint32_t own_node_count; /* the host's; the others are cuts */
    uint32_t element_count;
    pdstar_plant_node *nodes; /* cuts included */
    pdstar_lane *lanes;       /* with their lengths filled in, and their present limits and times */
    uint32_t lane_count;
    pds_piece *pieces; /* by edge */
} pds_plant;

/* How a class drives. */
typedef struct pds_pace {
    uint32_t speed; /* millimetres a second */
    uint32_t tick_milliseconds;
} pds_pace;

/* At least 1. The ticks are rounded up along the whole lane, not piece by piece, so short pieces lose no
 * time. */
uint32_t pds_piece_ticks(const pds_plant *plant, uint32_t edge, pds_pace pace);

/* The angle between the ways into a node and out of it, in milliradians: 0 straight on, 3142 straight back.
 * It is 0 if either has no direction, as a lift has none. */
uint32_t pds_bend(const pds_plant *plant, pdstar_node from, pdstar_node node, pdstar_node to);

#endif
