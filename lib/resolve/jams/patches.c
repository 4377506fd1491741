/* Making a puzzle of the floor around a jammed robot, as it will be after this tick's moves. */
#include "resolve/jams/jam.h"

typedef struct builder {
    pds_jams *jams;
    pds_jam *jam;
    pds_region *region;
    uint32_t first; /* the slot of the robot to free */
} builder;

static uint32_t robot_on(const pds_jams *jams, pdstar_node node)
{
    uint32_t user = pds_user_of(jams->occupancy, node);
    return user != PDS_NONE && pds_next_node(jams, user) == node ? user : PDS_NONE;
}

/* Whether a place that `holder` or another jam may hold is to be had. A paused robot is as good as a wall. */
static bool is_available(const builder *build, uint32_t place, uint32_t holder)
{
    const pds_jams *jams = build->jams;
    bool is_fenced = jams->fenced_count && pds_map_has(&jams->fences, place);
    bool is_passing = is_fenced || (holder != PDS_NONE && !jams->tick->roster->robots[holder].paused);
    if (is_passing && build->jam->patch == PDS_PATCH_WHOLE)
        build->jam->patch = PDS_PATCH_HEMMED;
    return !is_fenced && holder == PDS_NONE;
}

static bool admits_node(const builder *build, pdstar_node node)
{
    uint32_t there = robot_on(build->jams, node), places[PDS_MAX_PLACES];
    bool is_admitted = is_available(
        build, node, there != PDS_NONE && build->jams->movers[there].is_parked ? there : PDS_NONE);
    for (uint32_t i = pds_move_places(build->jams->tick->motion, node, node, places); is_admitted && i-- > 1;)
        is_admitted = is_available(build, places[i], PDS_NONE);
    return is_admitted;
}

/* False if there is no memory. */
static bool take_in(const builder *build, pdstar_node node, uint32_t most_nodes)
{
    if (pds_region_index(build->region, node) != PDS_NONE || !admits_node(build, node))
        return true;
    if (build->region->count < most_nodes)
        return pds_region_add(build->region, node, 0);
    build->jam->patch = PDS_PATCH_PART;
    return true;
}

/* Takes in the nodes that one move joins to a node, either way, and those from which a robot excludes it. */
static bool spread(const builder *build, uint32_t index, uint32_t most_nodes)
{
    const pdstar_graph *graph = build->region->graph;
    const pdstar_world *world = graph->world;
    pdstar_node node = build->region->nodes[index].node;
    pds_link links[PDS_MAX_NEIGHBOURS];
    uint32_t count = pds_world_exits(world, &graph->access, node, links);
    count += pds_world_entries(world, &graph->access, node, links + count);
    for (uint32_t i = 0; i < count; i++)
        if (!take_in(build, links[i].node, most_nodes))
            return false;
    uint32_t extras[PDS_MAX_EXTRAS];
    for (uint32_t i = pds_move_extras(build->jams->tick->motion, node, node, extras); i-- > 0;) {
        const pdstar_exclusion *pair = &world->roadmap.excluded[extras[i] - world->node_count];
        pdstar_node other = pair->first == node ? pair->second : pair->first;
        if (robot_on(build->jams, other) != PDS_NONE && !take_in(build, other, most_nodes))
            return false;
    }
    return true;
}

/* Whether an obstacle closes a way out of the patch. */
static bool meets_obstacle(const pds_region *region)
{
    const pdstar_graph *graph = region->graph;
    pds_link links[PDSTAR_MAX_DEGREE];
    for (uint32_t i = 0; i < region->count; i++)
        if (pds_world_exits(graph->world, &graph->access, region->nodes[i].node, links) !=
            pds_world_exits(graph->world, &(pds_access){0}, region->nodes[i].node, links))
            return true;
    return false;
}

static bool grow_patch(const builder *build)
{
    pds_jams *jams = build->jams;
    const pdstar_graph *graph = pds_terrain_graph(jams->tick->terrain, 0);
    uint32_t most_nodes =
        PDS_MIN(jams->tuning->smallest_patch << PDS_MIN(build->jam->level, 16), PDS_MAX_PUZZLE_NODES);
    build->jam->patch = PDS_PATCH_WHOLE;
    if (!graph ||
        !pds_region_start(build->region, jams->tick->allocator, graph, pds_next_node(jams, build->first)))
        return false;
    for (uint32_t i = 0; i < build->region->count && build->jam->patch != PDS_PATCH_PART; i++)
        if (!spread(build, i, most_nodes))
            return false;
    if (build->jam->patch == PDS_PATCH_WHOLE && jams->tick->obstacles_may_pass &&
        meets_obstacle(build->region))
        build->jam->patch = PDS_PATCH_HEMMED;
    build->jam->puzzle.node_count = build->region->count;
    return true;
}

