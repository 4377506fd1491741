/* Carrying paths over from one tick to the next. What has happened since may have made some impossible; those
 * are cut short, and so are the paths that then run into them. Standing still is always possible. */
#include "fleet/fleet.h"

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

static bool is_move(const pds_mover *mover, pdstar_state from, pdstar_state to)
{
    pdstar_arc arcs[PDSTAR_MAX_DEGREE];
    for (uint32_t i = pds_graph_moves(mover->graph, from, arcs); i-- > 0;)
        if (arcs[i].state == to)
            return true;
    return false;
}

/* Returns whether the path is just what the other robots planned around. */
static bool shift_path(pdstar_planner *planner, uint32_t slot, bool checks_moves)
{
    pds_table *table = &planner->table;
    const pds_mover *mover = &planner->movers[slot];
    const pdstar_state *kept = planner->lookahead.kept_paths + ((size_t)slot << table->time_bits);
    pdstar_state *path = pds_table_path(table, slot);
    /* A robot that did not make its move tries it again. */
    uint32_t done = kept[1] == mover->state;
    if (slot >= planner->lookahead.kept_count || kept[done] != mover->state) {
        path[1] = mover->next;
        stop_at(table, slot, 2);
        return false;
    }
    bool is_same = true;
    for (uint32_t time = 1; time <= table->depth; time++) {
        pdstar_state planned = kept[PDS_MIN(time + done, table->depth)];
        if (mover->role == PDS_FIXED)
            path[time] = mover->next;
        else if (is_same &&
                 (!checks_moves || planned == path[time - 1] || is_move(mover, path[time - 1], planned)))
            path[time] = planned;
        else
            path[time] = path[time - 1];
        is_same &= path[time] == planned;
    }
    return is_same && done;
}

static bool drives(const pdstar_planner *planner, uint32_t slot, uint32_t time)
{
    const pdstar_state *path = pds_table_path(&planner->table, slot);
    return planner->movers[slot].role == PDS_FREE &&
           pds_node(planner, path[time]) != pds_node(planner, path[time - 1]);
}

/* Stops a robot that has not reserved this step, and all that drove into the place where it now stays. */
static void stop_in_turn(pdstar_planner *planner, uint32_t slot, uint32_t time)
{
    pds_table *table = &planner->table;
    uint32_t count = 0;
    delay_at(table, slot, time);
    planner->stack[count++] = slot;
    while (count) {
        slot = planner->stack[--count];
        pdstar_node node = pds_node(planner, pds_table_path(table, slot)[time]);
        uint32_t blockers[PDS_MAX_BLOCKERS];
        for (uint32_t i = pds_table_blockers(table, slot, node, node, time, blockers); i-- > 0;) {
            if (blockers[i] == PDS_WALL || !drives(planner, blockers[i] - 1, time))
                continue;
            pds_table_own_step(table, blockers[i] - 1, time, 0);
            delay_at(table, blockers[i] - 1, time);
            planner->stack[count++] = blockers[i] - 1;
        }
        pds_table_own_step(table, slot, time, slot + 1);
    }
}

static void reserve_with_care(pdstar_planner *planner, uint32_t time)
{
    pds_table *table = &planner->table;
    for (uint32_t slot = 0; slot < planner->slot_count; slot++)
        if (planner->movers[slot].role == PDS_FREE && !drives(planner, slot, time))
            pds_table_own_step(table, slot, time, slot + 1);
    for (uint32_t slot = 0; slot < planner->slot_count; slot++) {
        if (!drives(planner, slot, time))
            continue;
        const pdstar_state *path = pds_table_path(table, slot);
        if (pds_table_blocker(table, slot, pds_node(planner, path[time - 1]), pds_node(planner, path[time]),
                              time))
            stop_in_turn(planner, slot, time);
        else
            pds_table_own_step(table, slot, time, slot + 1);
    }
}

void pds_carry_paths_over(pdstar_planner *planner)
{
    pds_table *table = &planner->table;
    bool has_changed = planner->seen_place != planner->terrain.changes.end || planner->has_new_classes;
    bool is_intact = !has_changed && !planner->jams.fenced_count;
    for (uint32_t slot = 0; slot < planner->slot_count; slot++)
        if (planner->movers[slot].role != PDS_ABSENT)
            is_intact &= shift_path(planner, slot, has_changed);
    /* Pushing gives out the last step from scratch. */
    uint32_t last = table->depth - pds_can_push(planner);
    for (uint32_t slot = 0; slot < planner->slot_count; slot++) {
        uint32_t role = planner->movers[slot].role;
        uint32_t end = role == PDS_FIXED ? table->depth : role == PDS_FREE && is_intact ? last : 0;
        for (uint32_t time = 1; time <= end; time++)
            pds_table_own_step(table, slot, time, slot + 1);
    }
    pds_fence_jams(planner);
    for (uint32_t time = 1; !is_intact && time <= last; time++)
        reserve_with_care(planner, time);
}
