#include "promises.h"

#include "judge.h"

static bool is_same_step(const pdstar_move *one, const pdstar_move *other)
{
    return one->sequence == other->sequence && one->from == other->from && one->to == other->to &&
           one->heading == other->heading && one->ticks == other->ticks;
}

static void check_kept(const promise *old, const promise *now, const scene_robot *robot, bool has_ticked)
{
    const pdstar_move *first = old->steps;
    bool was_started = robot->move.sequence == first->sequence;
    bool is_there = robot->node == first->to && robot->heading == first->heading;
    uint32_t finished = is_there && (was_started || has_ticked);
    EXPECT(!was_started || is_same_step(first, &robot->move));
    EXPECT(now->count + finished >= old->count);
    for (uint32_t i = finished; i < old->count; i++)
        EXPECT(is_same_step(&old->steps[i], &now->steps[i - finished]));
}

static bool is_closed(const scene *stage, uint32_t robot, const pdstar_move *step)
{
    const floor_edge *edge = floor_find_edge(stage->floor, step->from, step->to);
    return edge && !floor_can_drive(stage->floor,
                                    &(traveller){.robot_class = stage->robots[robot].robot_class}, edge);
}

pdstar_node first_closed_step(const scene *stage, uint32_t robot)
{
    pdstar_move steps[MOST_STEPS];
    for (uint32_t i = 0, count = scene_steps(stage, robot, steps); i < count; i++)
        if (is_closed(stage, robot, &steps[i]))
            return steps[i].to;
    return PDSTAR_NO_NODE;
}

/* The host must have been told of a closed step, or of one before it that waits for a halted robot. */
static bool knows_of_closure(const scene *stage, uint32_t robot, const promise *now)
{
    const scene_robot *model = &stage->robots[robot];
    pdstar_node closed = first_closed_step(stage, robot);
    for (uint32_t i = 0; model->told_blocker && i < now->count && !is_closed(stage, robot, &now->steps[i]);
         i++)
        if (now->steps[i].to == model->told_blocked)
            return true;
    return closed == PDSTAR_NO_NODE || closed == model->told_blocked;
}

void check_promises(promises *given, scene *stage)
{
    EXPECT(stage->robot_count <= MOST_PROMISED_ROBOTS);
    bool has_ticked = given->ticks != stage->ticks;
    given->ticks = stage->ticks;
    for (uint32_t i = 0; stage->options.commit_steps && i < stage->robot_count; i++) {
        scene_robot *robot = &stage->robots[i];
        promise *old = &given->robots[i], now;
        now.count = robot->on_floor ? scene_steps(stage, i, now.steps) : 0;
        EXPECT(!has_ticked || !robot->on_floor || now.count >= stage->options.commit_steps);
        for (uint32_t k = 0; k < now.count; k++) {
            EXPECT_EQUAL(now.steps[k].from, k ? now.steps[k - 1].to : robot->node);
            EXPECT(!k || now.steps[k].sequence > now.steps[k - 1].sequence);
        }
        if (robot->on_floor && old->count && old->steps[0].robot == robot->id && !robot->was_recalled)
            check_kept(old, &now, robot, has_ticked);
        if (has_ticked && robot->on_floor && !robot->paused &&
            scene_info(stage, i).state != PDSTAR_ROBOT_DWELLING) {
            EXPECT(knows_of_closure(stage, i, &now));
        }
        robot->was_recalled = false;
        old->count = now.count;
        memcpy(old->steps, now.steps, now.count * sizeof *now.steps);
    }
}

typedef struct script {
    promise promised;
    uint32_t finished;
    pdstar_precedence *waits;
    uint32_t wait_count;
} script;

static void read_script(const scene *stage, uint32_t robot, script *part)
{
    pdstar_robot id = stage->robots[robot].id;
    part->promised.count = scene_steps(stage, robot, part->promised.steps);
    EXPECT_OK(pdstar_planner_get_precedences(stage->planner, id, NULL, 0, 0, &part->wait_count, NULL));
    part->waits = zeroed(part->wait_count, sizeof *part->waits);
    EXPECT_OK(pdstar_planner_get_precedences(stage->planner, id, part->waits, part->wait_count,
                                             sizeof *part->waits, &part->wait_count, NULL));
}

static bool is_finished(const script *parts, pdstar_robot robot, uint64_t sequence)
{
    const script *part = &parts[(uint32_t)robot];
    uint32_t index = 0;
    while (index < part->promised.count && part->promised.steps[index].sequence != sequence)
        index++;
    EXPECT_THAT(index < part->promised.count && part->promised.steps[index].robot == robot,
                "a step waits for one that does not exist");
    return index < part->finished;
}

static bool can_go_on(const script *parts, uint32_t robot)
{
    const script *part = &parts[robot];
    if (part->finished == part->promised.count)
        return false;
    const pdstar_move *step = &part->promised.steps[part->finished];
    bool is_after_listed = !step->after;
    for (const pdstar_precedence *wait = part->waits; wait < part->waits + part->wait_count; wait++) {
        if (wait->sequence != step->sequence)
            continue;
        if (!is_finished(parts, wait->after, wait->after_sequence))
            return false;
        is_after_listed |= wait->after == step->after && wait->after_sequence == step->after_sequence;
    }
    EXPECT(is_after_listed);
    return true;
}

/* Starts a robot's next step, or finishes the one that it is making. */
static void go_on(const scene *stage, scene_robot *robots, script *parts, uint32_t index)
{
    scene_robot *robot = &robots[index];
    robot->move = parts[index].promised.steps[parts[index].finished];
    robot->ticks_left = !robot->ticks_left && robot->move.from != robot->move.to;
    if (robot->ticks_left) {
        const char *fault = collision_among(stage->floor, robots, stage->robot_count, false);
        EXPECT_THAT(!fault, "committed steps of tick %llu: %s", (unsigned long long)stage->ticks, fault);
    } else {
        robot->node = robot->move.to;
        parts[index].finished++;
    }
}

void rehearse_promises(const scene *stage)
{
    uint32_t count = stage->options.commit_steps ? stage->robot_count : 0;
    script *parts = zeroed(count, sizeof *parts);
    scene_robot *robots = zeroed(count, sizeof *robots);
    for (uint32_t i = 0; i < count; i++) {
        robots[i] = stage->robots[i];
        robots[i].ticks_left = 0;
        if (robots[i].on_floor)
            read_script(stage, i, &parts[i]);
    }
    /* One robot often gets far ahead, which is what shows a missing precedence. */
    for (uint32_t robot = 0, blocked = 0; blocked < count;) {
        bool goes_on = can_go_on(parts, robot);
        if (goes_on)
            go_on(stage, robots, parts, robot);
        blocked = goes_on ? 0 : blocked + 1;
        robot = !goes_on ? (robot + 1) % count : chance(70) ? robot : roll(count);
    }
    for (uint32_t i = 0; i < count; i++) {
        EXPECT_THAT(parts[i].finished == parts[i].promised.count, "committed steps wait for each other");
        free(parts[i].waits);
    }
    free(parts);
    free(robots);
}
