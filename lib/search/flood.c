/* Blocks are relaxed in the order of their least keys, in a workspace, where a cost may fall several times.
 * When the run stops, the costs whose keys are no higher than any that is waiting are exact, and only those
 * go into the search's table. The others are worked out again by the run that needs them. */
#include "search/flood.h"

#include "base/heap.h"
#include "search/packing.h"
#include "search/workspace.h"

#include <string.h>

enum {
    MARGIN_STEPS = 6, /* a robot looks around itself, and one longer run is cheaper than several */
    DEAREST = PDS_WIDE_MARK - 2 * PDS_MAX_PACKED_COST,
    STATES_A_VISIT = 64, /* what a visit to a block counts for in a budget */
    LEAST_BUDGET = 16,
    BOTH_AXES = 3
};

typedef struct run {
    pds_flood_task *task;
    const pdstar_graph *graph;
    pds_workspace *space;
    const pds_block_kernels *kernels;
    uint64_t visits_left, settled;
    bool is_too_dear; /* it has met an arc that does not fit */
} run;

/* ---- Blocks ---- */

/* The address at which one of a block's tiles starts; with headings the last block of a row may lack some. */
static bool find_tile(const pdstar_graph *graph, pds_cell corner, uint32_t tile, uint32_t *address)
{
    uint32_t column = (corner.x << graph->heading_bits) + tile * PDS_TILE_SIDE;
    *address = pds_address_at(graph->tiling.tiles_per_row, column, corner.y);
    return column < graph->tiling.by_row.value;
}

static uint16_t *cost_in(pds_plane *costs, pds_cell cell, uint32_t way, bool turns)
{
    return pds_plane_entry(&costs[pds_plane_for(way, turns)], way, cell);
}

static inline bool make_page(pds_workspace *space, uint32_t number)
{
    return space->pages[number / PDS_BLOCKS_A_PAGE] || pds_workspace_add_page(space, number);
}

/* There must be room in the list. */
static pds_block *list_block(pds_workspace *space, uint32_t number)
{
    pds_block *it = pds_workspace_block(space, number);
    ((uint32_t *)space->listed.items)[space->listed.count] = number;
    space->listed.count += !it->is_listed;
    it->is_listed = true;
    return it;
}

/* A graph that is not packed has its arcs worked out in each run. NULL if there is no memory. */
static const pds_block_arcs *arcs_of(run *now, uint32_t number)
{
    if (now->graph->block_arcs)
        return &now->graph->block_arcs[number];
    pds_block_arcs *arcs = pds_workspace_take(now->space, &now->space->arcs);
    now->is_too_dear |= arcs && !pds_graph_pack_block(now->graph, number, arcs);
    return arcs;
}

/* Gives a block its arcs and the costs that are settled; NULL if there is no memory. */
static pds_block *load_block(run *now, uint32_t number)
{
    const pdstar_graph *graph = now->graph;
    pds_block *it = list_block(now->space, number);
    it->arcs = arcs_of(now, number);
    it->costs = pds_workspace_take(now->space, &now->space->costs);
    if (!it->arcs || !it->costs)
        return NULL;
    const pds_plane *tiles[PDS_HEADINGS];
    pds_cell corner = pds_block_corner(graph, number);
    for (uint32_t i = 0, address; i >> graph->heading_bits == 0; i++) {
        const uint16_t *tile = find_tile(graph, corner, i, &address)
                                   ? pds_costs_entry(&now->task->costs->narrow, address)
                                   : pds_blank_tile;
        it->is_new |= tile != pds_blank_tile;
        tiles[i] = (const pds_plane *)tile;
    }
    if (it->is_new)
        now->kernels->load(it->costs, tiles, graph->heading_bits);
    else
        memset(it->costs, 0xff, now->space->costs.piece_bytes);
    return it;
}

static inline pds_block *loaded_block(run *now, uint32_t number)
{
    if (!make_page(now->space, number))
        return NULL;
    pds_block *it = pds_workspace_block(now->space, number);
    return it->costs ? it : load_block(now, number);
}

