#include "judge.h"

uint64_t vetoes_of(const pdstar_planner *planner)
{
    pdstar_counters counters = {.size = sizeof counters};
    EXPECT_OK(pdstar_planner_get_counters(planner, &counters, NULL));
    return counters.vetoes;
}

const char *fault_in_move(const scene *stage, const scene_robot *robot, const pdstar_move *move)
{
    if (robot->id != move->robot || !robot->on_floor)
        return "it is not on the floor";
    if (robot->ticks_left)
        return "it is still on its way";
    if (robot->paused || robot->start_tick > stage->ticks)
        return "it is paused";
    if (move->from != robot->node)
        return "it stands somewhere else";
    bool turns = stage->options.flags & PDSTAR_TURNS;
    if (move->from == move->to)
        return turns && (move->heading + robot->heading) % 2 ? NULL : "that is no quarter turn";
    const floor_edge *edge = floor_find_edge(stage->floor, move->from, move->to);
    if (!edge || !floor_can_drive(stage->floor, &(traveller){.robot_class = robot->robot_class}, edge))
        return "no open edge leads there";
    if (move->heading != robot->heading || (turns && edge->heading != robot->heading))
        return "it does not face that way";
    return NULL;
}

/* Robots are named by index plus one. */
typedef struct node_use {
    uint32_t standing, leaving, entering, sweeping;
} node_use;

static const floor_edge *edge_under(const floor_model *floor, const scene_robot *robot)
{
    return robot->on_floor && robot->ticks_left ? floor_find_edge(floor, robot->node, robot->move.to) : NULL;
}

static bool take(uint32_t *use, uint32_t robot)
{
    bool was_free = !*use;
    *use = robot + 1;
    return was_free;
}

static bool mark_uses(const floor_model *floor, const scene_robot *robots, uint32_t index, node_use *uses)
{
    const floor_edge *edge = edge_under(floor, &robots[index]);
    if (!edge)
        return !robots[index].on_floor || take(&uses[robots[index].node].standing, index);
    for (uint32_t i = 0; i < edge->swept_count; i++)
        if (!take(&uses[edge->swept[i]].sweeping, index))
            return false;
    return take(&uses[edge->from].leaving, index) && take(&uses[edge->to].entering, index);
}

static const char *fault_on_node(const node_use *use, const scene_robot *robots, bool may_follow)
{
    if (!!use->standing + !!use->sweeping + (use->leaving || use->entering) > 1)
        return "a robot drives into another, or across its way";
    if (!use->leaving || !use->entering)
        return NULL;
    const scene_robot *leader = &robots[use->leaving - 1], *follower = &robots[use->entering - 1];
    if (leader->move.to == follower->node)
        return "two robots swap";
    if (!may_follow)
        return "a robot enters a node that another has not cleared";
    if (follower->move.after != leader->id || follower->move.after_sequence != leader->move.sequence)
        return "a follower does not name its leader's move";
    return NULL;
}

static bool uses_side(const floor_model *floor, const scene_robot *robot, uint32_t kind, uint32_t side)
{
    const floor_edge *edge = edge_under(floor, robot);
    if (kind == PDSTAR_EXCLUDE_EDGES)
        return edge == &floor->edges[side];
    return robot->on_floor && (robot->node == side || (edge && edge->to == side));
}

static bool is_broken(const floor_model *floor, const pdstar_exclusion *exclusion, const scene_robot *robots,
                      uint32_t count)
{
    for (uint32_t one = 0; one < count; one++) {
        if (!uses_side(floor, &robots[one], exclusion->kind, exclusion->first))
            continue;
        for (uint32_t other = 0; other < count; other++)
            if (other != one && uses_side(floor, &robots[other], exclusion->kind, exclusion->second))
                return true;
    }
    return false;
}

const char *collision_among(const floor_model *floor, const scene_robot *robots, uint32_t count,
                            bool may_follow)
{
    node_use *uses = zeroed(floor->node_count, sizeof *uses);
    const char *fault = NULL;
    for (uint32_t i = 0; !fault && i < count; i++)
        if (!mark_uses(floor, robots, i, uses))
            fault = "two robots use one node in the same way";
    for (pdstar_node node = 0; !fault && node < floor->node_count; node++)
        fault = fault_on_node(&uses[node], robots, may_follow);
    for (uint32_t i = 0; !fault && i < floor->exclusion_count; i++)
        if (is_broken(floor, &floor->exclusions[i], robots, count))
            fault = "two robots use both sides of an exclusion";
    free(uses);
    return fault;
}
