#include "survey/corridors.h"

static uint32_t add_ends(const pdstar_world *world, const pds_link *links, uint32_t link_count,
                         pdstar_node *neighbours, uint32_t count)
{
    const pds_grid *grid = &world->grid;
    for (uint32_t i = 0, known = count; i < link_count; i++) {
        bool is_new =
            !pds_world_is_grid(world) || !grid->directions[links[i].edge % grid->direction_count].swept_count;
        for (uint32_t k = 0; k < known; k++)
            is_new &= neighbours[k] != links[i].node;
        if (is_new)
            neighbours[count++] = links[i].node;
    }
    return count;
}

/* In the order of the packed arcs, so that no plan depends on having those. */
static uint32_t neighbouring_cells(const pdstar_graph *graph, pdstar_node node, pdstar_node *neighbours)
{
    pds_link links[PDSTAR_MAX_DEGREE];
    uint32_t ways = 0, count = 0;
    for (uint32_t i = pds_world_exits(graph->world, &graph->access, node, links); i-- > 0;)
        ways |= 1U << links[i].edge % PDS_HEADINGS;
    for (uint32_t i = pds_world_entries(graph->world, &graph->access, node, links); i-- > 0;)
        ways |= 1U << (links[i].edge % PDS_HEADINGS ^ 2);
    for (uint32_t way = 0; way < PDS_HEADINGS; way++)
        if (ways >> way & 1)
            neighbours[count++] = node + (uint32_t)graph->world->grid.directions[way].offset;
    return count;
}

uint32_t pds_neighbours(const pdstar_graph *graph, pdstar_node node, pdstar_node *neighbours)
{
    uint32_t count = 0;
    if (graph->exits) {
        for (uint32_t way = 0; way < PDS_HEADINGS; way++)
            if (graph->exits[node].costs[way] || graph->entries[node].costs[way ^ 2])
                neighbours[count++] = node + graph->offsets[way];
        return count;
    }
    if (pds_graph_has_cells(graph))
        return neighbouring_cells(graph, node, neighbours);
    const pdstar_world *world = graph->world;
    pds_link links[PDSTAR_MAX_DEGREE];
    count = add_ends(world, links, pds_world_exits(world, &graph->access, node, links), neighbours, count);
    return add_ends(world, links, pds_world_entries(world, &graph->access, node, links), neighbours, count);
}

/* Not in a corridor nor at its mouth, and not on a one-way lane. */
bool pds_is_roomy(const pdstar_graph *graph, pdstar_node node)
{
    pdstar_node near[PDS_MAX_NEIGHBOURS];
    pds_link exits[PDSTAR_MAX_DEGREE];
    uint32_t count = pds_neighbours(graph, node, near);
    for (uint32_t i = 0; count > 2 && i < count; i++)
        if (pds_degree(graph, near[i]) <= 2)
            return false;
    return count > 2 && pds_world_exits(graph->world, &graph->access, node, exits) > 2;
}

pds_entrance pds_follow_corridor(const pdstar_graph *graph, pdstar_node from, pdstar_node neighbour,
                                 uint32_t most_steps)
{
    pds_entrance walk = {.door = from, .mouth = neighbour, .depth = 1};
    pdstar_node ways[PDS_MAX_NEIGHBOURS];
    while (walk.depth < most_steps && walk.mouth != from && pds_neighbours(graph, walk.mouth, ways) == 2)
        walk = (pds_entrance){walk.mouth, ways[ways[0] == walk.door], walk.depth + 1};
    return walk;
}

bool pds_is_two_way(const pdstar_graph *graph, const pds_entrance *entrance)
{
    pds_link link;
    return pds_world_link(graph->world, &graph->access, entrance->door, entrance->mouth, &link) &&
           pds_world_link(graph->world, &graph->access, entrance->mouth, entrance->door, &link);
}

pds_aisle pds_find_aisle(const pdstar_graph *graph, pdstar_node node)
{
    pds_aisle none = {.ends = {{.door = node, .mouth = node}}}, found = none;
    pdstar_node ways[PDS_MAX_NEIGHBOURS];
    uint32_t count = pds_neighbours(graph, node, ways);
    for (uint32_t i = 0; count <= 2 && i < count; i++) {
        pds_entrance end = pds_follow_corridor(graph, node, ways[i], PDS_LONGEST_AISLE);
        uint32_t degree = pds_degree(graph, end.mouth);
        if (degree == 2 || !pds_is_two_way(graph, &end))
            return none;
        if (degree > 2) {
            found.beside[found.end_count] = ways[i];
            found.ends[found.end_count++] = end;
        }
    }
    return found;
}
