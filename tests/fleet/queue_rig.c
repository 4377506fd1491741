#include "queue_rig.h"

const manner manners[MANNER_COUNT] = {
    {"plain", 0, 0, 4},
    {"turns", PDSTAR_TURNS, 0, 4},
    {"no following", PDSTAR_NO_FOLLOW, 0, 4},
    {"delays", PDSTAR_REPORTS, 0, 4},
    {"3 committed steps", 0, 3, 4},
    {"8-connected", 0, 0, 8},
};

static const char arrows[] = ">v<^";

const site *site_named(const char *name)
{
    uint32_t i = 0;
    while (i < SITE_COUNT && strcmp(sites[i].name, name) != 0)
        i++;
    EXPECT(i < SITE_COUNT);
    return &sites[i];
}

bool suits(const site *place, const manner *how)
{
    return !strpbrk(place->rows, arrows) || (how->connectivity == 4 && !(how->flags & PDSTAR_TURNS));
}

static pdstar_node node_at(const char *rows, const char *letter)
{
    size_t offset = (size_t)(letter - rows);
    return (pdstar_node)(offset - offset / (strcspn(rows, "\n") + 1));
}

pdstar_node node_marked(const char *rows, char letter)
{
    EXPECT(strchr(rows, letter));
    return node_at(rows, strchr(rows, letter));
}

/* A lane is left only the way that it points, and never entered against it. */
static floor_model *roadmap_of(const char *rows)
{
    long size = (long)strlen(rows), row = (long)strcspn(rows, "\n") + 1;
    const long offsets[] = {1, row, -1, -row};
    pdstar_edge *edges = zeroed(4 * (size_t)size, sizeof *edges);
    uint32_t count = 0;
    for (long i = 0; i < 4 * size; i++) {
        long from = i / 4, way = i % 4, to = from + offsets[way];
        if (to >= 0 && to < size && !strchr("@\n", rows[from]) && !strchr("@\n", rows[to]) &&
            (rows[from] == arrows[way] || !strchr(arrows, rows[from])) && rows[to] != arrows[way ^ 2])
            edges[count++] = (pdstar_edge){node_at(rows, rows + from), node_at(rows, rows + to), 1, 1};
    }
    floor_model *floor = floor_of_roadmap(
        (pdstar_roadmap){.node_count = node_at(rows, rows + size), .edge_count = count, .edges = edges});
    free(edges);
    return floor;
}

/* A random cell whose letter is one of `letters`. */
static pdstar_node pick(const char *rows, const char *letters, uint64_t *dice)
{
    for (size_t size = strlen(rows);;) {
        *dice = hash_in(*dice, 1);
        const char *letter = rows + (*dice >> 24) % size;
        if (strchr(letters, *letter))
            return node_at(rows, letter);
    }
}

/* Robots start at different points of the round. */
static const char *letter_of_goal(const shift *work, uint32_t robot, uint32_t index)
{
    static const char *const letters[] = {"S", "d", "e"};
    uint32_t kinds = 1U + !!strchr(work->place->rows, 'd') + !!strchr(work->place->rows, 'e');
    return letters[(robot + index) % kinds];
}

/* Each robot has dice of its own, so that it gets the same goals however the others fare. */
static void add_goal(shift *work, uint32_t robot)
{
    worker *who = &work->workers[robot];
    const char *letter = letter_of_goal(work, robot, who->goal_count++);
    pdstar_goal goal = {.node = pick(work->place->rows, letter, &who->dice)};
    goal.dwell_ticks = *letter == 'S' ? work->place->dwell_ticks : 0;
    goal.arrival = goal.dwell_ticks ? PDSTAR_ARRIVE_DWELL : PDSTAR_ARRIVE_STAY;
    scene_append_goal(work->stage, robot, goal);
}

enum {
    GOALS_AHEAD = 3
};

shift start_shift(const site *place, const manner *how, pdstar_options options)
{
    options.flags |= how->flags;
    options.commit_steps = how->commit_steps;
    floor_model *floor = strpbrk(place->rows, arrows) ? roadmap_of(place->rows)
                                                      : floor_of_text(place->rows, how->connectivity);
    shift work = {place, scene_on(floor, options), zeroed(place->robot_count, sizeof(worker)), 0, 0};
    seed_dice(options.seed);
    for (uint32_t robot = 0; robot < place->robot_count; robot++) {
        uint64_t *dice = &work.workers[robot].dice;
        *dice = hash_in(hash_in(1, options.seed), robot);
        while (scene_try_add(work.stage, (pdstar_robot_spec){.node = pick(place->rows, ".deS>v<^", dice)}) ==
               ANY_ROBOT)
            continue;
        for (uint32_t i = 0; i < GOALS_AHEAD; i++)
            add_goal(&work, robot);
    }
    return work;
}

/* Reports the moves in progress, but for some that are late and those that follow them. */
static void report_most_moves(scene *stage)
{
    bool *is_late = zeroed(stage->robot_count, sizeof *is_late);
    pdstar_report *reports = zeroed(stage->robot_count, sizeof *reports);
    uint32_t count = 0;
    for (uint32_t i = 0; i < stage->robot_count; i++)
        is_late[i] = stage->robots[i].ticks_left && chance(10);
    for (bool has_spread = true; has_spread;) {
        has_spread = false;
        for (uint32_t i = 0; i < stage->robot_count; i++) {
            const pdstar_move *move = &stage->robots[i].move;
            uint32_t leader = (uint32_t)move->after;
            if (stage->robots[i].ticks_left && !is_late[i] && move->after && is_late[leader] &&
                stage->robots[leader].move.sequence == move->after_sequence)
                is_late[i] = has_spread = true;
        }
    }
    for (uint32_t i = 0; i < stage->robot_count; i++)
        if (stage->robots[i].ticks_left && !is_late[i])
            reports[count++] = (pdstar_report){.robot = stage->robots[i].id};
    EXPECT_OK(scene_report(stage, reports, count, NULL));
    free(reports);
    free(is_late);
}

void tend_shift(shift *work)
{
    scene *stage = work->stage;
    if (stage->options.flags & PDSTAR_REPORTS)
        report_most_moves(stage);
    for (uint32_t robot = 0; robot < work->place->robot_count; robot++) {
        worker *who = &work->workers[robot];
        if (stage->ticks - who->set_out > work->longest_trip)
            work->longest_trip = stage->ticks - who->set_out;
        while (who->goal_count - GOALS_AHEAD < stage->robots[robot].event_counts[PDSTAR_EVENT_ARRIVED]) {
            bool was_station = *letter_of_goal(work, robot, who->goal_count - GOALS_AHEAD) == 'S';
            who->visits += was_station;
            work->visits += was_station;
            who->set_out = stage->ticks;
            add_goal(work, robot);
        }
    }
}

void run_shift(shift *work, uint32_t ticks)
{
    while (ticks--) {
        scene_step(work->stage);
        tend_shift(work);
    }
}

void end_shift(shift *work)
{
    scene_destroy(work->stage);
    free(work->workers);
}

void run_ticks(scene *stage, uint32_t ticks)
{
    while (ticks--) {
        scene_step(stage);
        scene_finish_moves(stage);
    }
}
