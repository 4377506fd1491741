#include "motion/spines.h"

static bool has_direction(pds_vector way)
{
    return way.x || way.y;
}

static pds_vector axis_of(pds_vector way)
{
    if (!has_direction(way))
        return (pds_vector){PDS_AXIS_ONE, 0};
    /* A long vector keeps the rounding of its length small. */
    while (pds_magnitude(way.x) < PDS_AXIS_ONE && pds_magnitude(way.y) < PDS_AXIS_ONE)
        way = (pds_vector){2 * way.x, 2 * way.y};
    int64_t length = pds_floor_root((uint64_t)pds_dot(way, way));
    return (pds_vector){pds_nearest_quotient(way.x * PDS_AXIS_ONE, length),
                        pds_nearest_quotient(way.y * PDS_AXIS_ONE, length)};
}

static pds_vector fine_position(const pds_plant *plant, pdstar_node node)
{
    return (pds_vector){(int64_t)plant->nodes[node].x * PDS_FINE, (int64_t)plant->nodes[node].y * PDS_FINE};
}

/* How a body faces where it comes or goes by both of these ways. */
static pds_facing facing_between(pds_vector a, pds_vector b)
{
    if (!has_direction(a) || !has_direction(b) || pds_cross(a, b))
        return PDS_FACES_ANY_WAY;
    return pds_dot(a, b) < 0 ? PDS_FACES_BY_BACKING : PDS_FACES_ALONG;
}

static pds_spine own_node_spine(const pdstar_world *world, pdstar_node node)
{
    const pds_plant *plant = world->plant;
    const pds_lists *sides[] = {&world->roadmap.out, &world->roadmap.in};
    pds_vector first = {0};
    pds_facing facing = PDS_FACES_ALONG;
    for (int side = 0; side < 2; side++) {
        for (uint32_t i = sides[side]->first[node]; i < sides[side]->first[node + 1]; i++) {
            pds_vector way = pds_lane_way(plant, plant->pieces[sides[side]->items[i]].lane);
            first = has_direction(first) ? first : way;
            pds_facing needed = facing_between(first, way);
            facing = PDS_MAX(facing, needed);
        }
    }
    return (pds_spine){.start = fine_position(plant, node),
                       .axis = axis_of(first),
                       .facing = has_direction(first) ? facing : PDS_FACES_ANY_WAY,
                       .from = node,
                       .to = node};
}

static pds_spine cut_spine(const pds_plant *plant, pdstar_node node)
{
    pds_cut cut = plant->cuts[node];
    int64_t length = plant->lanes[cut.lane].length;
    pds_vector origin = fine_position(plant, plant->lanes[cut.lane].from),
               way = pds_lane_way(plant, cut.lane);
    pds_vector scaled = {way.x * cut.offset, way.y * cut.offset};
    return (pds_spine){.start = {origin.x + pds_nearest_quotient(scaled.x * PDS_FINE, length),
                                 origin.y + pds_nearest_quotient(scaled.y * PDS_FINE, length)},
                       .axis = axis_of(way),
                       .facing = has_direction(way) ? PDS_FACES_ALONG : PDS_FACES_ANY_WAY,
                       .from = node,
                       .to = node,
                       .is_rounded = scaled.x % length || scaled.y % length};
}

static pds_spine piece_spine(const pds_spine *from, const pds_spine *to, pds_vector way)
{
    pds_spine spine = *from;
    spine.to = to->from;
    if (!has_direction(way))
        return spine;
    pds_vector stretch = {to->start.x - from->start.x, to->start.y - from->start.y};
    spine.axis = axis_of(way);
    spine.length = (int32_t)pds_nearest_quotient(pds_dot(stretch, spine.axis), PDS_AXIS_ONE);
    spine.facing = PDS_FACES_ALONG;
    spine.is_rounded |= to->is_rounded;
    return spine;
}

void pds_find_spines(const pdstar_world *world, pds_spine *spines)
{
    const pds_plant *plant = world->plant;
    for (pdstar_node node = 0; node < world->node_count; node++)
        spines[node] = pds_is_cut(plant, node) ? cut_spine(plant, node) : own_node_spine(world, node);
    for (uint32_t i = 0; i < world->edge_count; i++) {
        const pdstar_edge *edge = &world->roadmap.edges[i];
        spines[plant->pieces[i].element] =
            piece_spine(&spines[edge->from], &spines[edge->to], pds_lane_way(plant, plant->pieces[i].lane));
    }
}
