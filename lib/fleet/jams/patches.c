/* Making a puzzle of the floor around a jammed robot, as it will be after this tick's moves. */
#include "fleet/fleet.h"

enum {
    SMALLEST_PATCH = 24,
    MOST_FLOWING = 64 /* robots that are getting on, which one jam may hold up */
};

typedef struct survey {
    pdstar_planner *planner;
    pds_jam *jam;
    pds_region *region;
    uint32_t seed;
} survey;

/* The robot that holds a place during this tick, plus one. */
static uint32_t user_of(const pdstar_planner *planner, uint32_t place)
{
    return pds_map_get(&planner->trial, 2 * place + 1);
}

static uint32_t robot_on(const pdstar_planner *planner, pdstar_node node)
{
    uint32_t user = user_of(planner, node);
    return user && pds_node(planner, planner->movers[user - 1].next) == node ? user : 0;
}

/* Whether a place that `holder` or another jam may hold is to be had. A paused robot is as good as a wall. */
static bool is_available(const survey *look, uint32_t place, uint32_t holder)
{
    const pdstar_planner *planner = look->planner;
    bool is_fenced = planner->jams.fenced_count && pds_map_get(&planner->jams.fences, place);
    bool is_passing = is_fenced || (holder && !pds_is_paused(planner, &planner->robots[holder - 1]));
    if (is_passing && look->jam->patch == PDS_PATCH_WHOLE)
        look->jam->patch = PDS_PATCH_HEMMED;
    return !is_fenced && !holder;
}

static bool admits_node(const survey *look, pdstar_node node)
{
    uint32_t there = robot_on(look->planner, node), places[PDS_MAX_PLACES];
    bool is_admitted =
        is_available(look, node, there && look->planner->movers[there - 1].is_parked ? there : 0);
    for (uint32_t i = pds_places_of(look->planner->world, node, node, places); is_admitted && i-- > 1;)
        is_admitted = is_available(look, places[i], 0);
    return is_admitted;
}

/* Nodes that one move joins to a node, either way, or that a move from it sweeps. */
static bool spread(const survey *look, uint32_t index, uint32_t most_nodes)
{
    pds_region *region = look->region;
    const pdstar_graph *graph = region->graph;
    pds_link links[PDS_MAX_NEIGHBOURS];
    uint32_t count = pds_world_exits(graph->world, &graph->access, region->nodes[index].node, links);
    count += pds_world_entries(graph->world, &graph->access, region->nodes[index].node, links + count);
    for (uint32_t i = 0; i < count; i++) {
        if (pds_region_find(region, links[i].node) || !admits_node(look, links[i].node))
            continue;
        if (region->count == most_nodes)
            look->jam->patch = PDS_PATCH_PART;
        else if (!pds_region_add(region, links[i].node, 0))
            return false;
    }
    return true;
}

static bool grow_patch(const survey *look)
{
    pdstar_planner *planner = look->planner;
    const pdstar_graph *graph = pds_terrain_graph(&planner->terrain, 0);
    uint32_t most_nodes =
        PDS_MIN((uint32_t)SMALLEST_PATCH << PDS_MIN(look->jam->level, 12), PDS_MAX_PUZZLE_NODES);
    look->jam->patch = PDS_PATCH_WHOLE;
    if (!graph || !pds_region_start(look->region, &planner->allocator, graph,
                                    pds_node(planner, planner->movers[look->seed].next)))
        return false;
    for (uint32_t i = 0; i < look->region->count && look->jam->patch != PDS_PATCH_PART; i++)
        if (!spread(look, i, most_nodes))
            return false;
    look->jam->puzzle.node_count = look->region->count;
    return true;
}

static bool list_members(const survey *look)
{
    pdstar_planner *planner = look->planner;
    pds_jam *jam = look->jam;
    if (!PDS_RESERVE(&planner->allocator, jam->members, look->region->count))
        return false;
    jam->puzzle.robot_count = jam->flowing_count = 0;
    for (uint32_t i = 0; i < look->region->count; i++) {
        uint32_t there = robot_on(planner, look->region->nodes[i].node);
        if (!there)
            continue;
        jam->members[jam->puzzle.robot_count++] = pds_id_of(planner, there - 1);
        const pds_mover *mover = &planner->movers[there - 1];
        jam->flowing_count += pds_is_flowing(mover);
    }
    return true;
}