static inline pds_least lesser_of(pds_least a, pds_least b)
{
    return (pds_least){PDS_MIN(a.key, b.key), PDS_MIN(a.cost, b.cost)};
}

/* There must be room in the list and the queue. */
static inline void wake(pds_workspace *space, uint32_t number, pds_least least, uint32_t axes)
{
    pds_block *it = list_block(space, number);
    bool is_sooner = least.key < it->waiting.key;
    it->waiting = lesser_of(it->waiting, least);
    it->axes |= (uint8_t)axes;
    if (is_sooner)
        pds_heap_push(&space->queue, (pds_heap_entry){least.key, it->waiting.cost, number, 0});
}

/* list_block writes one entry past the end. */
static bool make_room(pds_workspace *space, uint32_t blocks)
{
    return pds_list_room(&space->listed, &space->account, blocks + 1, sizeof(uint32_t)) &&
           pds_heap_room(&space->queue, &space->account, blocks);
}

/* Visits the block on top of the queue, unless its arcs do not fit. False if there is no memory. */
static bool visit_top(run *now)
{
    const pdstar_graph *graph = now->graph;
    pds_workspace *space = now->space;
    uint32_t number = pds_heap_top(&space->queue)->state;
    pds_block *it = make_room(space, PDS_HEADINGS + 1) ? loaded_block(now, number) : NULL;
    if (!it)
        return false;
    uint32_t across = graph->by_blocks_across.value, y = pds_divide(number, &graph->by_blocks_across);
    uint32_t x = number - y * across;
    const uint32_t next[PDS_HEADINGS] = {number + 1, number + across, number - 1, number - across};
    const bool exists[PDS_HEADINGS] = {x + 1 < across, y + 1 < graph->blocks_down, x > 0, y > 0};
    pds_block_visit visit = {.costs = it->costs,
                             .arcs = it->arcs,
                             .bounds = {&space->bounds[0][x], &space->bounds[1][y]},
                             .turn = (uint16_t)(graph->heading_bits ? graph->lanes.turn : 0),
                             .axes = it->axes,
                             .is_new = it->is_new};
    for (uint32_t way = 0; way < PDS_HEADINGS; way++) {
        if (!exists[way]) {
            visit.next_costs[way] = space->walls.ways;
            visit.next_arcs[way] = &space->walls;
            continue;
        }
        const pds_block *other = loaded_block(now, next[way]);
        if (!other)
            return false;
        visit.next_costs[way] = other->costs;
        visit.next_arcs[way] = other->arcs;
        const pds_strip *bounds = visit.bounds[way % 2];
        visit.next_bounds[way] = way < 2 ? bounds[1].at[0] : bounds[-1].at[PDS_BLOCK_SIDE - 1];
    }
    if (now->is_too_dear)
        return true;
    pds_heap_pop(&space->queue);
    now->kernels->relax(&visit);
    *it = (pds_block){.costs = it->costs,
                      .arcs = it->arcs,
                      .waiting = PDS_NO_STATES,
                      .is_listed = true,
                      .is_visited = true};
    for (uint32_t way = 0; way < PDS_HEADINGS; way++)
        if (visit.gains[way].key != PDS_NO_COST)
            wake(space, next[way], visit.gains[way], 1U << way % 2);
    return true;
}

