#include "yard.h"

enum {
    MOST_STEPS = PDSTAR_MAX_COMMIT_STEPS + 1
};

yard *yard_on(floor_model *floor, pdstar_options options)
{
    yard *site = zeroed(1, sizeof *site);
    options.size = sizeof options;
    options.flags |= PDSTAR_BODIES;
    *site = (yard){.floor = floor, .flags = options.flags};
    for (uint32_t i = 0; i < YARD_CLASSES; i++)
        site->bodies[i] = (cell_body){1, 1, {.robot_class = i}};
    EXPECT_OK(pdstar_planner_create(floor->world, &options, &site->planner, NULL));
    return site;
}

void yard_destroy(yard *site)
{
    pdstar_planner_destroy(site->planner);
    floor_destroy(site->floor);
    free(site);
}

/* ---- Commands ---- */

pdstar_status yard_define(yard *site, uint32_t robot_class, pdstar_class_spec spec)
{
    spec.size = sizeof spec;
    pdstar_status status = pdstar_planner_define_class(site->planner, robot_class, &spec, &site->error);
    if (status == PDSTAR_OK)
        site->bodies[robot_class] = (cell_body){spec.length, spec.width, {.robot_class = robot_class}};
    return status;
}

pdstar_status yard_add(yard *site, uint32_t robot_class, pdstar_node node)
{
    EXPECT(site->robot_count < YARD_ROBOTS);
    pdstar_robot_spec spec = {.node = node, .robot_class = robot_class};
    pdstar_robot id;
    pdstar_status status = pdstar_planner_add_robots(site->planner, &spec, 1, sizeof spec, &id, &site->error);
    if (status == PDSTAR_OK)
        site->robots[site->robot_count++] =
            (yard_robot){.id = id, .robot_class = robot_class, .node = node, .to = node};
    return status;
}

pdstar_status yard_set_class(yard *site, uint32_t robot, uint32_t robot_class)
{
    pdstar_status status =
        pdstar_planner_set_class(site->planner, site->robots[robot].id, robot_class, &site->error);
    if (status == PDSTAR_OK)
        site->robots[robot].robot_class = robot_class;
    return status;
}

pdstar_status yard_report(yard *site, uint32_t robot, uint32_t kind, pdstar_node node)
{
    yard_robot *model = &site->robots[robot];
    pdstar_report report = {.robot = model->id, .kind = kind, .node = node};
    pdstar_status status = pdstar_planner_report(site->planner, &report, 1, sizeof report, &site->error);
    if (status == PDSTAR_OK) {
        model->node = model->to = node;
        model->is_moving = false;
    }
    return status;
}

void yard_remove(yard *site, uint32_t robot)
{
    EXPECT_OK(pdstar_planner_remove_robots(site->planner, &site->robots[robot].id, 1, NULL));
    site->robots[robot] = (yard_robot){0};
}

void yard_pause(yard *site, uint32_t robot, bool paused)
{
    EXPECT_OK(pdstar_planner_set_paused(site->planner, site->robots[robot].id, paused, NULL));
    site->robots[robot].is_paused = paused;
}

void yard_send(yard *site, uint32_t robot, pdstar_goal goal)
{
    goal.robot = site->robots[robot].id;
    EXPECT_OK(pdstar_planner_set_goals(site->planner, &goal, 1, sizeof goal, NULL));
}

/* ---- Ticks ---- */

static yard_robot *robot_with(yard *site, pdstar_robot id)
{
    uint32_t robot = 0;
    while (site->robots[robot].id != id)
        EXPECT(++robot < site->robot_count);
    return &site->robots[robot];
}