static pdstar_cost least_cost(const survey *look, const pds_mover *mover)
{
    pdstar_cost least = PDSTAR_UNREACHABLE;
    for (uint32_t i = 0; i < look->jam->puzzle.node_count; i++) {
        pdstar_cost cost = pds_node_cost(look->planner, mover->route, look->region->nodes[i].node);
        least = PDS_MIN(least, cost);
    }
    return least;
}

/* Whether the patch holds a node that is nearer the robot's goal than it has been yet. */
static bool could_help(const survey *look)
{
    const pds_mover *mover = &look->planner->movers[look->seed];
    return least_cost(look, mover) < PDS_MAX(mover->best_cost, 1);
}

/* ---- The puzzle ---- */

/* Gives an extra place its number, or says that the move cannot be had. False if there is no memory. */
static bool add_extra(const survey *look, uint32_t place, pds_way *way)
{
    const pdstar_planner *planner = look->planner;
    pds_puzzle *puzzle = &look->jam->puzzle;
    uint32_t holder = place < planner->world->node_count ? robot_on(planner, place) : user_of(planner, place);
    const pds_region_node *home =
        holder ? pds_region_find(look->region, pds_node(planner, planner->movers[holder - 1].next)) : NULL;
    bool is_member = home && (uint32_t)(home - look->region->nodes) < puzzle->node_count;
    if (!is_available(look, place, is_member ? 0 : holder)) {
        way->graphs = 0;
        return true;
    }
    if (!pds_region_add(look->region, place, 0) ||
        !PDS_RESERVE(&planner->allocator, puzzle->extras, way->first_extra + way->extra_count + 1ULL))
        return false;
    puzzle->extras[way->first_extra + way->extra_count++] =
        (uint32_t)(pds_region_find(look->region, place) - look->region->nodes);
    return true;
}

static uint64_t graphs_with(const pdstar_planner *planner, pdstar_node from, pdstar_node to)
{
    uint64_t graphs = 1;
    pds_link link;
    for (uint32_t i = 1; planner->world->barred_classes && i < PDS_GRAPHS; i++) {
        const pdstar_graph *graph = planner->terrain.graphs[i];
        if (graph && (from == to || pds_world_link(planner->world, &graph->access, from, to, &link)))
            graphs |= UINT64_C(1) << i;
    }
    return graphs;
}

static bool add_way(const survey *look, pdstar_node from, uint32_t to_index, uint32_t *count)
{
    const pdstar_world *world = look->planner->world;
    pds_puzzle *puzzle = &look->jam->puzzle;
    pdstar_node to = look->region->nodes[to_index].node;
    const pds_way *last = *count ? &puzzle->ways[*count - 1] : NULL;
    pds_way way = {.graphs = graphs_with(look->planner, from, to),
                   .first_extra = last ? last->first_extra + last->extra_count : 0,
                   .to = (uint16_t)to_index};
    uint32_t extras[PDS_MAX_EXTRAS];
    for (uint32_t i = pds_world_extras(world, from, to, extras); i-- > 0;)
        if (!add_extra(look, extras[i], &way))
            return false;
    way.is_slanted = way.extra_count && pds_world_is_grid(world);
    if (way.graphs || from == to)
        puzzle->ways[(*count)++] = way;
    return true;
}

static bool list_ways(const survey *look)
{
    const pdstar_planner *planner = look->planner;
    pds_puzzle *puzzle = &look->jam->puzzle;
    puzzle->most_degree = planner->world->most_degree;
    puzzle->has_extras = planner->world->most_extras;
    if (!PDS_RESERVE(&planner->allocator, puzzle->first_way, puzzle->node_count + 1ULL) ||
        !PDS_RESERVE(&planner->allocator, puzzle->ways, puzzle->node_count * (puzzle->most_degree + 1ULL)))
        return false;
    uint32_t count = 0;
    for (uint32_t i = 0; i < puzzle->node_count; i++) {
        pdstar_node from = look->region->nodes[i].node;
        puzzle->first_way[i] = count;
        if (!add_way(look, from, i, &count))
            return false;
        pds_link links[PDSTAR_MAX_DEGREE];
        uint32_t link_count = pds_world_exits(planner->world, &look->region->graph->access, from, links);
        for (uint32_t k = 0; k < link_count; k++) {
            uint32_t to = pds_map_get(&look->region->indices, links[k].node);
            if (to && to <= puzzle->node_count && !add_way(look, from, to - 1, &count))
                return false;
        }
    }
    puzzle->first_way[puzzle->node_count] = count;
    return true;
}

