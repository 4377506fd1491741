/* Finding the passages of a floor: one-wide corridors with room to wait at both ends and no short way round.
 */
#include "fleet/fleet.h"

enum {
    SHORTEST_PASSAGE = 4,
    DETOUR_HOPS = 64, /* beyond its length, for a way round to count as long */
    DETOUR_NODES = 4096,
    ROOM_NODES = 48, /* around a mouth, of which ROOMY_NODES must be fit to wait on */
    ROOMY_NODES = 8,
    ZONE_NODES = 512,
    SURVEY_TICKS = 256 /* between surveys of a floor that keeps changing */
};

typedef struct corridor {
    pdstar_planner *planner;
    const pdstar_graph *graph;
    pds_entrance ends[2];
} corridor;

/* Grows the region from one end's mouth. It starts with both doors, which keeps it out of the corridor. */
static bool spread_from(const corridor *way, uint32_t side, uint32_t most_nodes, uint32_t most_hops,
                        bool stops_at_far_end)
{
    pds_region *region = &way->planner->queues.region;
    if (!pds_region_start(region, &way->planner->allocator, way->graph, way->ends[0].door) ||
        !pds_region_add(region, way->ends[1].door, 0) || !pds_region_add(region, way->ends[side].mouth, 1))
        return false;
    for (uint32_t i = 2; i < region->count && region->count < most_nodes && region->nodes[i].hops < most_hops;
         i++) {
        if (stops_at_far_end && region->nodes[i].node == way->ends[!side].mouth)
            break;
        if (!pds_region_spread(region, i))
            return false;
    }
    return true;
}

static bool judge(const corridor *way, bool *is_passage)
{
    const pds_region *region = &way->planner->queues.region;
    uint32_t length = way->ends[1].depth - 1;
    *is_passage = length >= SHORTEST_PASSAGE && pds_is_two_way(way->graph, &way->ends[0]) &&
                  pds_is_two_way(way->graph, &way->ends[1]);
    if (*is_passage && !spread_from(way, 0, DETOUR_NODES, length + DETOUR_HOPS, true))
        return false;
    *is_passage = *is_passage && !pds_region_find(region, way->ends[1].mouth);
    for (uint32_t side = 0; *is_passage && side < 2; side++) {
        uint32_t roomy = 0;
        if (!spread_from(way, side, ROOM_NODES, PDS_ZONE_HOPS, false))
            return false;
        for (uint32_t i = 2; i < region->count; i++)
            roomy += pds_is_roomy(way->graph, region->nodes[i].node);
        *is_passage = roomy >= ROOMY_NODES;
    }
    return true;
}

/* A node belongs to the nearest end. */
static bool add_to_zone(pdstar_planner *planner, pdstar_node node, uint32_t end, uint32_t hops)
{
    pds_survey *survey = &planner->queues.survey;
    if (!pds_map_reserve(&survey->zones, &planner->allocator, planner->world->node_count,
                         survey->zone_count + 1))
        return false;
    uint32_t code = pds_map_get(&survey->zones, node);
    survey->zone_count += !code;
    if (!code || hops < code % PDS_ZONE_HOPS)
        pds_map_set(&survey->zones, node, (end + 1) * PDS_ZONE_HOPS + hops);
    return true;
}

static bool add_passage(const corridor *way)
{
    pdstar_planner *planner = way->planner;
    pds_survey *survey = &planner->queues.survey;
    const pds_region *region = &planner->queues.region;
    uint32_t first = survey->end_count, length = way->ends[1].depth - 1;
    if (!PDS_RESERVE(&planner->allocator, survey->ends, first + 2ULL))
        return false;
    for (pds_entrance walk = {way->ends[0].mouth, way->ends[0].door, 0}; walk.door != way->ends[1].door;
         walk = pds_follow_corridor(way->graph, walk.door, walk.mouth, 2))
        if (!add_to_zone(planner, walk.mouth, first + (walk.mouth == way->ends[1].door), 0))
            return false;
    for (uint32_t side = 0; side < 2; side++) {
        survey->ends[first + side] =
            (pds_passage_end){.entrance = {way->ends[side].door, way->ends[side].mouth, 1}, .length = length};
        if (!spread_from(way, side, ZONE_NODES, PDS_ZONE_HOPS - 1, false))
            return false;
        for (uint32_t i = 2; i < region->count; i++)
            if (!add_to_zone(planner, region->nodes[i].node, first + side, region->nodes[i].hops))
                return false;
    }
    survey->end_count += 2;
    return true;
}

/* Each corridor is met at both its doors, and considered at the one with the lower number. */
static bool consider_door(pdstar_planner *planner, const pdstar_graph *graph, pdstar_node door)
{
    pdstar_node ways[PDS_MAX_NEIGHBOURS];
    if (planner->world->blocked[door] || pds_neighbours(graph, door, ways) != 2)
        return true;
    uint32_t outer = pds_degree(graph, ways[1]) > 2;
    if (pds_degree(graph, ways[outer]) <= 2 || pds_degree(graph, ways[!outer]) != 2)
        return true;
    corridor way = {
        planner, graph, {{door, ways[outer], 1}, pds_follow_corridor(graph, ways[outer], door, UINT32_MAX)}};
    bool is_passage;
    if (way.ends[1].door <= door || pds_degree(graph, way.ends[1].mouth) <= 2)
        return true;
    return judge(&way, &is_passage) && (!is_passage || add_passage(&way));
}

bool pds_survey_passages(pdstar_planner *planner)
{
    pds_survey *survey = &planner->queues.survey;
    if (survey->due &&
        (survey->place == planner->terrain.changes.end || planner->counters.ticks < survey->due))
        return true;
    const pdstar_graph *graph = pds_terrain_graph(&planner->terrain, 0);
    if (!graph)
        return false;
    survey->is_new = true;
    survey->zone_count = survey->end_count = 0;
    pds_map_clear(&survey->zones);
    for (pdstar_node node = 0; node < planner->world->node_count; node++)
        if (!consider_door(planner, graph, node))
            return false;
    return true;
}

/* Until then the survey stays due, so one that a failed tick made or left unfinished is never used. */
void pds_commit_survey(pdstar_planner *planner)
{
    pds_survey *survey = &planner->queues.survey;
    if (!survey->is_new)
        return;
    survey->place = planner->terrain.changes.end;
    survey->due = planner->counters.ticks + SURVEY_TICKS;
}
