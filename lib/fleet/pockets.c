#include "fleet/fleet.h"

enum {
    LARGEST_POCKET = 64,
    NEAR_STEPS = 4,
    SURVEY_TICKS = 256
};

/* A node in Tarjan's search for cut nodes, by its number. */
typedef struct pds_pocket_visit {
    pdstar_node node;
    uint32_t parent;
    uint32_t lowest; /* number that its subtree has an edge to */
    uint32_t size;   /* of its subtree; while it is being visited, how many neighbours it has tried */
    bool is_junction;
    bool is_dead_end; /* its subtree is a corridor that leads nowhere */
} visit;

typedef struct survey {
    pds_pockets *pockets;
    const pdstar_graph *graph;
    visit *visits;
    uint32_t next_number;
} survey;

static uint32_t enter(survey *walk, pdstar_node node, uint32_t parent)
{
    uint32_t number = walk->next_number++;
    walk->pockets->nodes[node] = (pds_pocket_node){.number = number};
    walk->visits[number] = (visit){.node = node, .parent = parent, .lowest = number};
    return number;
}

static void number_from(survey *walk, pdstar_node root)
{
    for (uint32_t number = enter(walk, root, 0); number;) {
        visit *at = &walk->visits[number];
        pdstar_node neighbours[PDS_MAX_NEIGHBOURS];
        uint32_t count = pds_neighbours(walk->graph, at->node, neighbours), known = 1;
        while (known && at->size < count) {
            known = walk->pockets->nodes[neighbours[at->size++]].number;
            if (known && known != at->parent)
                at->lowest = PDS_MIN(at->lowest, known);
        }
        if (!known) {
            number = enter(walk, neighbours[at->size - 1], number);
            continue;
        }
        at->size = walk->next_number - number;
        at->is_junction = count > 2;
        at->is_dead_end = count == 1 || (count == 2 && at->size > 1 && at[1].is_dead_end);
        number = at->parent;
        walk->visits[number].lowest = PDS_MIN(walk->visits[number].lowest, at->lowest);
    }
}

static bool hangs_by_one_node(const survey *walk, uint32_t number)
{
    return walk->visits[number].lowest >= walk->visits[number].parent;
}

/* A pocket is the smaller side of its node, so the search has to start at a junction on the larger side of
 * every one. */
static void number_component(survey *walk, pdstar_node start)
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
        walk->pockets->nodes[walk->visits[number].node].number = 0;
    walk->next_number = first;
    number_from(walk, walk->visits[middle].node);
}

static void mark_pockets(const survey *walk)
{
    pds_pockets *pockets = walk->pockets;
    uint32_t component_size = 0;
    for (uint32_t number = 1; number < walk->next_number; number++) {
        const visit *at = &walk->visits[number];
        if (!at->parent) {
            component_size = at->size;
            continue;
        }
        const pds_pocket_node *outer = &pockets->nodes[walk->visits[at->parent].node];
        bool starts_one = at->is_dead_end || (hangs_by_one_node(walk, number) &&
                                              2 * at->size <= component_size && at->size <= LARGEST_POCKET);
        pockets->nodes[at->node] = (pds_pocket_node){.number = number,
                                                     .first = starts_one ? number : outer->first,
                                                     .end = starts_one ? number + at->size : outer->end,
                                                     .door = outer->end ? outer->door : at->node,
                                                     .depth = outer->end ? outer->depth + 1 : 0};
        pockets->count += starts_one;
        if (pockets->nodes[at->node].end)
            pockets->in_pocket[at->node / 32] |= 1U << at->node % 32;
    }
}

bool pds_survey_pockets(pdstar_planner *planner)
{
    pds_pockets *pockets = &planner->pockets;
    const pdstar_allocator *allocator = &planner->allocator;
    uint32_t node_count = planner->world->node_count, word_count = node_count / 32 + 1;
    bool is_current = pockets->survey_due && (pockets->surveyed_place == planner->terrain.changes.end ||
                                              planner->counters.ticks < pockets->survey_due);
    if (is_current || planner->counters.robots < 2 || !pds_is_floor_affordable(planner))
        return true;
    survey walk = {pockets, pds_terrain_graph(&planner->terrain, 0), NULL, 1};
    if (!walk.graph || !PDS_RESERVE(allocator, pockets->nodes, node_count) ||
        !PDS_RESERVE(allocator, pockets->in_pocket, word_count) ||
        !PDS_RESERVE(allocator, pockets->visits, node_count + 1ULL))
        return false;
    walk.visits = pockets->visits;
    memset(pockets->nodes, 0, node_count * sizeof *pockets->nodes);
    memset(pockets->in_pocket, 0, word_count * sizeof *pockets->in_pocket);
    pockets->count = 0;
    for (pdstar_node node = 0; node < node_count; node++)
        if (!pockets->nodes[node].number && pds_world_is_open(planner->world, &walk.graph->access, node) &&
            pds_degree(walk.graph, node) > 2)
            number_component(&walk, node);
    mark_pockets(&walk);
    pockets->surveyed_place = planner->terrain.changes.end;
    pockets->survey_due = planner->counters.ticks + SURVEY_TICKS;
    return true;
}

static bool lies_with(const pds_pockets *pockets, pdstar_node inside, pdstar_node node)
{
    const pds_pocket_node *at = &pockets->nodes[inside];
    return pockets->nodes[node].number - at->first < at->end - at->first;
}

void pds_note_wanted_pockets(pdstar_planner *planner)
{
    pds_pockets *pockets = &planner->pockets;
    for (uint32_t slot = 0; pockets->count && slot < planner->slot_count; slot++) {
        const pds_mover *mover = &planner->movers[slot];
        if (!mover->cost || mover->cost > (2 * LARGEST_POCKET + NEAR_STEPS) * planner->guidance.step_cost ||
            !pds_is_in_pocket(pockets, mover->route->key.goal))
            continue;
        const pds_pocket_node *goal = &pockets->nodes[mover->route->key.goal];
        if (pds_steps_in(planner, mover->cost) <= 2 * goal->depth + NEAR_STEPS)
            pockets->nodes[goal->door].wanted_in = (uint32_t)planner->routes.round;
    }
}

bool pds_must_clear_pocket(const pdstar_planner *planner, pdstar_node from, pdstar_node to)
{
    const pds_pockets *pockets = &planner->pockets;
    return pockets->nodes[pockets->nodes[from].door].wanted_in == (uint32_t)planner->routes.round &&
           !lies_with(pockets, from, to);
}

void pds_pockets_free(pds_pockets *pockets, const pdstar_allocator *allocator)
{
    pds_free(allocator, pockets->nodes);
    pds_free(allocator, pockets->in_pocket);
    pds_free(allocator, pockets->visits);
}
