#include "resolve/crowd/legs.h"

#include "base/memory.h"

#include <string.h>

static bool reserve_excerpts(pds_lookahead *lookahead)
{
    uint32_t slots = lookahead->table.slot_count;
    if (slots == lookahead->excerpt_count && lookahead->excerpts)
        return true;
    /* The rows may move, and the excerpts point at them. */
    lookahead->knows_legs = false;
    bool pays = slots >= PDS_LARGE_FLEET && pds_world_is_grid(lookahead->tick->world) &&
                !lookahead->table.heading_bits;
    if (!PDS_RESERVE(lookahead->tick->allocator, lookahead->excerpts, slots) ||
        (pays &&
         !PDS_RESERVE(lookahead->tick->allocator, lookahead->excerpt_rows, (uint64_t)slots * PDS_TILE_SIDE)))
        return false;
    lookahead->excerpt_count = slots;
    return true;
}

static bool reserve(pds_lookahead *lookahead)
{
    const pdstar_allocator *allocator = lookahead->tick->allocator;
    uint32_t slots = lookahead->table.slot_count, most_degree = lookahead->tick->world->most_degree;
    uint32_t members = lookahead->table.depth > 1 ? PDS_MIN(slots, PDS_MAX_CHAIN) : 0;
    uint64_t path_states = (uint64_t)slots << lookahead->table.time_bits;
    lookahead->option_stride = PDS_MAX(most_degree, 1);
    return reserve_excerpts(lookahead) && PDS_RESERVE(allocator, lookahead->kept_paths, path_states) &&
           PDS_RESERVE(allocator, lookahead->legs, path_states) &&
           PDS_RESERVE(allocator, lookahead->keys, slots) &&
           PDS_RESERVE(allocator, lookahead->choices, slots) &&
           PDS_RESERVE(allocator, lookahead->roles, slots) &&
           PDS_RESERVE(allocator, lookahead->options, (uint64_t)slots * lookahead->option_stride) &&
           PDS_RESERVE(allocator, lookahead->option_counts, slots) &&
           PDS_RESERVE(allocator, lookahead->scores, slots) &&
           PDS_RESERVE(allocator, lookahead->stack, slots) &&
           PDS_RESERVE(allocator, lookahead->chain, members) &&
           PDS_RESERVE(allocator, lookahead->seen, PDS_SEEN_BRANCHES) &&
           pds_pushing_reserve(&lookahead->pushing, allocator, slots, most_degree);
}

static void take_inputs(pds_lookahead *lookahead, const pds_tick *tick, const pds_lineup *lineup,
                        const pds_jams *jams)
{
    lookahead->tick = tick;
    lookahead->lineup = lineup;
    lookahead->jams = jams;
    lookahead->movers = lineup->movers.all;
    lookahead->order = &lineup->order;
    lookahead->routes = tick->routes;
    lookahead->tuning = tick->tuning->crowd;
    lookahead->is_parking = lineup->progress.is_parking;
    lookahead->most_regret = PDS_MOST_REGRET_STEPS * tick->step_cost;
    lookahead->loss_scale = ((uint64_t)PDS_STEP_LOSS << 32) / tick->step_cost;
}

static void begin(pds_lookahead *lookahead)
{
    uint32_t depth = lookahead->table.depth;
    memset(lookahead->seen, 0, PDS_SEEN_BRANCHES * sizeof *lookahead->seen);
    lookahead->random = lookahead->tick->seed;
    lookahead->work = lookahead->attempt = 0;
    for (uint32_t time = 1; time <= depth; time++)
        lookahead->time_weights[time] = lookahead->tuning.last_time_weight + depth - time;
    lookahead->knows_legs &= pds_fits_kept_paths(lookahead);
    for (uint32_t slot = 0; slot < lookahead->table.slot_count; slot++) {
        const pds_mover *mover = &lookahead->movers[slot];
        lookahead->roles[slot] =
            pds_steering_of(lookahead->jams, slot) == PDSTAR_NO_STATE ? mover->role : PDS_FIXED;
        if (mover->role == PDS_ABSENT)
            pds_table_path(&lookahead->table, slot)[0] = PDSTAR_NO_STATE; /* it has no path to keep */
        else
            pds_table_stand(&lookahead->table, slot, mover->state);
    }
}

static pds_choice first_step_of(const pds_lookahead *lookahead, uint32_t slot)
{
    const pds_leg *first = &pds_legs_of(lookahead, slot)[1];
    if (lookahead->roles[slot] == PDS_FREE)
        return (pds_choice){.next = first->state,
                            .next_cost =
                                first->loss < PDS_FORBIDDEN - 1 && !first->is_done ? first->cost : 0};
    return (pds_choice){.next = pds_first_fixed_state(lookahead, slot),
                        .is_steered = pds_steering_of(lookahead->jams, slot) != PDSTAR_NO_STATE};
}

bool pds_lookahead_plan(pds_lookahead *lookahead, const pds_tick *tick, const pds_lineup *lineup,
                        const pds_jams *jams)
{
    take_inputs(lookahead, tick, lineup, jams);
    pds_table_shape shape = {lineup->movers.count, lookahead->tuning.depth, jams->fenced_count,
                             !tick->tuning->plans_gaps};
    if (!pds_table_reset(&lookahead->table, tick->allocator, tick->motion, shape) || !reserve(lookahead))
        return false;
    begin(lookahead);
    pds_carry_paths_over(lookahead);
    pds_price_paths(lookahead);
    pds_choose_last_steps(lookahead);
    if (shape.depth > 1)
        pds_improve_paths(lookahead);
    for (uint32_t slot = 0; slot < shape.slot_count; slot++)
        lookahead->choices[slot] = first_step_of(lookahead, slot);
    return true;
}

void pds_lookahead_commit(pds_lookahead *lookahead)
{
    pdstar_state *spare = lookahead->kept_paths;
    lookahead->kept_paths = lookahead->table.paths;
    lookahead->table.paths = spare;
    lookahead->knows_legs = true;
    lookahead->kept_count = lookahead->table.slot_count;
    lookahead->kept_depth = lookahead->table.depth;
    lookahead->kept_following = lookahead->table.allows_following;
}

void pds_lookahead_free(pds_lookahead *lookahead, const pdstar_allocator *allocator)
{
    pds_table_free(&lookahead->table, allocator);
    pds_pushing_free(&lookahead->pushing, allocator);
    PDS_FREE_ALL(allocator, lookahead->kept_paths, lookahead->legs, lookahead->keys, lookahead->excerpts,
                 lookahead->excerpt_rows, lookahead->choices, lookahead->roles, lookahead->options,
                 lookahead->scores, lookahead->option_counts, lookahead->stack, lookahead->chain,
                 lookahead->seen);
}
