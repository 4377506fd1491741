#include "mishaps.h"

#include <stdlib.h>
#include <string.h>

/* Draws for a victim that is not already a wall or broken. */
enum {
    MOST_DRAWS = 64
};

/* Begins or ends a mishap. Returns false if this victim cannot have one now. */
typedef bool mishap_switch(sim_mishaps *mishaps, sim_fleet *fleet, uint32_t victim, bool begins);

static bool switch_closure(sim_mishaps *mishaps, sim_fleet *fleet, uint32_t node, bool begins)
{
    (void)mishaps;
    /* A robot cannot stop halfway along an edge, so the node ahead of it stays open. */
    if (begins && (input_is_blocked(fleet->input, node) || validator_is_claimed(fleet->floor, node)))
        return false;
    /* The validator hears first, since it may ask the world what was there before. */
    validator_set_blocked(fleet->floor, node, begins);
    pdstar_error error;
    require_ok(pdstar_world_set_blocked(fleet->input->world, node, begins, &error), &error);
    if (fleet->restored_world)
        require_ok(pdstar_world_set_blocked(fleet->restored_world, node, begins, &error), &error);
    return true;
}

static bool switch_breakdown(sim_mishaps *mishaps, sim_fleet *fleet, uint32_t robot, bool begins)
{
    if (mishaps->is_broken[robot] == begins || !fleet->view->present[robot])
        return false;
    mishaps->is_broken[robot] = begins;
    validator_set_paused(fleet->floor, robot, begins);
    pdstar_error error;
    require_ok(pdstar_planner_set_paused(fleet->planner, fleet->ids[robot], begins, &error), &error);
    return true;
}

typedef struct mishap_kind {
    mishap_switch *change;
    uint32_t victims;
    double rate;
    uint64_t ticks;
} mishap_kind;

static void end_old(sim_mishaps *mishaps, sim_fleet *fleet, mishap_kind kind, mishap_list *list)
{
    size_t ended = 0;
    while (ended < list->count && list->items[ended].last_tick == fleet->tick)
        kind.change(mishaps, fleet, list->items[ended++].victim, false);
    list->count -= ended;
    if (ended)
        memmove(list->items, list->items + ended, list->count * sizeof *list->items);
}

static void begin_one(sim_mishaps *mishaps, sim_fleet *fleet, mishap_kind kind, mishap_list *list)
{
    for (int draw = 0; draw < MOST_DRAWS; draw++) {
        uint32_t victim = dice_below(&mishaps->rolls, kind.victims);
        if (kind.change(mishaps, fleet, victim, true)) {
            list->items = grow(list->items, &list->capacity, list->count + 1, sizeof *list->items);
            list->items[list->count++] = (mishap){fleet->tick + kind.ticks, victim};
            list->total++;
            return;
        }
    }
}

static void strike(sim_mishaps *mishaps, sim_fleet *fleet, mishap_kind kind, mishap_list *list)
{
    end_old(mishaps, fleet, kind, list);
    uint32_t count = (uint32_t)kind.rate;
    for (count += dice_chance(&mishaps->rolls, kind.rate - count); count; count--)
        begin_one(mishaps, fleet, kind, list);
}

void mishaps_strike(sim_mishaps *mishaps, sim_fleet *fleet)
{
    const sim_options *options = mishaps->options;
    mishap_kind closure = {switch_closure, fleet->input->shape.node_count, options->closures,
                           options->closure_ticks};
    mishap_kind breakdown = {switch_breakdown, fleet->count, options->breakdowns, options->breakdown_ticks};
    strike(mishaps, fleet, closure, &mishaps->closures);
    strike(mishaps, fleet, breakdown, &mishaps->breakdowns);
}

sim_mishaps mishaps_create(const sim_options *options, uint32_t robot_count)
{
    /* The delays roll from the seed itself. */
    return (sim_mishaps){
        .options = options, .rolls = {~options->seed}, .is_broken = allocate(robot_count, sizeof(bool))};
}

void mishaps_destroy(sim_mishaps *mishaps)
{
    free(mishaps->closures.items);
    free(mishaps->breakdowns.items);
    free(mishaps->is_broken);
}
