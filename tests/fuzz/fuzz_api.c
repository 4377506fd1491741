/* Sequences of API calls. The input loads the dice that choose a floor, options, and what the host does; the
 * scene's model judges every tick, and the planner's promises are held against it. */
#include "disturbances.h"
#include "ledger.h"
#include "promises.h"
#include "random_floors.h"
#include "snapshots.h"
#include "target.h"

enum {
    MOST_ROBOTS = 24,
    MOST_CALLS = 300
};

/* A small number, or one from the edge of a range. */
static uint32_t wild_number(void)
{
    static const uint32_t edges[] = {PDSTAR_MAX_CLASSES, PDSTAR_MAX_NODES, INT32_MAX,
                                     1U << 31,           UINT32_MAX - 1,   UINT32_MAX};
    return chance(85) ? roll(chance(50) ? 5 : 40) : edges[roll(COUNT(edges))];
}

static pdstar_robot wild_id(const scene *stage)
{
    uint32_t index = roll(MOST_ROBOTS);
    if (index < stage->robot_count && chance(90))
        return stage->robots[index].id;
    return (uint64_t)wild_number() << 32 | index;
}

static void give_wild_goals(scene *stage)
{
    pdstar_goal goals[3] = {0};
    uint32_t count = roll(COUNT(goals) + 1);
    for (pdstar_goal *goal = goals; goal < goals + count; goal++) {
        goal->robot = wild_id(stage);
        goal->node = wild_number();
        goal->heading = roll(6);
        goal->arrival = roll(6);
        goal->dwell_ticks = wild_number();
        goal->set = chance(80) ? 0 : wild_number();
    }
    (chance(50) ? pdstar_planner_set_goals : pdstar_planner_append_goals)(stage->planner, goals, count,
                                                                          sizeof *goals, NULL);
}

static void give_wild_reports(scene *stage)
{
    pdstar_report reports[4] = {0};
    uint32_t count = roll(COUNT(reports) + 1);
    for (pdstar_report *report = reports; report < reports + count; report++) {
        report->robot = wild_id(stage);
        report->kind = roll(4);
        report->node = wild_number();
        report->heading = roll(6);
        report->sequence = chance(80) ? 0 : wild_number();
    }
    pdstar_error error;
    REQUIRE(scene_report(stage, reports, count, &error) == PDSTAR_OK || error.message[0]);
}

/* The buffer is as short as it is said to be, so that a sanitizer sees a write past it. */
static void read_wildly(scene *stage)
{
    pdstar_planner *planner = stage->planner;
    pdstar_robot id = wild_id(stage);
    uint32_t capacity = roll(4), count;
    uint32_t stride = 4 + 4 * roll(20);
    void *items = zeroed(capacity, stride);
    pdstar_planner_get_route(planner, id, items, capacity, &count, NULL, NULL);
    pdstar_planner_get_forecast(planner, id, items, capacity, stride, &count, NULL);
    pdstar_planner_get_goals(planner, id, items, capacity, stride, &count, NULL);
    pdstar_planner_get_steps(planner, id, items, capacity, stride, &count, NULL);
    pdstar_planner_get_precedences(planner, id, items, capacity, stride, &count, NULL);
    pdstar_planner_explain(planner, id, items, capacity, stride, &count, NULL);
    pdstar_planner_get_robot(planner, id, items, stride, NULL);
    REQUIRE(pdstar_planner_get_robots(planner, items, capacity, stride, &count, NULL) == PDSTAR_OK);
    REQUIRE(pdstar_planner_get_moves(planner, items, capacity, stride, &count, NULL) == PDSTAR_OK);
    free(items);
}

static void dispatch_wildly(scene *stage)
{
    pdstar_robot robots[3];
    pdstar_node stops[3];
    pdstar_job jobs[3];
    pdstar_origin origins[3];
    pdstar_estimate ways[9];
    for (uint32_t i = 0; i < 3; i++) {
        robots[i] = wild_id(stage);
        stops[i] = wild_number();
        jobs[i] = (pdstar_job){.robot = wild_id(stage), .stops = stops + i, .stop_count = 3 - i};
        jobs[i].urgency = (int32_t)wild_number();
        jobs[i].age = wild_number();
        origins[i] = (pdstar_origin){.robot = i ? robots[i] : PDSTAR_NO_ROBOT, .node = stops[i]};
    }
    uint32_t count = roll(4), wild = wild_number();
    pdstar_planner_assign(stage->planner, robots, count, jobs, 3, sizeof *jobs, wild, NULL);
    pdstar_planner_estimate(stage->planner, origins, count, sizeof *origins, stops, 3, wild, ways, NULL);
}

static void step_short_of_memory(scene *stage, ledger *book)
{
    book->failing_request = book->requests + 1 + roll(8);
    pdstar_status status = scene_try_step(stage, NULL);
    REQUIRE(status == (book->requests >= book->failing_request ? PDSTAR_OUT_OF_MEMORY : PDSTAR_OK));
    book->failing_request = 0;
}

static void make_call(scene *stage, ledger *book)
{
    uint32_t choice = roll(23);
    if (choice < 6)
        scene_step(stage);
    else if (choice < 8)
        scene_finish_moves(stage);
    else if (choice < 10)
        report_at_random(stage);
    else if (choice < 13)
        disturb_fleet(stage, MOST_ROBOTS);
    else if (choice == 13)
        disturb_floor(stage->floor);
    else if (choice == 14)
        renew_goals(stage);
    else if (choice == 15)
        give_wild_goals(stage);
    else if (choice == 16)
        give_wild_reports(stage);
    else if (choice == 17)
        read_wildly(stage);
    else if (choice == 18)
        rehearse_promises(stage);
    else if (choice == 20)
        dispatch_wildly(stage);
    else if (choice == 21)
        disturb_sets(stage);
    else if (choice == 22)
        restart(&stage->floor->world, &stage->planner, &stage->options, chance(25));
    else
        step_short_of_memory(stage, book);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    seed_dice(0);
    load_dice(data, size);
    uint32_t seed = roll(256), kind = roll(FLOOR_KINDS);
    /* The floor comes from a seed, so that most of the input is left for the calls. */
    load_dice(NULL, 0);
    seed_dice(seed);
    floor_model *floor = random_floor(kind, 5);
    load_dice(size > 2 ? data + 2 : NULL, size > 2 ? size - 2 : 0);

    ledger book;
    pdstar_options options = random_options(floor);
    options.allocator = open_ledger(&book);
    options.search = chance(20) ? pdstar_search_astar() : NULL;
    options.search_budget = chance(20) ? roll(50) : 0;
    options.search_memory = chance(20) ? 100 * roll(200) : 0;
    options.jam_memory = chance(20) ? 100 * roll(200) : 0;
    options.parking_set = chance(20);
    scene *stage = scene_on(floor, options);
    add_random_robots(stage, roll(101));
    promises *given = zeroed(1, sizeof *given);
    for (int call = 0; call < MOST_CALLS && are_dice_loaded(); call++) {
        make_call(stage, &book);
        check_promises(given, stage);
    }
    free(given);
    scene_destroy(stage);
    REQUIRE(book.bytes == 0);
    return 0;
}
