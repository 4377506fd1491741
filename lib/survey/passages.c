#include "survey/passages.h"

#include "base/memory.h"

typedef struct search {
    pds_passages *passages;
    const pdstar_allocator *allocator;
    const pdstar_graph *graph;
    const pds_survey_tuning *tuning;
    pds_region *region;
} search;

/* Grows the region from one end's mouth. It starts with both doors, which keeps it out of the corridor. */
static bool spread_from(const search *look, const pds_passage *corridor, uint32_t side, uint32_t most_nodes,
                        uint32_t most_hops, pdstar_node last_node)
{
    pds_region *region = look->region;
    if (!pds_region_start(region, look->allocator, look->graph, corridor->ends[0].door) ||
        !pds_region_add(region, corridor->ends[1].door, 0) ||
        !pds_region_add(region, corridor->ends[side].mouth, 1))
        return false;
    for (uint32_t i = 2; i < region->count && region->count < most_nodes &&
                         region->nodes[i].hops < most_hops && region->nodes[i].node != last_node;
         i++)
        if (!pds_region_spread(region, i))
            return false;
    return true;
}

static bool judge(const search *look, const pds_passage *corridor, bool *is_passage)
{
    const pds_survey_tuning *tuning = look->tuning;
    const pds_region *region = look->region;
    pdstar_node far_mouth = corridor->ends[1].mouth;
    *is_passage = corridor->length >= tuning->shortest_passage &&
                  pds_is_two_way(look->graph, &corridor->ends[0]) &&
                  pds_is_two_way(look->graph, &corridor->ends[1]);
    if (*is_passage && !spread_from(look, corridor, 0, tuning->detour_nodes,
                                    corridor->length + tuning->detour_hops, far_mouth))
        return false;
    *is_passage = *is_passage && pds_region_index(region, far_mouth) == PDS_NONE;
    for (uint32_t side = 0; *is_passage && side < 2; side++) {
        uint32_t roomy = 0;
        if (!spread_from(look, corridor, side, tuning->room_nodes, PDS_VICINITY_HOPS, PDSTAR_NO_NODE))
            return false;
        for (uint32_t i = 2; i < region->count; i++)
            roomy += pds_is_roomy(look->graph, region->nodes[i].node);
        *is_passage = roomy >= tuning->roomy_nodes;
    }
    return true;
}

/* A node belongs to the nearest end. */
static bool add_to_vicinity(const search *look, pdstar_node node, uint32_t end, uint32_t hops)
{
    pds_passages *passages = look->passages;
    if (!pds_map_reserve(&passages->vicinities, look->allocator, look->graph->world->node_count,
                         passages->vicinity_count + 1ULL))
        return false;
    uint32_t code = pds_map_get(&passages->vicinities, node);
    passages->vicinity_count += code == PDS_NONE;
    if (code == PDS_NONE || hops < code % PDS_VICINITY_HOPS)
        pds_map_set(&passages->vicinities, node, end * PDS_VICINITY_HOPS + hops);
    return true;
}

static bool add_passage(const search *look, const pds_passage *passage)
{
    pds_passages *passages = look->passages;
    uint32_t first_end = 2 * passages->count;
    if (!PDS_RESERVE(look->allocator, passages->all, passages->count + 1ULL) ||
        !PDS_RESERVE(look->allocator, passages->nodes, (uint64_t)passages->node_count + passage->length))
        return false;
    pds_entrance walk = {passage->ends[0].mouth, passage->ends[0].door, 0};
    for (uint32_t i = 0; i < passage->length; i++) {
        passages->nodes[passages->node_count++] = walk.mouth;
        if (!add_to_vicinity(look, walk.mouth, first_end + (i + 1 == passage->length), 0))
            return false;
        walk = pds_follow_corridor(look->graph, walk.door, walk.mouth, 2);
    }
    for (uint32_t side = 0; side < 2; side++) {
        if (!spread_from(look, passage, side, look->tuning->vicinity_nodes, PDS_VICINITY_HOPS - 1,
                         PDSTAR_NO_NODE))
            return false;
        for (uint32_t i = 2; i < look->region->count; i++)
            if (!add_to_vicinity(look, look->region->nodes[i].node, first_end + side,
                                 look->region->nodes[i].hops))
                return false;
    }
    passages->all[passages->count++] = *passage;
    return true;
}

/* Each corridor is met at both its doors, and considered at the one with the lower number. */
static bool consider_door(const search *look, pdstar_node door)
{
    const pdstar_graph *graph = look->graph;
    pdstar_node ways[PDS_MAX_NEIGHBOURS];
    if (pds_neighbours(graph, door, ways) != 2)
        return true;
    uint32_t outer = pds_degree(graph, ways[1]) > 2;
    if (pds_degree(graph, ways[outer]) <= 2 || pds_degree(graph, ways[!outer]) != 2)
        return true;
    pds_entrance far = pds_follow_corridor(graph, ways[outer], door, graph->world->node_count);
    if (far.door <= door || pds_degree(graph, far.mouth) <= 2)
        return true;
    pds_passage corridor = {
        {{door, ways[outer], 1}, {far.door, far.mouth, 1}}, look->passages->node_count, far.depth - 1};
    bool is_passage;
    return judge(look, &corridor, &is_passage) && (!is_passage || add_passage(look, &corridor));
}

bool pds_find_passages(pds_passages *passages, const pdstar_allocator *allocator, const pdstar_graph *graph,
                       const pds_survey_tuning *tuning, pds_region *region)
{
    const pdstar_world *world = graph->world;
    search look = {passages, allocator, graph, tuning, region};
    passages->count = passages->node_count = passages->vicinity_count = 0;
    pds_map_clear(&passages->vicinities);
    for (pdstar_node node = pds_world_next_open(world, 0); node < world->node_count;
         node = pds_world_next_open(world, node + 1))
        if (!consider_door(&look, node))
            return false;
    return true;
}

bool pds_passage_stands(const pds_passages *passages, uint32_t passage, const pdstar_graph *graph)
{
    const pds_passage *corridor = &passages->all[passage];
    const pdstar_node *nodes = passages->nodes + corridor->first_node;
    for (uint32_t i = 0; i < corridor->length; i++) {
        pdstar_node before = i ? nodes[i - 1] : corridor->ends[0].mouth, ways[PDS_MAX_NEIGHBOURS];
        pdstar_node after = i + 1 < corridor->length ? nodes[i + 1] : corridor->ends[1].mouth;
        if (pds_neighbours(graph, nodes[i], ways) != 2 || ways[ways[0] != before] != before ||
            ways[ways[0] == before] != after)
            return false;
    }
    return pds_is_two_way(graph, &corridor->ends[0]) && pds_is_two_way(graph, &corridor->ends[1]);
}

void pds_passages_free(pds_passages *passages, const pdstar_allocator *allocator)
{
    pds_free(allocator, passages->all);
    pds_free(allocator, passages->nodes);
    pds_map_free(&passages->vicinities, allocator);
}
