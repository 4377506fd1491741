#include "disturbances.h"

#include "judge.h"
#include "random_floors.h"

static bool gets_clear(const scene_robot *robot, const pdstar_report *reports, uint32_t count)
{
    for (uint32_t i = 0; i < count; i++)
        if (reports[i].robot == robot->id)
            return reports[i].kind == PDSTAR_REPORT_DONE;
    return false;
}

/* A "done" that ends where another robot still is, or NULL. */
static pdstar_report *impossible_report(const scene *stage, pdstar_report *reports, uint32_t count)
{
    for (pdstar_report *report = reports; report < reports + count; report++) {
        const scene_robot *robot = &stage->robots[(uint32_t)report->robot];
        for (const scene_robot *other = stage->robots; other < stage->robots + stage->robot_count; other++)
            if (report->kind == PDSTAR_REPORT_DONE && other != robot && other->on_floor &&
                other->node == robot->move.to && !gets_clear(other, reports, count))
                return report;
    }
    return NULL;
}

void report_at_random(scene *stage)
{
    report_with_losses(stage, 85, 10);
}

void report_with_losses(scene *stage, uint32_t reported_percent, uint32_t lost_percent)
{
    if (!(stage->options.flags & PDSTAR_REPORTS))
        return;
    pdstar_report *reports = zeroed(stage->robot_count, sizeof *reports), *impossible;
    uint32_t count = 0;
    for (uint32_t i = 0, first = roll(stage->robot_count); i < stage->robot_count; i++) {
        const scene_robot *robot = &stage->robots[(first + i) % stage->robot_count];
        if (robot->ticks_left && !robot->is_silent && chance(reported_percent))
            reports[count++] = (pdstar_report){.robot = robot->id,
                                               .kind = chance(100 - lost_percent) ? PDSTAR_REPORT_DONE
                                                                                  : PDSTAR_REPORT_NOT_DONE,
                                               .sequence = robot->move.sequence};
    }
    while ((impossible = impossible_report(stage, reports, count))) {
        EXPECT_EQUAL(scene_report(stage, reports, count, NULL), PDSTAR_CONFLICT);
        if (chance(50))
            impossible->kind = PDSTAR_REPORT_NOT_DONE;
        else
            *impossible = reports[--count];
    }
    EXPECT_OK(scene_report(stage, reports, count, NULL));
    free(reports);
}

/* Often to a node near by, or to one that another robot is about to need. */
static pdstar_node somewhere(const scene *stage, const scene_robot *robot)
{
    const scene_robot *other = chance(50) ? robot : &stage->robots[roll(stage->robot_count)];
    return chance(50) ? roll(stage->floor->node_count) : chance(50) ? other->move.to : other->node;
}

/* Carries off a few robots at once. The planner must accept any arrangement in which nobody meets. */
static void carry_off(scene *stage, uint32_t first)
{
    scene_robot *after = zeroed(stage->robot_count, sizeof *after);
    memcpy(after, stage->robots, stage->robot_count * sizeof *after);
    pdstar_report reports[3];
    uint32_t count = 0;
    for (uint32_t i = first; i < stage->robot_count && count < COUNT(reports) && (!count || chance(40));
         i++) {
        if (!after[i].on_floor)
            continue;
        after[i].node = somewhere(stage, &stage->robots[i]);
        after[i].ticks_left = 0;
        reports[count++] = (pdstar_report){
            .robot = after[i].id, .kind = PDSTAR_REPORT_FOUND, .node = after[i].node, .heading = roll(5)};
    }
    bool is_clear = !collision_among(stage->floor, after, stage->robot_count, true);
    free(after);
    pdstar_status status = scene_report(stage, reports, count, NULL);
    /* The planner keeps a whole exclusion for one robot, which is more than the model asks. */
    EXPECT(status == PDSTAR_OK ||
           (status == PDSTAR_CONFLICT && (!is_clear || stage->floor->exclusion_count)));
}

static void join(scene *stage)
{
    pdstar_robot_spec spec = {.node = random_node(stage->floor)};
    spec.heading = roll(5);
    spec.robot_class = roll(RANDOM_CLASSES);
    spec.start_tick = chance(20) ? stage->ticks + roll(8) : 0;
    uint32_t robot = stage->floor->nodes[spec.node].blocked ? ANY_ROBOT : scene_try_add(stage, spec);
    if (robot != ANY_ROBOT)
        scene_set_goal(stage, robot, random_goal(stage->floor));
}

static void change_goals(scene *stage, uint32_t robot)
{
    pdstar_goal goal = random_goal(stage->floor);
    goal.arrival = chance(15) ? PDSTAR_ARRIVE_HOLD : goal.arrival;
    goal.node = chance(10) ? PDSTAR_NO_NODE : somewhere(stage, &stage->robots[robot]);
    if (chance(50) && scene_info(stage, robot).goal_count < 4)
        scene_append_goal(stage, robot, goal);
    else
        scene_set_goal(stage, robot, goal);
}

static void disturb_robot(scene *stage, uint32_t robot)
{
    pdstar_robot id = stage->robots[robot].id;
    switch (roll(12)) {
    case 0:
        scene_remove(stage, robot);
        break;
    case 1:
        scene_pause(stage, robot, true);
        break;
    case 2:
    case 3:
        carry_off(stage, robot);
        break;
    case 4:
        scene_set_class(stage, robot, roll(RANDOM_CLASSES));
        break;
    case 5:
        scene_recall(stage, robot);
        break;
    case 6:
        EXPECT_OK(pdstar_planner_set_priority(stage->planner, id, (int32_t)roll(3) - 1, NULL));
        break;
    case 7:
        scene_define_class(stage, RANDOM_CLASSES - 1, chance(70) ? 1 : 2 + roll(2));
        break;
    default:
        change_goals(stage, robot);
    }
}

void disturb_fleet(scene *stage, uint32_t most_robots)
{
    uint32_t robot = roll(most_robots);
    if (robot >= stage->robot_count || !stage->robots[robot].id)
        join(stage);
    else if (!stage->robots[robot].on_floor)
        scene_remove(stage, robot);
    else if (stage->robots[robot].paused && chance(70))
        scene_pause(stage, robot, false);
    else if (scene_info(stage, robot).state == PDSTAR_ROBOT_DWELLING && chance(70))
        EXPECT_OK(pdstar_planner_release_robot(stage->planner, stage->robots[robot].id, NULL));
    else
        disturb_robot(stage, robot);
}

void disturb_floor(floor_model *floor)
{
    pdstar_change changes[3];
    uint32_t count = 1 + roll(COUNT(changes));
    for (uint32_t i = 0; i < count; i++)
        changes[i] = random_change(floor);
    floor_apply(floor, changes, count);
}

void disturb_sets(scene *stage)
{
    pdstar_node nodes[6];
    uint32_t set = 1 + roll(RANDOM_SETS), count;
    EXPECT_OK(pdstar_world_get_set(stage->floor->world, set, NULL, 0, &count, NULL));
    if (!count || !stage->robot_count || chance(10)) {
        count = roll(COUNT(nodes) + 1);
        for (uint32_t i = 0; i < count; i++)
            nodes[i] = random_node(stage->floor);
        EXPECT_OK(pdstar_world_define_set(stage->floor->world, set, nodes, count, NULL));
        return;
    }
    uint32_t robot = roll(stage->robot_count);
    pdstar_goal goal = random_goal(stage->floor);
    goal.set = set;
    if (stage->robots[robot].on_floor)
        (chance(50) && scene_info(stage, robot).goal_count < 5 ? scene_append_goal
                                                               : scene_set_goal)(stage, robot, goal);
}