static bool list_members(const builder *build)
{
    pds_jams *jams = build->jams;
    pds_jam *jam = build->jam;
    if (!PDS_RESERVE(jams->tick->allocator, jam->robots, build->region->count))
        return false;
    jam->puzzle.robot_count = jam->flowing_count = 0;
    for (uint32_t i = 0; i < build->region->count; i++) {
        uint32_t there = robot_on(jams, build->region->nodes[i].node);
        if (there == PDS_NONE)
            continue;
        jam->robots[jam->puzzle.robot_count++] = pds_id_of(jams->tick->roster, there);
        jam->flowing_count += jams->lineup->progress.headways[there].is_flowing;
    }
    return true;
}

static pdstar_cost least_cost(const builder *build, const pds_mover *mover)
{
    pdstar_cost least = PDSTAR_UNREACHABLE;
    for (uint32_t i = 0; i < build->jam->puzzle.node_count; i++) {
        pdstar_cost cost = pds_node_cost(build->jams->tick, mover->route, build->region->nodes[i].node);
        least = PDS_MIN(least, cost);
    }
    return least;
}

/* Whether the patch holds a node that is nearer the robot's goal than it has been yet. */
static bool could_help(const builder *build)
{
    const pds_mover *mover = &build->jams->movers[build->first];
    return least_cost(build, mover) < PDS_MAX(build->jam->cost_to_beat, 1);
}

/* ---- The puzzle ---- */

/* Gives an extra place its number, or says that the move cannot be had. False if there is no memory. */
static bool add_extra(const builder *build, uint32_t place, pds_way *way)
{
    const pds_jams *jams = build->jams;
    pds_puzzle *puzzle = &build->jam->puzzle;
    uint32_t holder =
        place < jams->tick->world->node_count ? robot_on(jams, place) : pds_user_of(jams->occupancy, place);
    bool is_member = holder != PDS_NONE &&
                     pds_region_index(build->region, pds_next_node(jams, holder)) < puzzle->node_count;
    if (!is_available(build, place, is_member ? PDS_NONE : holder)) {
        way->graphs = 0;
        return true;
    }
    if (!pds_region_add(build->region, place, 0) ||
        !PDS_RESERVE(jams->tick->allocator, puzzle->extras, way->first_extra + way->extra_count + 1ULL))
        return false;
    puzzle->extras[way->first_extra + way->extra_count++] = pds_region_index(build->region, place);
    return true;
}

static uint64_t graphs_with(const pds_jams *jams, pdstar_node from, pdstar_node to)
{
    uint64_t graphs = 1;
    pds_link link;
    for (uint32_t i = 1; jams->tick->world->barred_classes && i < PDS_GRAPHS; i++) {
        const pdstar_graph *graph = jams->tick->terrain->graphs[i];
        if (graph && (from == to || pds_world_link(jams->tick->world, &graph->access, from, to, &link)))
            graphs |= UINT64_C(1) << i;
    }
    return graphs;
}

static bool add_way(const builder *build, pdstar_node from, uint32_t to_index, uint32_t *count)
{
    const pdstar_world *world = build->jams->tick->world;
    pds_puzzle *puzzle = &build->jam->puzzle;
    pdstar_node to = build->region->nodes[to_index].node;
    const pds_way *last = *count ? &puzzle->ways[*count - 1] : NULL;
    pds_way way = {.graphs = graphs_with(build->jams, from, to),
                   .first_extra = last ? last->first_extra + last->extra_count : 0,
                   .to = (uint16_t)to_index};
    uint32_t extras[PDS_MAX_EXTRAS];
    for (uint32_t i = pds_move_extras(build->jams->tick->motion, from, to, extras); i-- > 0;)
        if (!add_extra(build, extras[i], &way))
            return false;
    way.is_slanted = way.extra_count && pds_world_is_grid(world);
    if (way.graphs || from == to)
        puzzle->ways[(*count)++] = way;
    return true;
}