/* Moves a block's exact costs into the table. The others count as waiting. */
static bool settle_block(run *now, uint32_t number, uint16_t limit)
{
    const pdstar_graph *graph = now->graph;
    pds_block *it = pds_workspace_block(now->space, number);
    pds_cell corner = pds_block_corner(graph, number);
    const pds_strip *columns = &now->space->bounds[0][corner.x / PDS_BLOCK_SIDE];
    _Alignas(PDS_BLOCK_ALIGNMENT) pds_plane interleaved[PDS_HEADINGS], sifted;
    pds_sifting sifting = {.costs = graph->heading_bits ? interleaved : &it->costs[1],
                           .column_bounds = *columns,
                           .row_bounds = &now->space->bounds[1][corner.y / PDS_BLOCK_SIDE],
                           .limit = limit};
    if (graph->heading_bits)
        now->kernels->interleave(interleaved, it->costs);
    for (uint32_t i = 0, address; i >> graph->heading_bits == 0 && find_tile(graph, corner, i, &address);
         i++) {
        for (uint32_t offset = 0; graph->heading_bits && offset < PDS_TILE_SIDE; offset++)
            sifting.column_bounds.at[offset] = columns->at[(i * PDS_TILE_SIDE + offset) / PDS_HEADINGS];
        sifting.old = (const pds_plane *)pds_costs_entry(&now->task->costs->narrow, address);
        uint32_t count = now->kernels->sift(&sifting, &sifted);
        if (count && !pds_costs_put_tile(now->task->costs, now->task->account, address, &sifted))
            return false;
        now->settled += count;
        it->waiting = lesser_of(it->waiting, sifting.withheld);
        sifting.costs++;
    }
    return true;
}

/* ---- Runs ---- */

pds_least pds_flood_least_from(const pds_flood *flood, const pdstar_graph *graph, pds_fringe fringe,
                               pdstar_state state)
{
    pds_cell from = pds_cell_of(graph, state), aim = pds_cell_of(graph, flood->aim);
    pds_cell near = pds_block_corner(graph, fringe.block);
    near.x = PDS_MIN(PDS_MAX(from.x, near.x), near.x + PDS_BLOCK_SIDE - 1);
    near.y = PDS_MIN(PDS_MAX(from.y, near.y), near.y + PDS_BLOCK_SIDE - 1);
    uint32_t moved = graph->lanes.least * pds_steps_between(from, aim);
    uint32_t key = fringe.least.cost + graph->lanes.least * pds_steps_between(from, near);
    key = PDS_MAX(key, fringe.least.key - PDS_MIN(moved, fringe.least.key));
    return (pds_least){(uint16_t)PDS_MIN(key, PDS_NO_COST - 1), fringe.least.cost};
}

static bool begin_run(run *now, pdstar_state state)
{
    const pdstar_graph *graph = now->graph;
    pds_flood *flood = now->task->flood;
    pds_workspace *space = now->space;
    if (!make_room(space, flood->fringe.count + now->task->goal_count))
        return false;
    pds_workspace_aim(space, graph, pds_cell_of(graph, state));
    const pds_fringe *fringe = flood->fringe.items;
    for (uint32_t i = 0; i < flood->fringe.count; i++) {
        if (!make_page(space, fringe[i].block))
            return false;
        wake(space, fringe[i].block, pds_flood_least_from(flood, graph, fringe[i], state), BOTH_AXES);
    }
    flood->aim = state;
    return true;
}

static bool seed_goals(run *now)
{
    const pdstar_graph *graph = now->graph;
    for (uint32_t i = 0; i < now->task->goal_count; i++) {
        pdstar_state goal = now->task->goals[i];
        if (*pds_costs_entry(&now->task->costs->narrow, pds_address_of(&graph->tiling, goal)))
            continue;
        pds_cell cell = pds_cell_of(graph, goal);
        pds_block *it = loaded_block(now, pds_block_of(graph, cell));
        if (!it)
            return false;
        for (uint32_t axis = 0; axis < 2; axis++)
            *cost_in(it->costs, cell, graph->heading_bits ? goal % PDS_HEADINGS : axis, graph->heading_bits) =
                0;
        it->is_new = true;
    }
    return true;
}

static bool end_run(run *now, uint16_t limit)
{
    pds_workspace *space = now->space;
    pds_list *fringe = &now->task->flood->fringe;
    fringe->count = 0;
    for (uint32_t i = 0; i < space->listed.count; i++) {
        uint32_t number = ((const uint32_t *)space->listed.items)[i];
        pds_block *it = pds_workspace_block(space, number);
        if (it->is_visited && !settle_block(now, number, limit))
            return false;
        if (it->waiting.key != PDS_NO_COST) {
            if (!pds_list_room(fringe, now->task->account, 1, sizeof(pds_fringe)))
                return false;
            ((pds_fringe *)fringe->items)[fringe->count++] = (pds_fringe){number, it->waiting};
        }
        *it = (pds_block){.waiting = PDS_NO_STATES};
    }
    space->listed.count = space->queue.count = space->costs.used = space->arcs.used = 0;
    return true;
}

