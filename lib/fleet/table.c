#include "fleet/fleet.h"

bool pds_table_reset(pdstar_planner *planner, uint32_t depth)
{
    pds_table *table = &planner->table;
    const pdstar_world *world = planner->world;
    table->world = world;
    if (depth != table->depth)
        pds_map_free(&table->owners, &planner->allocator);
    table->depth = depth;
    for (table->time_bits = 1; depth >> table->time_bits;)
        table->time_bits++;
    table->heading_bits = planner->heading_bits;
    table->sweep_base = pds_world_is_grid(world) && world->most_extras ? world->node_count : 0;
    table->allows_rings = pds_allows_rings(planner);
    /* The paper's rules know no waiting, so there a follower is held back when its move is due. */
    table->allows_following =
        !pds_has_flag(planner, PDSTAR_NO_FOLLOW) || planner->options.rules == PDSTAR_RULES_PAPER;
    table->is_plain = table->allows_rings && !world->most_extras;

    uint64_t each_time =
        (uint64_t)planner->slot_count * (world->most_extras + 1) + planner->jams.fenced_count;
    uint32_t key_count = (pds_world_place_count(world) + table->sweep_base) << table->time_bits;
    if (!pds_map_reserve(&table->owners, &planner->allocator, key_count, each_time << table->time_bits) ||
        !PDS_RESERVE(&planner->allocator, table->paths, (uint64_t)planner->slot_count << table->time_bits))
        return false;
    pds_map_clear(&table->owners);
    for (uint32_t slot = 0; slot < planner->slot_count; slot++) {
        const pds_mover *mover = &planner->movers[slot];
        if (mover->role != PDS_ABSENT) {
            pds_table_path(table, slot)[0] = mover->state;
            pds_table_own(table, pds_node(planner, mover->state), 0, slot + 1);
        }
    }
    return true;
}

void pds_table_free(pds_table *table, const pdstar_allocator *allocator)
{
    pds_map_free(&table->owners, allocator);
    pds_free(allocator, table->paths);
}

void pds_table_own_extras(pds_table *table, pdstar_node from, pdstar_node to, uint32_t time, uint32_t owner)
{
    uint32_t extras[PDS_MAX_EXTRAS];
    for (uint32_t i = pds_world_extras(table->world, from, to, extras); i-- > 0;)
        pds_table_own(table, table->sweep_base + extras[i], time, owner);
}

/* The robot on `to`, if it and those it follows would close a ring with this move. A swap is a ring of two.
 */
static uint32_t ring_closer(const pds_table *table, pdstar_node from, pdstar_node to, uint32_t time)
{
    uint32_t first = pds_table_owner(table, to, time - 1), last = pds_table_owner(table, from, time);
    for (uint32_t robot = first; last && robot && robot != PDS_WALL;) {
        if (robot == last)
            return first;
        pdstar_node next = pds_table_path(table, robot - 1)[time] >> table->heading_bits;
        if (table->allows_rings || next == to || pds_table_owner(table, next, time) != robot)
            break;
        robot = pds_table_owner(table, next, time - 1);
    }
    return 0;
}

static uint32_t note(uint32_t *blockers, uint32_t count, uint32_t owner, uint32_t slot)
{
    blockers[count] = owner;
    return count + (owner && owner != slot + 1);
}

uint32_t pds_table_blockers(const pds_table *table, uint32_t slot, pdstar_node from, pdstar_node to,
                            uint32_t time, uint32_t *blockers)
{
    uint32_t count = note(blockers, 0, pds_table_owner(table, to, time), slot);
    if (from != to && table->allows_following) {
        count = note(blockers, count, ring_closer(table, from, to, time), slot);
    } else if (from != to) {
        count = note(blockers, count, pds_table_owner(table, to, time - 1), slot);
        count = note(blockers, count, pds_table_owner(table, from, time), slot);
    }
    if (!table->world->most_extras)
        return count;
    if (table->sweep_base) {
        count = note(blockers, count, pds_table_owner(table, table->sweep_base + from, time), slot);
        count = note(blockers, count, pds_table_owner(table, table->sweep_base + to, time), slot);
    }
    uint32_t extras[PDS_MAX_EXTRAS];
    for (uint32_t i = pds_world_extras(table->world, from, to, extras); i-- > 0;) {
        count = note(blockers, count, pds_table_owner(table, table->sweep_base + extras[i], time), slot);
        if (table->sweep_base) {
            count = note(blockers, count, pds_table_owner(table, extras[i], time - 1), slot);
            count = note(blockers, count, pds_table_owner(table, extras[i], time), slot);
        }
    }
    return count;
}

uint32_t pds_table_any_blocker(const pds_table *table, uint32_t slot, pdstar_node from, pdstar_node to,
                               uint32_t time)
{
    uint32_t blockers[PDS_MAX_BLOCKERS], blocker = 0;
    for (uint32_t i = pds_table_blockers(table, slot, from, to, time, blockers); i-- > 0;)
        blocker = pds_either(blocker, blockers[i]);
    return blocker;
}
