#include "motion/motion.h"

#include "base/error.h"

void pds_motion_init(pds_motion *motion, const pdstar_world *world, const pdstar_options *options)
{
    *motion = (pds_motion){.world = world,
                           .heading_bits = options->flags & PDSTAR_TURNS ? 2 : 0,
                           .place_count = world->node_count + world->exclusion_count,
                           .most_extras = world->most_swept + 3 * world->most_exclusions,
                           .allows_following = !(options->flags & PDSTAR_NO_FOLLOW),
                           .commits_steps = options->commit_steps != 0,
                           .has_slow_moves = world->has_slow_edges};
    for (uint32_t i = 0; i < PDSTAR_MAX_CLASSES; i++)
        motion->class_ticks[i] = 1;
}

void pds_motion_define_class(pds_motion *motion, uint32_t robot_class, uint32_t ticks_per_move)
{
    motion->class_ticks[robot_class] = PDS_MAX(ticks_per_move, 1);
    motion->has_slow_moves = motion->world->has_slow_edges;
    for (uint32_t i = 0; i < PDSTAR_MAX_CLASSES; i++)
        motion->has_slow_moves |= motion->class_ticks[i] > 1;
}

uint32_t pds_move_ticks(const pds_motion *motion, uint32_t robot_class, pdstar_state from, pdstar_state to)
{
    if (from == to)
        return 1;
    pds_link link = {.ticks = 1};
    if (motion->world->has_slow_edges)
        pds_world_find_edge(motion->world, pds_node(motion, from), pds_node(motion, to), &link);
    return link.ticks * motion->class_ticks[robot_class];
}

bool pds_move_is_open(const pds_motion *motion, uint32_t robot_class, pdstar_node from, pdstar_node to)
{
    pds_access access = {.class_bit = motion->world->barred_classes & 1U << robot_class};
    pds_link link;
    return from == to || pds_world_link(motion->world, &access, from, to, &link);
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
    if (heading > PDSTAR_HEADING_Y_MINUS)
        return PDS_INVALID(error, "%s[%u] has the unknown heading %u", name, index, heading);
    return PDSTAR_OK;
}