static bool list_ways(const builder *build)
{
    const pds_jams *jams = build->jams;
    pds_puzzle *puzzle = &build->jam->puzzle;
    puzzle->most_degree = jams->tick->world->most_degree;
    puzzle->has_extras = jams->tick->motion->most_extras;
    if (!PDS_RESERVE(jams->tick->allocator, puzzle->first_way, puzzle->node_count + 1ULL) ||
        !PDS_RESERVE(jams->tick->allocator, puzzle->ways, puzzle->node_count * (puzzle->most_degree + 1ULL)))
        return false;
    uint32_t count = 0;
    for (uint32_t i = 0; i < puzzle->node_count; i++) {
        pdstar_node from = build->region->nodes[i].node;
        puzzle->first_way[i] = count;
        if (!add_way(build, from, i, &count))
            return false;
        pds_link links[PDSTAR_MAX_DEGREE];
        uint32_t link_count = pds_world_exits(jams->tick->world, &build->region->graph->access, from, links);
        for (uint32_t k = 0; k < link_count; k++) {
            uint32_t to = pds_region_index(build->region, links[k].node);
            if (to < puzzle->node_count && !add_way(build, from, to, &count))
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
static void list_costs(const builder *build, const pds_mover *mover, pdstar_cost least, uint32_t *costs)
{
    pds_jams *jams = build->jams;
    const pds_puzzle *puzzle = &build->jam->puzzle;
    pds_keyed *exact = jams->sorted;
    for (uint32_t i = 0; i < puzzle->node_count; i++) {
        pdstar_cost cost =
            mover->route ? pds_node_cost(jams->tick, mover->route, build->region->nodes[i].node) : 0;
        pdstar_cost steps = ((cost - least) * 8 + jams->tick->step_cost - 1) / jams->tick->step_cost;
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

static bool is_to_leave(const pds_robot *robot)
{
    for (uint32_t i = 0; i < robot->goal_count; i++)
        if (pds_goal_at(robot, i).arrival == PDSTAR_ARRIVE_LEAVE)
            return true;
    return false;
}

/* A puzzle's robots stay on the floor. Where there is no more room to be had, one that is going to leave
 * makes some, so bringing it to its next goal is as good as a solution. One that is waiting elsewhere cannot
 * be brought there, and nothing is then proved; nor is it for a robot that is only on its way to a spot. */
static void mind_leaving(const builder *build, uint32_t robot, pdstar_cost least)
{
    pds_puzzle *puzzle = &build->jam->puzzle;
    uint32_t slot = pds_member_slot(build->jam, robot);
    const pds_mover *mover = &build->jams->movers[slot];
    if (build->jam->patch != PDS_PATCH_WHOLE)
        return;
    bool leaves = is_to_leave(&build->jams->tick->roster->robots[slot]);
    puzzle->members[robot].may_vanish = robot && leaves && mover->route && !least && !mover->is_diverted;
    puzzle->has_skipped |=
        (leaves || robot == 0) && (mover->is_diverted || mover->reason == PDSTAR_ROBOT_ROUTE_PENDING);
}

/* A robot that has been home before must end up there again, along with all others that have; any other only
 * has to get on, or they might hold each other up for ever. */
static void describe_member(const builder *build, uint32_t robot)
{
    pds_jams *jams = build->jams;
    pds_puzzle *puzzle = &build->jam->puzzle;
    uint32_t slot = pds_member_slot(build->jam, robot);
    const pds_mover *mover = &jams->movers[slot];
    pdstar_cost least = mover->route ? least_cost(build, mover) : 0;
    list_costs(build, mover, least, puzzle->costs + (size_t)robot * puzzle->node_count);
    bool goes_home = jams->tick->roster->robots[build->first].settled &&
                     jams->tick->roster->robots[slot].settled && mover->route && !least;
    puzzle->members[robot] = (pds_member){.graph = pds_key_for(jams->tick, slot, 0, 0).graph,
                                          .is_idle = !mover->route,
                                          .must_arrive = robot == 0 || goes_home};
    mind_leaving(build, robot, least);
}

/* Takes the exclusions of a robot's goal for it. Returns who has one of them already, or PDS_NONE. */
static uint32_t claim_home(const builder *build, uint32_t robot)
{
    pds_puzzle *puzzle = &build->jam->puzzle;
    const pds_mover *mover = &build->jams->movers[pds_member_slot(build->jam, robot)];
    uint32_t home = pds_region_index(build->region, mover->route->key.goal);
    if (home >= puzzle->node_count)
        return PDS_NONE;
    const pds_way *stay = &puzzle->ways[puzzle->first_way[home]];
    for (uint32_t i = 0; i < stay->extra_count; i++)
        if (puzzle->keepers[puzzle->extras[stay->first_extra + i]] != PDS_NONE)
            return puzzle->keepers[puzzle->extras[stay->first_extra + i]];
    for (uint32_t i = 0; i < stay->extra_count; i++)
        puzzle->keepers[puzzle->extras[stay->first_extra + i]] = robot;
    return PDS_NONE;
}

/* Robots whose homes exclude each other cannot both be at home, and that must not keep a third from its own.
 */
static void settle_rival_homes(const builder *build)
{
    pds_jam *jam = build->jam;
    pds_puzzle *puzzle = &jam->puzzle;
    memset(puzzle->keepers, 0xff, puzzle->place_count * sizeof *puzzle->keepers);
    for (uint32_t robot = 0; robot < puzzle->robot_count; robot++) {
        uint32_t rival = puzzle->members[robot].must_arrive ? claim_home(build, robot) : PDS_NONE;
        if (rival != PDS_NONE)
            puzzle->members[robot].must_arrive = false;
        if (rival == 0 && !build->jams->movers[pds_member_slot(jam, robot)].is_diverted)
            jam->patch = PDS_PATCH_CONTESTED;
    }
}

/* The robot to free goes first, then the others from the farthest to the nearest. */
static void lay_out(const builder *build)
{
    const pds_jams *jams = build->jams;
    pds_puzzle *puzzle = &build->jam->puzzle;
    pds_keyed *sorted = jams->sorted;
    uint16_t *layout = pds_puzzle_layout(puzzle, 0);
    for (uint32_t robot = 0; robot < puzzle->robot_count; robot++) {
        pdstar_node node = pds_next_node(jams, pds_member_slot(build->jam, robot));
        layout[robot] = (uint16_t)pds_region_index(build->region, node);
        sorted[robot] = (pds_keyed){
            robot ? (UINT64_C(1) << 32) - pds_puzzle_cost(puzzle, robot, layout[robot]) : 0, robot};
    }
    pds_sort(sorted, puzzle->robot_count);
    for (uint32_t i = 0; i < puzzle->robot_count; i++)
        layout[puzzle->robot_count + i] = (uint16_t)sorted[i].item;
}

static bool list_places(const builder *build)
{
    build->jam->puzzle.place_count = build->region->count;
    if (!PDS_RESERVE(build->jams->tick->allocator, build->jam->places, build->region->count))
        return false;
    for (uint32_t i = 0; i < build->region->count; i++)
        build->jam->places[i] = build->region->nodes[i].node;
    return true;
}

static bool make_puzzle(const builder *build)
{
    pds_jams *jams = build->jams;
    const pdstar_allocator *allocator = jams->tick->allocator;
    pds_puzzle *puzzle = &build->jam->puzzle;
    puzzle->arrangement_count = 0;
    puzzle->has_skipped = false;
    if (!list_ways(build) || !list_places(build) ||
        !PDS_RESERVE(allocator, puzzle->members, puzzle->robot_count) ||
        !PDS_RESERVE(allocator, puzzle->costs, (uint64_t)puzzle->robot_count * puzzle->node_count) ||
        !PDS_RESERVE(allocator, jams->sorted, 2ULL * puzzle->node_count) ||
        !pds_puzzle_reserve(puzzle, allocator, 0))
        return false;
    for (uint32_t robot = 0; robot < puzzle->robot_count; robot++)
        describe_member(build, robot);
    if (puzzle->has_extras)
        settle_rival_homes(build);
    lay_out(build);
    pds_puzzle_start(puzzle, pds_allows_rings(jams->tick->motion), jams->tuning->restart_one_in,
                     jams->tick->seed + build->first);
    return true;
}

bool pds_make_patch(pds_jams *jams, pds_jam *jam, uint32_t slot, uint32_t most_held_up)
{
    builder build = {jams, jam, &jams->region, slot};
    if (!admits_node(&build, pds_next_node(jams, slot))) {
        jam->patch = PDS_PATCH_FLOWING;
        return true;
    }
    for (;; jam->level++) {
        if (!grow_patch(&build) || !list_members(&build))
            return false;
        bool is_widest = jam->puzzle.node_count == PDS_MAX_PUZZLE_NODES && jam->patch == PDS_PATCH_PART;
        if (jam->flowing_count > most_held_up) {
            jam->patch = PDS_PATCH_FLOWING;
            return true;
        }
        if (is_widest || jam->flowing_count > jams->tuning->most_held_up ||
            pds_puzzle_bytes(&jam->puzzle, 2) > jams->tuning->memory / 2)
            jam->patch = PDS_PATCH_TOO_BIG;
        else if (could_help(&build))
            return make_puzzle(&build);
        else if (jam->patch != PDS_PATCH_PART)
            jam->patch = PDS_PATCH_FLOWING;
        if (jam->patch != PDS_PATCH_PART)
            return jam->patch == PDS_PATCH_FLOWING || list_places(&build);
    }
}
