#include "scene.h"

#include "judge.h"

scene *scene_on(floor_model *floor, pdstar_options options)
{
    scene *stage = zeroed(1, sizeof *stage);
    options.size = sizeof options;
    *stage = (scene){.floor = floor, .owns_floor = true, .options = options};
    stage->robots = zeroed(0, sizeof *stage->robots);
    stage->moves = zeroed(0, sizeof *stage->moves);
    stage->events = zeroed(0, sizeof *stage->events);
    EXPECT_OK(pdstar_planner_create(floor->world, &options, &stage->planner, NULL));
    return stage;
}

static pdstar_node node_with(const char *rows, int letter)
{
    const char *found = strchr(rows, letter);
    size_t place = found ? (size_t)(found - rows) : 0;
    return found ? (pdstar_node)(place - place / (strcspn(rows, "\n") + 1)) : PDSTAR_NO_NODE;
}

scene *scene_of_text(const char *rows, pdstar_options options)
{
    scene *stage = scene_on(floor_of_text(rows, 4), options);
    for (int i = 0; i < 26 && strchr(rows, 'a' + i); i++)
        scene_add(stage, node_with(rows, 'a' + i), node_with(rows, 'A' + i));
    return stage;
}

void scene_destroy(scene *stage)
{
    pdstar_planner_destroy(stage->planner);
    if (stage->owns_floor)
        floor_destroy(stage->floor);
    free(stage->robots);
    free(stage->moves);
    free(stage->events);
    free(stage);
}

static void *resized(void *block, size_t count, size_t size)
{
    block = realloc(block, count * size);
    EXPECT(block);
    return block;
}

/* ---- Keeping the model beside the planner ---- */

static void take_events(scene *stage)
{
    pdstar_event event;
    for (uint32_t taken;;) {
        EXPECT_OK(pdstar_planner_take_events(stage->planner, &event, 1, sizeof event, &taken, NULL));
        if (!taken)
            return;
        if (stage->event_count == stage->event_capacity) {
            stage->event_capacity = 2 * stage->event_capacity + 16;
            stage->events = resized(stage->events, stage->event_capacity, sizeof event);
        }
        stage->events[stage->event_count++] = event;
        stage->plan_hash = hash_in(hash_in(hash_in(stage->plan_hash, event.robot), event.kind), event.node);
        EXPECT((uint32_t)event.robot < stage->robot_count && event.kind < EVENT_KINDS);
        scene_robot *robot = &stage->robots[(uint32_t)event.robot];
        EXPECT_EQUAL(event.robot, robot->id);
        robot->event_counts[event.kind]++;
        robot->was_recalled |= event.kind == PDSTAR_EVENT_STEPS_RECALLED;
        if (event.kind == PDSTAR_EVENT_STEPS_BLOCKED) {
            robot->told_blocked = event.node;
            robot->told_blocker = event.other;
        }
        if (event.kind == PDSTAR_EVENT_HOLD)
            robot->ticks_left = 0;
    }
}

static void check_collisions(const scene *stage)
{
    const char *fault = collision_among(stage->floor, stage->robots, stage->robot_count,
                                        !(stage->options.flags & PDSTAR_NO_FOLLOW));
    EXPECT_THAT(!fault, "tick %llu: %s", (unsigned long long)stage->ticks, fault);
}

static void check_positions(scene *stage)
{
    for (uint32_t i = 0; i < stage->robot_count; i++) {
        scene_robot *robot = &stage->robots[i];
        if (!robot->on_floor)
            continue;
        pdstar_robot_info info = scene_info(stage, i);
        EXPECT_EQUAL(info.node, robot->node);
        EXPECT_EQUAL(info.heading, robot->heading);
        EXPECT(!robot->ticks_left || info.next_node == robot->move.to);
        robot->on_floor = !robot->event_counts[PDSTAR_EVENT_LEFT];
        EXPECT_EQUAL(info.state != PDSTAR_ROBOT_LEFT, robot->on_floor);
    }
}

static void finish_move(scene_robot *robot)
{
    robot->node = robot->move.to;
    robot->heading = robot->move.heading;
    robot->ticks_left = 0;
}

/* ---- What the host does ---- */

uint32_t scene_try_add(scene *stage, pdstar_robot_spec spec)
{
    pdstar_robot id;
    pdstar_status status = pdstar_planner_add_robots(stage->planner, &spec, 1, sizeof spec, &id, NULL);
    if (status == PDSTAR_CONFLICT)
        return ANY_ROBOT;
    EXPECT_OK(status);
    uint32_t index = (uint32_t)id;
    if (index == stage->robot_count) {
        stage->robots = resized(stage->robots, ++stage->robot_count, sizeof *stage->robots);
        stage->moves = resized(stage->moves, stage->robot_count, sizeof *stage->moves);
    } else {
        EXPECT(index < stage->robot_count && !stage->robots[index].id);
    }
    uint32_t heading = spec.heading ? spec.heading : PDSTAR_HEADING_X_PLUS;
    stage->robots[index] = (scene_robot){.id = id,
                                         .on_floor = true,
                                         .start_tick = spec.start_tick,
                                         .robot_class = spec.robot_class,
                                         .node = spec.node,
                                         .heading = stage->options.flags & PDSTAR_TURNS ? heading : 0};
    take_events(stage);
    return index;
}

