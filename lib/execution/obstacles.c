#include "execution/obstacles.h"

#include "base/memory.h"
#include "motion/cells.h"

#include <string.h>

static bool add_move(pds_obstacles *obstacles, const pds_execution *execution, pds_sweep move)
{
    const pds_motion *motion = execution->motion;
    const pdstar_world *world = motion->world;
    uint32_t places[PDS_MAX_PLACES];
    uint32_t count = motion->covers_cells ? pds_swept_cells(motion, move, places)
                                          : pds_move_places(motion, move.from, move.to, places);
    if (!PDS_RESERVE(execution->allocator, obstacles->items, obstacles->count + 2ULL * count))
        return false;
    for (uint32_t i = 0; i < count; i++) {
        if (places[i] < world->node_count) {
            obstacles->items[obstacles->count++] = places[i];
            continue;
        }
        const pdstar_exclusion *pair = &world->roadmap.excluded[places[i] - world->node_count];
        uint32_t base = pair->kind == PDSTAR_EXCLUDE_EDGES ? world->node_count : 0;
        obstacles->items[obstacles->count++] = base + pair->first;
        obstacles->items[obstacles->count++] = base + pair->second;
    }
    return true;
}

/* It still makes the steps before the one at which it is halted, unless it is paused. */
static bool add_robot(pds_obstacles *obstacles, const pds_execution *execution, uint32_t slot)
{
    const pds_robot *robot = &execution->roster->robots[slot];
    uint64_t halted_at = pds_is_paused(execution->roster, robot) ? 0 : execution->lists[slot].halted_at;
    uint32_t first = 0, count = pds_step_count(execution, slot);
    while (first < count && pds_steps_of(execution, slot)[first].sequence < halted_at)
        first++;
    obstacles->may_pass |= !robot->paused;
    pdstar_node from = pds_node_before(execution, slot, first);
    uint32_t shape = execution->motion->classes[robot->robot_class].shape;
    bool has_memory = add_move(obstacles, execution, (pds_sweep){shape, from, from});
    for (uint32_t i = first; has_memory && i < count; i++) {
        pdstar_node to = pds_node_before(execution, slot, i + 1);
        has_memory = from == to || add_move(obstacles, execution, (pds_sweep){shape, from, to});
        from = to;
    }
    return has_memory;
}

bool pds_list_obstacles(pds_obstacles *obstacles, const pds_execution *execution)
{
    const pds_roster *roster = execution->roster;
    obstacles->count = 0;
    obstacles->may_pass = false;
    if (!execution->has_steps && !pds_may_have_paused(roster))
        return true;
    for (uint32_t slot = 0; slot < roster->slot_count; slot++)
        if (pds_is_on_floor(&roster->robots[slot]) && pds_is_halted(execution, slot) &&
            !add_robot(obstacles, execution, slot))
            return false;
    return true;
}

bool pds_are_same_obstacles(const pds_obstacles *one, const pds_obstacles *other)
{
    return one->count == other->count &&
           (!one->count || !memcmp(one->items, other->items, one->count * sizeof *one->items));
}
