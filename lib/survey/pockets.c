#include "survey/pockets.h"

#include "base/memory.h"

#include <string.h>

/* A node in Tarjan's search for cut nodes, by its number. */
struct pds_pocket_visit {
    pdstar_node node;
    uint32_t parent; /* or PDS_NONE */
    uint32_t lowest; /* number that its subtree has an edge to */
    uint32_t size;   /* of its subtree; while it is being visited, how many neighbours it has tried */
    bool is_junction;
    bool is_dead_end; /* its subtree is a corridor that leads nowhere */
};

typedef struct search {
    pds_pockets *pockets;
    const pdstar_graph *graph;
    pds_pocket_visit *visits;
    uint32_t next_number;
} search;

static uint32_t enter(search *walk, pdstar_node node, uint32_t parent)
{
    uint32_t number = walk->next_number++;
    pds_map_set(&walk->pockets->numbers, node, number);
    walk->visits[number] = (pds_pocket_visit){.node = node, .parent = parent, .lowest = number};
    return number;
}

static void number_from(search *walk, pdstar_node root)
{
    for (uint32_t number = enter(walk, root, PDS_NONE); number != PDS_NONE;) {
        pds_pocket_visit *at = &walk->visits[number];
        pdstar_node neighbours[PDS_MAX_NEIGHBOURS];
        uint32_t count = pds_neighbours(walk->graph, at->node, neighbours), known = 0;
        while (known != PDS_NONE && at->size < count) {
            known = pds_map_get(&walk->pockets->numbers, neighbours[at->size++]);
            if (known != at->parent)
                at->lowest = PDS_MIN(at->lowest, known);
        }
        if (known == PDS_NONE) {
            number = enter(walk, neighbours[at->size - 1], number);
            continue;
        }
        at->size = walk->next_number - number;
        at->is_junction = count > 2;
        at->is_dead_end = count == 1 || (count == 2 && at->size > 1 && at[1].is_dead_end);
        number = at->parent;
        if (number != PDS_NONE)
            walk->visits[number].lowest = PDS_MIN(walk->visits[number].lowest, at->lowest);
    }
}

static bool hangs_by_one_node(const search *walk, uint32_t number)
{
    return walk->visits[number].lowest >= walk->visits[number].parent;
}

/* A pocket is the smaller side of its node, so the search has to start at a junction on the larger side of
 * every one. */
static void number_component(search *walk, pdstar_node start)
{
    uint32_t first = walk->next_number, middle = first;
    number_from(walk, start);
    uint32_t end = walk->next_number;
    for (uint32_t number = first + 1; number < end; number++)
        if (walk->visits[number].is_junction && hangs_by_one_node(walk, number) &&
            2 * walk->visits[number].size > end - first)
            middle = number;
    if (middle == first)
        return;
    for (uint32_t number = first; number < end; number++)
        pds_map_set(&walk->pockets->numbers, walk->visits[number].node, PDS_NONE);
    walk->next_number = first;
    number_from(walk, walk->visits[middle].node);
}

static void mark_pockets(const search *walk, uint32_t largest)
{
    pds_pockets *pockets = walk->pockets;
    uint32_t component_size = 0;
    for (uint32_t number = 0; number < walk->next_number; number++) {
        const pds_pocket_visit *at = &walk->visits[number];
        pds_pocket_node *node = &pockets->nodes[number];
        if (at->parent == PDS_NONE) {
            component_size = at->size;
            *node = (pds_pocket_node){0};
            continue;
        }
        *node = pockets->nodes[at->parent];
        node->depth += node->end != 0;
        if (at->is_dead_end ||
            (hangs_by_one_node(walk, number) && 2 * at->size <= component_size && at->size <= largest)) {
            node->outermost = node->end ? node->outermost : pockets->outermost_count++;
            node->first = number;
            node->end = number + at->size;
        }
        if (node->end)
            pockets->in_pocket[at->node / 32] |= 1U << at->node % 32;
    }
}

bool pds_find_pockets(pds_pockets *pockets, const pdstar_allocator *allocator, const pdstar_graph *graph,
                      uint32_t largest, pds_pocket_visit **visits)
{
    const pdstar_world *world = graph->world;
    uint32_t open_count = pds_world_open_count(world), word_count = world->node_count / 32 + 1;
    if (!pds_map_reserve(&pockets->numbers, allocator, world->node_count, open_count) ||
        !PDS_RESERVE(allocator, pockets->nodes, open_count) ||
        !PDS_RESERVE(allocator, pockets->in_pocket, word_count) ||
        !PDS_RESERVE(allocator, *visits, open_count))
        return false;
    pds_map_clear(&pockets->numbers);
    memset(pockets->in_pocket, 0, word_count * sizeof *pockets->in_pocket);
    pockets->outermost_count = 0;
    search walk = {pockets, graph, *visits, 0};
    for (pdstar_node node = pds_world_next_open(world, 0); node < world->node_count;
         node = pds_world_next_open(world, node + 1))
        if (!pds_map_has(&pockets->numbers, node) && pds_graph_is_open(graph, node) &&
            pds_degree(graph, node) > 2)
            number_component(&walk, node);
    mark_pockets(&walk, largest);
    return true;
}

void pds_pockets_free(pds_pockets *pockets, const pdstar_allocator *allocator)
{
    pds_map_free(&pockets->numbers, allocator);
    pds_free(allocator, pockets->nodes);
    pds_free(allocator, pockets->in_pocket);
}
