/* Zones, and the permits that robots need in them. A permit is for being in a zone that has a capacity, or
 * for one direction of a zone that allows one at a time. */
#ifndef PDS_ZONES_H
#define PDS_ZONES_H

#include "base/sort.h"
#include "world/world.h"

/* A permit is zone * PDS_PERMIT_KINDS + one of these. */
enum {
    PDS_INSIDE = 0,
    PDS_ALONG = 2,
    PDS_AGAINST = 3,
    PDS_PERMIT_KINDS = 4
};

enum {
    PDS_MOST_PERMITS =
        5 * PDSTAR_MAX_ZONES_EACH /* of a move: inside on both ends and the edge, and two ways */
};

typedef struct pds_zone {
    uint32_t capacity; /* 0 for any number */
    bool has_one_direction;
    uint32_t node_count, edge_count; /* that the host listed */
} pds_zone;

/* An owner is an edge, or a node numbered on from the edges. */
typedef struct pds_zones {
    pds_zone *all;
    uint32_t count;
    pdstar_node *listed; /* by the host, zone after zone: its nodes, then two for each edge */
    uint32_t listed_count;
    pds_keyed *members; /* owner << 32 | permit, rising; of a node, the permit is PDS_INSIDE */
    uint32_t member_count;
    pds_map first_members; /* by owner */
} pds_zones;

typedef struct pds_permits {
    uint32_t count;
    uint32_t kept; /* the first so many are still needed where the move ends */
    uint32_t all[PDS_MOST_PERMITS];
} pds_permits;

/* ---- zones.c ---- */

/* NULL is ignored. */
void pds_zones_destroy(pds_zones *zones, const pdstar_allocator *allocator);

/* ---- permits.c ---- */

/* What a move needs, or standing still, of a robot that came from `came_from` or PDSTAR_NO_NODE. The world
 * has zones. */
void pds_list_permits(pds_permits *permits, const pdstar_world *world, pdstar_node came_from,
                      pdstar_node from, pdstar_node to);
bool pds_has_permit(const pds_permits *permits, uint32_t permit);

static inline void pds_find_permits(pds_permits *permits, const pdstar_world *world, pdstar_node came_from,
                                    pdstar_node from, pdstar_node to)
{
    permits->count = permits->kept = 0;
    if (world->zones)
        pds_list_permits(permits, world, came_from, from, to);
}

static inline uint32_t pds_permit_count(const pdstar_world *world)
{
    return world->zones ? world->zones->count * PDS_PERMIT_KINDS : 0;
}

/* A permit is refused while its limit of other robots hold its rival. */
static inline uint32_t pds_rival_permit(uint32_t permit)
{
    return permit % PDS_PERMIT_KINDS == PDS_INSIDE ? permit : permit ^ 1;
}

static inline uint32_t pds_permit_limit(const pdstar_world *world, uint32_t permit)
{
    return permit % PDS_PERMIT_KINDS == PDS_INSIDE ? world->zones->all[permit / PDS_PERMIT_KINDS].capacity
                                                   : 1;
}

#endif