uint32_t scene_add(scene *stage, pdstar_node start, pdstar_node goal)
{
    uint32_t robot = scene_try_add(stage, (pdstar_robot_spec){.node = start});
    EXPECT(robot != ANY_ROBOT);
    scene_set_goal(stage, robot, (pdstar_goal){.node = goal});
    return robot;
}

void scene_remove(scene *stage, uint32_t robot)
{
    EXPECT_OK(pdstar_planner_remove_robots(stage->planner, &stage->robots[robot].id, 1, NULL));
    stage->robots[robot] = (scene_robot){0};
}

void scene_set_goal(scene *stage, uint32_t robot, pdstar_goal goal)
{
    goal.robot = stage->robots[robot].id;
    EXPECT_OK(pdstar_planner_set_goals(stage->planner, &goal, 1, sizeof goal, NULL));
}

void scene_append_goal(scene *stage, uint32_t robot, pdstar_goal goal)
{
    goal.robot = stage->robots[robot].id;
    EXPECT_OK(pdstar_planner_append_goals(stage->planner, &goal, 1, sizeof goal, NULL));
}

void scene_pause(scene *stage, uint32_t robot, bool paused)
{
    EXPECT_OK(pdstar_planner_set_paused(stage->planner, stage->robots[robot].id, paused, NULL));
    stage->robots[robot].paused = paused;
}

void scene_set_class(scene *stage, uint32_t robot, uint32_t robot_class)
{
    EXPECT_OK(pdstar_planner_set_class(stage->planner, stage->robots[robot].id, robot_class, NULL));
    stage->robots[robot].robot_class = robot_class;
}

void scene_define_class(scene *stage, uint32_t robot_class, uint32_t ticks_per_move)
{
    pdstar_class_spec spec = {.size = sizeof spec, .ticks_per_move = ticks_per_move};
    EXPECT_OK(pdstar_planner_define_class(stage->planner, robot_class, &spec, NULL));
}

void scene_recall(scene *stage, uint32_t robot)
{
    EXPECT_OK(pdstar_planner_recall_steps(stage->planner, stage->robots[robot].id, NULL));
    stage->robots[robot].was_recalled = true;
    take_events(stage);
    check_collisions(stage);
}

pdstar_status scene_report(scene *stage, const pdstar_report *reports, uint32_t count, pdstar_error *error)
{
    pdstar_status status = pdstar_planner_report(stage->planner, reports, count, sizeof *reports, error);
    for (uint32_t i = 0; status == PDSTAR_OK && i < count; i++) {
        scene_robot *robot = &stage->robots[(uint32_t)reports[i].robot];
        if (reports[i].kind == PDSTAR_REPORT_DONE) {
            EXPECT(robot->ticks_left);
            finish_move(robot);
        } else if (reports[i].kind == PDSTAR_REPORT_FOUND) {
            robot->was_recalled = true;
            robot->node = reports[i].node;
            robot->heading = robot->heading && reports[i].heading ? reports[i].heading : robot->heading;
        }
        robot->ticks_left = 0;
    }
    take_events(stage);
    check_collisions(stage);
    check_positions(stage);
    return status;
}

void scene_finish_moves(scene *stage)
{
    if (!(stage->options.flags & PDSTAR_REPORTS))
        return;
    pdstar_report *reports = zeroed(stage->robot_count, sizeof *reports);
    uint32_t count = 0;
    for (const scene_robot *robot = stage->robots; robot < stage->robots + stage->robot_count; robot++)
        if (robot->ticks_left && !robot->is_silent)
            reports[count++] = (pdstar_report){.robot = robot->id, .sequence = robot->move.sequence};
    EXPECT_OK(scene_report(stage, reports, count, NULL));
    free(reports);
}

/* ---- Ticks ---- */

/* Where the planner keeps the time, a closure stops a slow move short. */
static void stop_moves_into_closures(scene *stage)
{
    for (scene_robot *robot = stage->robots; robot < stage->robots + stage->robot_count; robot++) {
        const floor_edge *edge =
            robot->ticks_left ? floor_find_edge(stage->floor, robot->node, robot->move.to) : NULL;
        if (edge && !floor_can_drive(stage->floor, &(traveller){.robot_class = robot->robot_class}, edge))
            robot->ticks_left = 0;
    }
}

