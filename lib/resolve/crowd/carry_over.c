/* Carrying paths over from one tick to the next. What has happened since may have made some impossible; those
 * are cut short, and so are the paths that then run into them. Standing still is always possible. */
#include "resolve/crowd/legs.h"

static void stop_at(pds_table *table, uint32_t slot, uint32_t time)
{
    pdstar_state *path = pds_table_path(table, slot);
    for (; time <= table->depth; time++)
        path[time] = path[time - 1];
}

/* The rest of the path follows a tick later. */
static void delay_at(pds_table *table, uint32_t slot, uint32_t time)
{
    pdstar_state *path = pds_table_path(table, slot);
    for (uint32_t later = table->depth; later >= time; later--)
        path[later] = path[later - 1];
}

/* Returns whether the path is just what the other robots planned around. */
static bool shift_path(pds_lookahead *lookahead, uint32_t slot, bool checks_moves)
{
    pds_table *table = &lookahead->table;
    const pds_mover *mover = &lookahead->movers[slot];
    const pdstar_state *kept = lookahead->kept_paths + ((size_t)slot << table->time_bits);
    pdstar_state *path = pds_table_path(table, slot);
    /* A robot that did not make its move tries it again. */
    uint32_t done = kept[1] == mover->state;
    if (slot >= lookahead->kept_count || !pds_fits_kept_paths(lookahead) || kept[0] == PDSTAR_NO_STATE ||
        kept[done] != mover->state) {
        path[1] = pds_first_fixed_state(lookahead, slot);
        stop_at(table, slot, 2);
        return false;
    }
    bool is_same = true;
    for (uint32_t time = 1; time <= table->depth; time++) {
        pdstar_state planned = kept[PDS_MIN(time + done, table->depth)];
        if (lookahead->roles[slot] == PDS_FIXED)
            path[time] = pds_first_fixed_state(lookahead, slot);
        else if (is_same && (!checks_moves || planned == path[time - 1] ||
                             pds_graph_has_move(mover->graph, path[time - 1], planned)))
            path[time] = planned;
        else
            path[time] = path[time - 1];
        is_same &= path[time] == planned;
    }
    return is_same && done;
}

static bool drives(const pds_lookahead *lookahead, uint32_t slot, uint32_t time)
{
    const pdstar_state *path = pds_table_path(&lookahead->table, slot);
    return lookahead->roles[slot] == PDS_FREE &&
           pds_table_node(&lookahead->table, path[time]) != pds_table_node(&lookahead->table, path[time - 1]);
}

/* Stops a robot that has not reserved this step, and all that drove into the place where it now stays. */
static void stop_in_turn(pds_lookahead *lookahead, uint32_t slot, uint32_t time)
{
    pds_table *table = &lookahead->table;
    uint32_t count = 0;
    delay_at(table, slot, time);
    lookahead->stack[count++] = slot;
    while (count) {
        slot = lookahead->stack[--count];
        pdstar_node node = pds_table_node(&lookahead->table, pds_table_path(table, slot)[time]);
        uint32_t blockers[PDS_MAX_BLOCKERS];
        for (uint32_t i = pds_table_blockers(table, slot, node, node, time, blockers); i-- > 0;) {
            if (blockers[i] == PDS_WALL || !drives(lookahead, blockers[i], time))
                continue;
            pds_table_own_step(table, blockers[i], time, PDS_NONE);
            delay_at(table, blockers[i], time);
            lookahead->stack[count++] = blockers[i];
        }
        pds_table_own_step(table, slot, time, slot);
    }
}

static void reserve_with_care(pds_lookahead *lookahead, uint32_t time)
{
    pds_table *table = &lookahead->table;
    for (uint32_t slot = 0; slot < lookahead->table.slot_count; slot++)
        if (lookahead->roles[slot] == PDS_FREE && !drives(lookahead, slot, time))
            pds_table_own_step(table, slot, time, slot);
    for (uint32_t slot = 0; slot < lookahead->table.slot_count; slot++) {
        if (!drives(lookahead, slot, time))
            continue;
        const pdstar_state *path = pds_table_path(table, slot);
        pdstar_node from = pds_table_node(table, path[time - 1]), to = pds_table_node(table, path[time]);
        if (pds_table_blocker(table, slot, from, to, time) != PDS_NONE)
            stop_in_turn(lookahead, slot, time);
        else
            pds_table_own_step(table, slot, time, slot);
    }
}

/* Without pushing, robots choose their last steps one by one, and any may find none. So each starts with a
 * wait, even where a delay has moved a drive into that step: nobody can then have taken the node that it
 * stays on. */
static void end_with_waits(pds_lookahead *lookahead)
{
    pds_table *table = &lookahead->table;
    for (uint32_t slot = 0; slot < table->slot_count; slot++) {
        if (lookahead->roles[slot] != PDS_FREE)
            continue;
        stop_at(table, slot, table->depth);
        pds_table_own_step(table, slot, table->depth, slot);
    }
}

void pds_carry_paths_over(pds_lookahead *lookahead)
{
    pds_table *table = &lookahead->table;
    bool has_changed = pds_have_costs_changed(lookahead);
    bool is_intact = !has_changed && !lookahead->jams->fenced_count;
    for (uint32_t slot = 0; slot < lookahead->table.slot_count; slot++)
        if (lookahead->roles[slot] != PDS_ABSENT)
            is_intact &= shift_path(lookahead, slot, has_changed);
    /* The last step is given out from scratch. */
    uint32_t last = table->depth - 1;
    for (uint32_t slot = 0; slot < lookahead->table.slot_count; slot++) {
        uint32_t role = lookahead->roles[slot];
        uint32_t end = role == PDS_FIXED ? table->depth : role == PDS_FREE && is_intact ? last : 0;
        for (uint32_t time = 1; time <= end; time++)
            pds_table_own_step(table, slot, time, slot);
    }
    pds_jams_fence(lookahead->jams, table);
    for (uint32_t time = 1; !is_intact && time <= last; time++)
        reserve_with_care(lookahead, time);
    if (!pds_can_push(lookahead))
        end_with_waits(lookahead);
}
