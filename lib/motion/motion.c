#include "motion/motion.h"

#include "base/error.h"
#include "base/memory.h"
#include "motion/areas.h"

enum {
    DEFAULT_TICK = 100, /* milliseconds */
    MOST_TICKS = 1000000000
};

bool pds_motion_init(pds_motion *motion, const pdstar_allocator *allocator, const pdstar_world *world,
                     const pdstar_options *options)
{
    bool needs_clearance =
        world->plant || world->zones || pds_has_base(options) || options->flags & PDSTAR_BODIES;
    *motion = (pds_motion){
        .world = world,
        .heading_bits = options->flags & PDSTAR_TURNS ? 2 : 0,
        .place_count = world->node_count + world->exclusion_count,
        .most_extras = world->most_swept + 3 * world->most_exclusions,
        .allows_following = !(options->flags & PDSTAR_NO_FOLLOW) && !needs_clearance,
        .commits_steps = options->commit_steps != 0,
        .needs_clearance = needs_clearance,
        .covers_cells = options->flags & PDSTAR_BODIES,
        .tick_milliseconds = options->tick_milliseconds ? options->tick_milliseconds : DEFAULT_TICK,
        .classes = pds_allocate(allocator, PDSTAR_MAX_CLASSES, sizeof *motion->classes),
        .specs = pds_allocate_zeroed(allocator, PDSTAR_MAX_CLASSES, sizeof *motion->specs),
        .bodies = world->plant ? pds_allocate_zeroed(allocator, 1, sizeof *motion->bodies) : NULL};
    if (!motion->classes || !motion->specs || (world->plant && !motion->bodies))
        return false;
    for (uint32_t i = 0; i < PDSTAR_MAX_CLASSES; i++)
        pds_read_class(motion, &(pdstar_class_spec){.size = sizeof(pdstar_class_spec)}, &motion->classes[i],
                       NULL);
    return true;
}

void pds_motion_free(pds_motion *motion, const pdstar_allocator *allocator)
{
    if (motion->bodies)
        pds_bodies_free(motion->bodies, allocator);
    PDS_FREE_ALL(allocator, motion->bodies, motion->classes, motion->specs);
}

uint32_t pds_move_ticks(const pds_motion *motion, uint32_t robot_class, pdstar_state from, pdstar_state to)
{
    const pdstar_world *world = motion->world;
    if (from == to)
        return 1;
    uint64_t ticks = 1;
    if (world->plant)
        ticks =
            pds_piece_ticks(world->plant, pds_plant_edge(world, from, to), pds_pace_of(motion, robot_class));
    else if (world->has_slow_edges && pds_node(motion, from) != pds_node(motion, to))
        ticks = pds_world_edge_ticks(world, pds_node(motion, from), pds_node(motion, to));
    return (uint32_t)PDS_MIN(ticks * motion->classes[robot_class].ticks_per_move, MOST_TICKS);
}

uint32_t pds_move_cost(const pds_motion *motion, pdstar_state from, pdstar_state to)
{
    pdstar_node start = pds_node(motion, from), end = pds_node(motion, to);
    pds_link link;
    if (start == end || !pds_world_find_edge(motion->world, start, end, &link))
        return from != to;
    pds_rule rule = pds_world_rule(motion->world, link.edge);
    return rule.cost ? rule.cost : link.cost;
}

uint32_t pds_turn_ticks(const pds_motion *motion, uint32_t robot_class, uint32_t angle)
{
    const pds_class *turner = &motion->classes[robot_class];
    if (angle <= PDS_FREE_BEND || !turner->turn_rate)
        return 0;
    uint64_t ticks = pds_ticks_in(motion, (angle * 1000 - 1) / turner->turn_rate + 1);
    return (uint32_t)PDS_MIN(ticks * turner->ticks_per_move, MOST_TICKS);
}