static void start_moves(scene *stage)
{
    EXPECT_OK(pdstar_planner_get_moves(stage->planner, stage->moves, stage->robot_count, sizeof *stage->moves,
                                       &stage->move_count, NULL));
    EXPECT(stage->move_count <= stage->robot_count);
    for (const pdstar_move *move = stage->moves; move < stage->moves + stage->move_count; move++) {
        EXPECT((uint32_t)move->robot < stage->robot_count && move->ticks);
        scene_robot *robot = &stage->robots[(uint32_t)move->robot];
        const char *fault = fault_in_move(stage, robot, move);
        EXPECT_THAT(!fault, "tick %llu: robot %u cannot go from %u to %u: %s",
                    (unsigned long long)stage->ticks, (uint32_t)move->robot, move->from, move->to, fault);
        robot->move = *move;
        robot->started_at = stage->ticks;
        robot->ticks_left = move->ticks;
        stage->plan_hash = hash_in(hash_in(hash_in(stage->plan_hash, move->robot), move->to), move->heading);
    }
}

pdstar_status scene_try_step(scene *stage, pdstar_error *error)
{
    bool keeps_time = !(stage->options.flags & PDSTAR_REPORTS);
    stage->event_count = 0;
    pdstar_status status = pdstar_planner_step(stage->planner, error);
    take_events(stage);
    if (status == PDSTAR_OK) {
        EXPECT_THAT(stage->expects_vetoes || !vetoes_of(stage->planner), "tick %llu was vetoed",
                    (unsigned long long)stage->ticks);
        if (keeps_time)
            stop_moves_into_closures(stage);
        start_moves(stage);
        check_collisions(stage);
        for (uint32_t i = 0; keeps_time && i < stage->robot_count; i++)
            if (stage->robots[i].ticks_left && !--stage->robots[i].ticks_left)
                finish_move(&stage->robots[i]);
        stage->plan_hash = hash_in(stage->plan_hash, ++stage->ticks);
    }
    check_positions(stage);
    return status;
}

void scene_step(scene *stage)
{
    pdstar_error error;
    pdstar_status status = scene_try_step(stage, &error);
    EXPECT_THAT(status == PDSTAR_OK, "tick %llu: %s", (unsigned long long)stage->ticks, error.message);
}

static bool is_at_rest(const scene *stage)
{
    for (uint32_t i = 0; i < stage->robot_count; i++) {
        uint32_t state = stage->robots[i].on_floor ? scene_info(stage, i).state : PDSTAR_ROBOT_IDLE;
        if (state != PDSTAR_ROBOT_IDLE && state != PDSTAR_ROBOT_ARRIVED)
            return false;
    }
    return true;
}

uint32_t scene_run(scene *stage, uint32_t most_ticks)
{
    for (uint32_t ticks = 0;; ticks++) {
        if (is_at_rest(stage))
            return ticks;
        if (ticks == most_ticks)
            return ticks + 1;
        scene_step(stage);
        scene_finish_moves(stage);
    }
}

/* ---- Reading ---- */

pdstar_robot_info scene_info(const scene *stage, uint32_t robot)
{
    pdstar_robot_info info;
    EXPECT_OK(pdstar_planner_get_robot(stage->planner, stage->robots[robot].id, &info, sizeof info, NULL));
    return info;
}

pdstar_counters scene_counters(const scene *stage)
{
    pdstar_counters counters = {.size = sizeof counters};
    EXPECT_OK(pdstar_planner_get_counters(stage->planner, &counters, NULL));
    return counters;
}

uint32_t scene_steps(const scene *stage, uint32_t robot, pdstar_move *steps)
{
    uint32_t count;
    EXPECT_OK(pdstar_planner_get_steps(stage->planner, stage->robots[robot].id, steps, steps ? MOST_STEPS : 0,
                                       sizeof *steps, &count, NULL));
    EXPECT(count <= stage->options.commit_steps + 1);
    return count;
}

pdstar_cost scene_route_cost(scene *stage, uint32_t robot)
{
    uint32_t count;
    pdstar_cost cost;
    EXPECT_OK(
        pdstar_planner_get_route(stage->planner, stage->robots[robot].id, NULL, 0, &count, &cost, NULL));
    return cost;
}

uint32_t scene_count_events(const scene *stage, uint32_t kind, uint32_t robot)
{
    uint32_t count = 0;
    for (uint32_t i = 0; i < stage->robot_count; i++)
        count += robot == ANY_ROBOT || robot == i ? stage->robots[i].event_counts[kind] : 0;
    return count;
}

const pdstar_event *scene_find_event(const scene *stage, uint32_t kind, uint32_t robot)
{
    for (uint32_t i = stage->event_count; i-- > 0;)
        if (stage->events[i].kind == kind &&
            (robot == ANY_ROBOT || (uint32_t)stage->events[i].robot == robot))
            return &stage->events[i];
    return NULL;
}