/* Whether rounding has levelled every way down from some node. */
static bool has_false_plateau(const pds_puzzle *puzzle, const pds_keyed *exact, const uint32_t *costs)
{
    for (uint32_t node = 0; node < puzzle->node_count; node++) {
        bool falls = false, seems_to_fall = false;
        for (uint32_t i = puzzle->first_way[node]; !seems_to_fall && i < puzzle->first_way[node + 1]; i++) {
            falls |= exact[puzzle->ways[i].to].key < exact[node].key;
            seems_to_fall = costs[puzzle->ways[i].to] < costs[node];
        }
        if (falls && !seems_to_fall)
            return true;
    }
    return false;
}

/* A robot's costs in eighths of a step, from the best node of the patch. Where edges are too cheap or too
 * dear for that, their ranks serve instead. */
static void list_costs(const survey *look, const pds_mover *mover, pdstar_cost least, uint32_t *costs)
{
    pdstar_planner *planner = look->planner;
    const pds_puzzle *puzzle = &look->jam->puzzle;
    pds_keyed *exact = planner->jams.sorted;
    for (uint32_t i = 0; i < puzzle->node_count; i++) {
        pdstar_cost cost =
            mover->route ? pds_node_cost(planner, mover->route, look->region->nodes[i].node) : 0;
        pdstar_cost steps =
            ((cost - least) * 8 + planner->guidance.step_cost - 1) / planner->guidance.step_cost;
        costs[i] = pds_is_finite(cost) ? (uint32_t)PDS_MIN(steps, PDS_PUZZLE_FAR - 1) : PDS_PUZZLE_FAR;
        exact[i] = (pds_keyed){pds_is_finite(cost) ? cost : PDSTAR_UNREACHABLE, i};
    }
    if (!mover->route || !has_false_plateau(puzzle, exact, costs))
        return;
    pds_sort(exact, puzzle->node_count);
    for (uint32_t i = 0, rank = 0; i < puzzle->node_count && pds_is_finite(exact[i].key); i++) {
        rank += i && exact[i].key != exact[i - 1].key;
        costs[exact[i].item] = rank;
    }
}

/* A robot that has been home before must end up there again, along with all others that have; any other only
 * has to get on, or they might hold each other up for ever. */
static void describe_piece(const survey *look, uint32_t robot)
{
    pdstar_planner *planner = look->planner;
    pds_puzzle *puzzle = &look->jam->puzzle;
    uint32_t slot = pds_member_slot(look->jam, robot);
    const pds_mover *mover = &planner->movers[slot];
    pdstar_cost least = mover->route ? least_cost(look, mover) : 0;
    list_costs(look, mover, least, puzzle->costs + (size_t)robot * puzzle->node_count);
    bool goes_home =
        planner->robots[look->seed].settled && planner->robots[slot].settled && mover->route && !least;
    puzzle->pieces[robot] = (pds_piece){.graph = pds_key_for(planner, slot, 0, 0).graph,
                                        .is_idle = !mover->route,
                                        .must_arrive = robot == 0 || goes_home};
}

/* Takes the zones of a robot's goal for it. Returns who has one of them already, plus one. */
static uint32_t claim_home(const survey *look, uint32_t robot)
{
    pds_puzzle *puzzle = &look->jam->puzzle;
    const pds_mover *mover = &look->planner->movers[pds_member_slot(look->jam, robot)];
    uint32_t home = pds_map_get(&look->region->indices, mover->route->key.goal);
    if (!home || home > puzzle->node_count)
        return 0;
    const pds_way *stay = &puzzle->ways[puzzle->first_way[home - 1]];
    for (uint32_t i = 0; i < stay->extra_count; i++)
        if (puzzle->users[puzzle->extras[stay->first_extra + i]])
            return puzzle->users[puzzle->extras[stay->first_extra + i]];
    for (uint32_t i = 0; i < stay->extra_count; i++)
        puzzle->users[puzzle->extras[stay->first_extra + i]] = robot + 1;
    return 0;
}

/* Robots whose homes exclude each other cannot both be at home, and that must not keep a third from its own.
 */