uint32_t pds_bend_ticks(const pds_motion *motion, uint32_t robot_class, pdstar_node came_from,
                        pdstar_node node, pdstar_node to)
{
    const pds_class *turner = &motion->classes[robot_class];
    const pds_plant *plant = motion->world->plant;
    if (!plant || came_from == PDSTAR_NO_NODE)
        return 0;
    if (pds_is_cut(plant, node))
        return to == came_from && !turner->reverses ? PDS_NONE : 0;
    if (!turner->turn_rate)
        return 0;
    uint32_t bend = pds_bend(plant, came_from, node, to);
    return pds_turn_ticks(motion, robot_class, turner->reverses ? PDS_MIN(bend, PDS_HALF_TURN - bend) : bend);
}

pdstar_node pds_forced_move(const pds_motion *motion, uint32_t robot_class, pdstar_node came_from,
                            pdstar_node node)
{
    if (pds_bend_ticks(motion, robot_class, came_from, node, came_from) != PDS_NONE)
        return PDSTAR_NO_NODE;
    pds_link links[PDSTAR_MAX_DEGREE];
    for (uint32_t i = pds_world_exits(motion->world, &(pds_access){0}, node, links); i-- > 0;)
        if (links[i].node != came_from)
            return links[i].node;
    return PDSTAR_NO_NODE;
}

uint32_t pds_longest_bend_ticks(const pds_motion *motion, uint32_t robot_class)
{
    const pds_class *turner = &motion->classes[robot_class];
    return pds_turn_ticks(motion, robot_class, turner->reverses ? PDS_HALF_TURN / 2 : PDS_HALF_TURN);
}

bool pds_move_is_open(const pds_motion *motion, uint32_t robot_class, pdstar_node from, pdstar_node to)
{
    pds_access access = {.class_bit = motion->world->barred_classes & 1U << robot_class,
                         .extent = pds_extent_of(motion, motion->classes[robot_class].shape)};
    pds_link link;
    return from == to || pds_world_link(motion->world, &access, from, to, &link);
}

bool pds_is_move(const pds_motion *motion, uint32_t shape, pdstar_state from, pdstar_state to)
{
    pdstar_node start = pds_node(motion, from), end = pds_node(motion, to);
    return (start == end || pds_world_find_edge(motion->world, start, end, &(pds_link){0})) &&
           (!motion->covers_cells || pds_extent_is_on_grid(motion->world, pds_extent_of(motion, shape), end));
}

static uint32_t add_exclusions(const pdstar_world *world, uint32_t owner, uint32_t *extras, uint32_t count)
{
    const pds_lists *lists = &world->roadmap.exclusions;
    for (uint32_t i = lists->first[owner]; i < lists->first[owner + 1]; i++)
        extras[count++] = world->node_count + lists->items[i];
    return count;
}

uint32_t pds_move_extras(const pds_motion *motion, pdstar_node from, pdstar_node to, uint32_t *extras)
{
    const pdstar_world *world = motion->world;
    if (!motion->most_extras)
        return 0;
    pds_link link;
    bool drives = from != to && pds_world_find_edge(world, from, to, &link);
    uint32_t count = 0;
    if (!pds_world_is_grid(world)) {
        count = add_exclusions(world, world->edge_count + from, extras, count);
        if (drives) {
            count = add_exclusions(world, world->edge_count + to, extras, count);
            count = add_exclusions(world, link.edge, extras, count);
        }
    } else if (drives) {
        const pds_direction *direction = pds_direction_of(world, from, link.edge);
        for (; count < direction->swept_count; count++)
            extras[count] = from + (uint32_t)direction->swept[count];
    }
    return count;
}

pdstar_status pds_check_pose(const pds_motion *motion, pdstar_node node, uint32_t heading, const char *name,
                             uint32_t index, pdstar_error *error)
{
    if (node >= motion->world->node_count)
        return PDS_INVALID(error, "%s[%u] names node %u, but there are %u nodes", name, index, node,
                           motion->world->node_count);
    if (heading > (motion->world->plant ? PDSTAR_FULL_TURN : PDSTAR_HEADING_Y_MINUS))
        return PDS_INVALID(error, "%s[%u] has the unknown heading %u", name, index, heading);
    return PDSTAR_OK;
}
