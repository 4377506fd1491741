#include "motion/table.h"

#include "base/memory.h"

bool pds_table_reset(pds_table *table, const pdstar_allocator *allocator, const pds_motion *motion,
                     pds_table_shape shape)
{
    if (shape.depth != table->depth)
        pds_map_free(&table->owners, allocator);
    table->motion = motion;
    table->slot_count = shape.slot_count;
    table->depth = shape.depth;
    table->time_bits = pds_time_bits(shape.depth);
    table->heading_bits = motion->heading_bits;
    table->sweep_base = motion->world->most_swept ? motion->world->node_count : 0;
    table->allows_rings = pds_allows_rings(motion);
    table->allows_following = shape.allows_following;
    table->is_plain = table->allows_rings && !motion->most_extras;

    uint64_t each_time = (uint64_t)shape.slot_count * (motion->most_extras + 1) + shape.wall_count;
    uint32_t key_count = (motion->place_count + table->sweep_base) << table->time_bits;
    if (!pds_map_reserve(&table->owners, allocator, key_count, each_time << table->time_bits) ||
        !PDS_RESERVE(allocator, table->paths, (uint64_t)shape.slot_count << table->time_bits))
        return false;
    pds_map_clear(&table->owners);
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
    for (uint32_t i = pds_move_extras(table->motion, from, to, extras); i-- > 0;)
        pds_table_own(table, table->sweep_base + extras[i], time, owner);
}

/* The robot on `to`, if it and those it follows would close a ring with this move. A swap is a ring of two.
 */
static uint32_t ring_closer(const pds_table *table, pdstar_node from, pdstar_node to, uint32_t time)
{
    uint32_t first = pds_table_owner(table, to, time - 1), last = pds_table_owner(table, from, time);
    uint32_t robot = last == PDS_NONE ? PDS_NONE : first;
    for (uint32_t length = 0; pds_is_robot(robot) && length < table->slot_count; length++) {
        if (robot == last)
            return first;
        pdstar_node next = pds_table_node(table, pds_table_path(table, robot)[time]);
        if (table->allows_rings || next == to || pds_table_owner(table, next, time) != robot)
            break;
        uint32_t ahead = pds_table_owner(table, next, time - 1);
        robot = ahead == robot ? PDS_NONE : ahead;
    }
    return PDS_NONE;
}

static uint32_t note(uint32_t *blockers, uint32_t count, uint32_t owner, uint32_t slot)
{
    blockers[count] = owner;
    return count + (owner != PDS_NONE && owner != slot);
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
    if (!table->motion->most_extras)
        return count;
    if (table->sweep_base) {
        count = note(blockers, count, pds_table_owner(table, table->sweep_base + from, time), slot);
        count = note(blockers, count, pds_table_owner(table, table->sweep_base + to, time), slot);
    }
    uint32_t extras[PDS_MAX_EXTRAS];
    for (uint32_t i = pds_move_extras(table->motion, from, to, extras); i-- > 0;) {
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
    uint32_t blockers[PDS_MAX_BLOCKERS], blocker = PDS_NONE;
    for (uint32_t i = pds_table_blockers(table, slot, from, to, time, blockers); i-- > 0;)
        blocker = pds_either(blocker, blockers[i]);
    return blocker;
}