static void settle_rival_homes(const survey *look)
{
    pds_jam *jam = look->jam;
    pds_puzzle *puzzle = &jam->puzzle;
    memset(puzzle->users, 0, puzzle->place_count * sizeof *puzzle->users);
    for (uint32_t robot = 0; robot < puzzle->robot_count; robot++) {
        uint32_t rival = puzzle->pieces[robot].must_arrive ? claim_home(look, robot) : 0;
        if (rival)
            puzzle->pieces[robot].must_arrive = false;
        if (rival == 1 && !look->planner->movers[pds_member_slot(jam, robot)].is_diverted)
            jam->patch = PDS_PATCH_CONTESTED;
    }
}

/* The robot to free goes first, then the others from the farthest to the nearest. */
static void lay_out(const survey *look)
{
    const pdstar_planner *planner = look->planner;
    pds_puzzle *puzzle = &look->jam->puzzle;
    pds_keyed *sorted = planner->jams.sorted;
    uint16_t *layout = pds_puzzle_layout(puzzle, 0);
    for (uint32_t robot = 0; robot < puzzle->robot_count; robot++) {
        pdstar_node node = pds_node(planner, planner->movers[pds_member_slot(look->jam, robot)].next);
        layout[robot] = (uint16_t)(pds_map_get(&look->region->indices, node) - 1);
        sorted[robot] = (pds_keyed){
            robot ? (UINT64_C(1) << 32) - pds_puzzle_cost(puzzle, robot, layout[robot]) : 0, robot};
    }
    pds_sort(sorted, puzzle->robot_count);
    for (uint32_t i = 0; i < puzzle->robot_count; i++)
        layout[puzzle->robot_count + i] = (uint16_t)sorted[i].item;
}

static bool list_places(const survey *look)
{
    look->jam->puzzle.place_count = look->region->count;
    if (!PDS_RESERVE(&look->planner->allocator, look->jam->places, look->region->count))
        return false;
    for (uint32_t i = 0; i < look->region->count; i++)
        look->jam->places[i] = look->region->nodes[i].node;
    return true;
}

static bool make_puzzle(const survey *look)
{
    pdstar_planner *planner = look->planner;
    const pdstar_allocator *allocator = &planner->allocator;
    pds_puzzle *puzzle = &look->jam->puzzle;
    puzzle->arrangement_count = 0;
    if (!list_ways(look) || !list_places(look) ||
        !PDS_RESERVE(allocator, puzzle->pieces, puzzle->robot_count) ||
        !PDS_RESERVE(allocator, puzzle->costs, (uint64_t)puzzle->robot_count * puzzle->node_count) ||
        !PDS_RESERVE(allocator, planner->jams.sorted, 2ULL * puzzle->node_count) ||
        !pds_puzzle_reserve(puzzle, allocator, 0))
        return false;
    for (uint32_t robot = 0; robot < puzzle->robot_count; robot++)
        describe_piece(look, robot);
    if (puzzle->has_extras)
        settle_rival_homes(look);
    lay_out(look);
    pds_puzzle_start(puzzle, pds_allows_rings(planner), planner->tick_seed + look->seed);
    return true;
}

bool pds_survey_patch(pdstar_planner *planner, pds_jam *jam, uint32_t slot, uint32_t most_held_up)
{
    survey look = {planner, jam, &planner->jams.region, slot};
    if (!admits_node(&look, pds_node(planner, planner->movers[slot].next))) {
        jam->patch = PDS_PATCH_FLOWING;
        return true;
    }
    for (;; jam->level++) {
        if (!grow_patch(&look) || !list_members(&look))
            return false;
        bool is_widest = jam->puzzle.node_count == PDS_MAX_PUZZLE_NODES && jam->patch == PDS_PATCH_PART;
        if (jam->flowing_count > most_held_up) {
            jam->patch = PDS_PATCH_FLOWING;
            return true;
        }
        if (is_widest || jam->flowing_count > MOST_FLOWING ||
            pds_puzzle_bytes(&jam->puzzle, 2) > planner->options.jam_memory / 2)
            jam->patch = PDS_PATCH_TOO_BIG;
        else if (could_help(&look))
            return make_puzzle(&look);
        else if (jam->patch != PDS_PATCH_PART)
            jam->patch = PDS_PATCH_FLOWING;
        if (jam->patch != PDS_PATCH_PART)
            return jam->patch == PDS_PATCH_FLOWING || list_places(&look);
    }
}