/* The least key of any block, or PDS_NO_COST. Its entry is left on top of the queue. */
static uint32_t next_key(pds_workspace *space)
{
    while (space->queue.count) {
        const pds_heap_entry *top = pds_heap_top(&space->queue);
        if (top->key == pds_workspace_block(space, top->state)->waiting.key)
            return (uint32_t)top->key;
        pds_heap_pop(&space->queue);
    }
    return PDS_NO_COST;
}

static pds_flood_result run_once(run *now, pdstar_state state)
{
    const pdstar_graph *graph = now->graph;
    pds_workspace *space = now->space;
    pds_cell cell = pds_cell_of(graph, state);
    if (!make_page(space, pds_block_of(graph, cell)) || !begin_run(now, state) || !seed_goals(now))
        return PDS_FLOOD_NO_MEMORY;
    const pds_block *target = pds_workspace_block(space, pds_block_of(graph, cell));
    uint32_t heading = graph->heading_bits ? state % PDS_HEADINGS : 0, enough = DEAREST;
    pds_flood_result result = PDS_FLOOD_TOO_DEAR;
    while (next_key(space) <= enough) {
        if (!visit_top(now))
            return PDS_FLOOD_NO_MEMORY;
        result = now->is_too_dear ? PDS_FLOOD_TOO_DEAR : PDS_FLOOD_DONE;
        now->visits_left -= now->visits_left != 0;
        if (!now->visits_left || now->is_too_dear)
            break;
        if (target->is_visited) {
            uint32_t cost = *cost_in(target->costs, cell, heading, graph->heading_bits);
            enough = PDS_MIN(enough, cost + MARGIN_STEPS * graph->lanes.least);
        }
    }
    uint32_t limit = next_key(space);
    return end_run(now, (uint16_t)PDS_MIN(limit, DEAREST)) ? result : PDS_FLOOD_NO_MEMORY;
}

static bool is_answered(const pds_flood_task *task, pdstar_state state)
{
    return !task->flood->fringe.count ||
           *pds_costs_entry(&task->costs->narrow, pds_address_of(&task->graph->tiling, state));
}

pds_flood_result pds_flood_to(pds_flood_task *task, pdstar_state state)
{
    if (task->budget < LEAST_BUDGET - task->flood->saved_budget) {
        task->flood->saved_budget += (uint32_t)task->budget;
        task->budget = 0;
        return PDS_FLOOD_DONE;
    }
    task->flood->saved_budget = 0;
    const pdstar_graph *graph = task->graph;
    run now = {.task = task,
               .graph = graph,
               .space = pds_workspace_borrow(graph),
               .kernels = &graph->spares->kernels,
               .visits_left = task->budget / STATES_A_VISIT};
    if (!now.space)
        return PDS_FLOOD_NO_MEMORY;
    /* Even the least budget settles something, or calls that aim at different states might never end. */
    pds_flood_result result = PDS_FLOOD_DONE;
    while (result == PDS_FLOOD_DONE && !is_answered(task, state) && (now.visits_left || !now.settled))
        result = run_once(&now, state);
    bool is_cut_short = result == PDS_FLOOD_DONE && !is_answered(task, state);
    task->budget -= is_cut_short ? task->budget : PDS_MIN(now.settled, task->budget);
    if (result == PDS_FLOOD_NO_MEMORY)
        pds_workspace_free(now.space);
    else
        pds_workspace_return(now.space, graph->spares);
    return result;
}

bool pds_flood_add_goal(pds_flood *flood, pds_account *account, const pdstar_graph *graph, pdstar_state goal)
{
    if (!pds_list_room(&flood->fringe, account, 1, sizeof(pds_fringe)))
        return false;
    ((pds_fringe *)flood->fringe.items)[flood->fringe.count++] =
        (pds_fringe){.block = pds_block_of(graph, pds_cell_of(graph, goal))};
    return true;
}