static void start_moves(yard *site)
{
    pdstar_move moves[YARD_ROBOTS];
    uint32_t count;
    EXPECT_OK(pdstar_planner_get_moves(site->planner, moves, COUNT(moves), sizeof *moves, &count, NULL));
    for (const pdstar_move *move = moves; move < moves + count; move++) {
        yard_robot *model = robot_with(site, move->robot);
        const floor_edge *edge = floor_find_edge(site->floor, move->from, move->to);
        EXPECT(!model->is_moving && !model->is_paused && move->from == model->node);
        EXPECT(move->from == move->to ||
               (edge && body_can_drive(site->floor, &site->bodies[model->robot_class], edge)));
        model->to = move->to;
        model->is_moving = true;
    }
}

static void hold(const yard *site, uint32_t *holders, uint32_t robot, pdstar_node from, pdstar_node to)
{
    pdstar_node cells[MOST_SWEPT];
    const cell_body *body = &site->bodies[site->robots[robot].robot_class];
    for (uint32_t i = body_sweep(site->floor, body, from, to, cells); i-- > 0;) {
        uint32_t *holder = &holders[cells[i]];
        EXPECT_THAT(!*holder || *holder == robot + 1, "robots %u and %u hold cell %u", *holder - 1, robot,
                    cells[i]);
        *holder = robot + 1;
    }
}

static void check_overlaps(const yard *site)
{
    uint32_t *holders = zeroed(site->floor->node_count, sizeof *holders);
    for (uint32_t robot = 0; robot < site->robot_count; robot++) {
        const yard_robot *model = &site->robots[robot];
        if (!model->id)
            continue;
        hold(site, holders, robot, model->node, model->to);
        pdstar_move steps[MOST_STEPS];
        uint32_t count;
        EXPECT_OK(pdstar_planner_get_steps(site->planner, model->id, steps, COUNT(steps), sizeof *steps,
                                           &count, NULL));
        for (uint32_t i = 0; i < count; i++)
            hold(site, holders, robot, steps[i].from, steps[i].to);
    }
    free(holders);
}

static void end_move(yard *site, uint32_t robot, uint32_t punctuality)
{
    yard_robot *model = &site->robots[robot];
    if (!(site->flags & PDSTAR_REPORTS)) {
        model->node = model->to;
        model->is_moving = false;
    } else if (model->is_moving && chance(punctuality)) {
        EXPECT_OK(yard_report(site, robot, PDSTAR_REPORT_DONE, model->to));
    }
    model->is_blocked = false;
    EXPECT(!model->id || yard_info(site, robot).node == model->node);
}

static void take_events(yard *site)
{
    pdstar_event event;
    uint32_t count;
    while (pdstar_planner_take_events(site->planner, &event, 1, sizeof event, &count, NULL) == PDSTAR_OK &&
           count) {
        if (event.kind == PDSTAR_EVENT_ARRIVED)
            robot_with(site, event.robot)->arrivals++;
        else if (event.kind == PDSTAR_EVENT_STEPS_BLOCKED)
            robot_with(site, event.robot)->is_blocked = true;
    }
}

void yard_step(yard *site, uint32_t punctuality)
{
    EXPECT_THAT(pdstar_planner_step(site->planner, &site->error) == PDSTAR_OK, "%s", site->error.message);
    pdstar_counters counters = {.size = sizeof counters};
    EXPECT_OK(pdstar_planner_get_counters(site->planner, &counters, NULL));
    EXPECT_EQUAL(counters.vetoes, 0);
    start_moves(site);
    check_overlaps(site);
    for (uint32_t robot = 0; robot < site->robot_count; robot++)
        end_move(site, robot, punctuality);
    take_events(site);
}

/* ---- Queries ---- */

pdstar_robot_info yard_info(const yard *site, uint32_t robot)
{
    pdstar_robot_info info;
    EXPECT_OK(pdstar_planner_get_robot(site->planner, site->robots[robot].id, &info, sizeof info, NULL));
    return info;
}

pdstar_cost yard_route_cost(yard *site, uint32_t robot)
{
    pdstar_cost cost;
    uint32_t count;
    EXPECT_OK(pdstar_planner_get_route(site->planner, site->robots[robot].id, NULL, 0, &count, &cost, NULL));
    return cost;
}
