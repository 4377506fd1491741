/* Nothing recurses as deep as the fleet is long. */
#define _POSIX_C_SOURCE 200809L

#include "judge.h"

#include <limits.h>
#include <pthread.h>

enum {
    ROBOTS = 100000,
    ROOM = 8,
    STACK_BYTES = 64 << 10
};

typedef struct line {
    pdstar_planner *planner;
    pdstar_robot *ids;
    pdstar_status status;
} line;

static void *step(void *argument)
{
    line *row = argument;
    row->status = pdstar_planner_step(row->planner, NULL);
    return NULL;
}

static void *stall_the_head(void *argument)
{
    line *row = argument;
    pdstar_report report = {.robot = row->ids[ROBOTS - 1], .kind = PDSTAR_REPORT_NOT_DONE};
    row->status = pdstar_planner_report(row->planner, &report, 1, sizeof report, NULL);
    return NULL;
}

/* Some platforms allow no stack that small. */
static void on_small_stack(void *(*call)(void *), line *row)
{
    pthread_attr_t attributes;
    pthread_t thread;
    EXPECT_EQUAL(pthread_attr_init(&attributes), 0);
    EXPECT_EQUAL(pthread_attr_setstacksize(&attributes,
                                           STACK_BYTES < PTHREAD_STACK_MIN ? PTHREAD_STACK_MIN : STACK_BYTES),
                 0);
    EXPECT_EQUAL(pthread_create(&thread, &attributes, call, row), 0);
    EXPECT_EQUAL(pthread_join(thread, NULL), 0);
    pthread_attr_destroy(&attributes);
    EXPECT_OK(row->status);
}

/* The first robot wants to go on, and all the others stand idle in its way. */
static line line_up(pdstar_options options)
{
    pdstar_world *world;
    pdstar_grid grid = {.size = sizeof grid, .width = ROBOTS + ROOM, .height = 1};
    line row = {.ids = zeroed(ROBOTS, sizeof *row.ids)};
    options.size = sizeof options;
    EXPECT_OK(pdstar_world_create_grid(&grid, &world, NULL));
    EXPECT_OK(pdstar_planner_create(world, &options, &row.planner, NULL));
    pdstar_world_destroy(world);
    pdstar_robot_spec *specs = zeroed(ROBOTS, sizeof *specs);
    for (pdstar_node node = 0; node < ROBOTS; node++)
        specs[node].node = node;
    EXPECT_OK(pdstar_planner_add_robots(row.planner, specs, ROBOTS, sizeof *specs, row.ids, NULL));
    free(specs);
    pdstar_goal goal = {.robot = row.ids[0], .node = ROOM};
    EXPECT_OK(pdstar_planner_set_goals(row.planner, &goal, 1, sizeof goal, NULL));
    return row;
}

static void push_until_all_move(line *row)
{
    for (uint32_t tick = 0, count = 0; count != ROBOTS; tick++) {
        EXPECT_THAT(tick < 16, "the line does not move");
        on_small_stack(step, row);
        EXPECT_OK(pdstar_planner_get_moves(row->planner, NULL, 0, 0, &count, NULL));
    }
}

static void clear_away(line *row)
{
    EXPECT_EQUAL(vetoes_of(row->planner), 0);
    pdstar_planner_destroy(row->planner);
    free(row->ids);
}

static void push_line(uint32_t effort)
{
    line row = line_up((pdstar_options){.effort = effort});
    push_until_all_move(&row);
    pdstar_robot_info first;
    EXPECT_OK(pdstar_planner_get_robot(row.planner, row.ids[0], &first, sizeof first, NULL));
    EXPECT_EQUAL(first.node, 1);
    clear_away(&row);
}

TEST(one_robot_pushes_the_line_at_low_effort)
{
    push_line(PDSTAR_EFFORT_LOW);
}

TEST(one_robot_pushes_the_line_at_normal_effort)
{
    push_line(PDSTAR_EFFORT_NORMAL);
}

TEST(the_whole_line_holds_when_its_head_does)
{
    for (uint32_t committed = 0; committed < 2; committed++) {
        line row = line_up((pdstar_options){
            .effort = PDSTAR_EFFORT_LOW, .flags = PDSTAR_REPORTS, .commit_steps = committed});
        push_until_all_move(&row);
        on_small_stack(stall_the_head, &row);
        uint32_t holds = 0;
        for (uint32_t count = 1; count;) {
            pdstar_event event;
            EXPECT_OK(pdstar_planner_take_events(row.planner, &event, 1, sizeof event, &count, NULL));
            holds += count && event.kind == PDSTAR_EVENT_HOLD;
        }
        EXPECT_EQUAL(holds, ROBOTS - 1);
        clear_away(&row);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(one_robot_pushes_the_line_at_low_effort),
        cmocka_unit_test(one_robot_pushes_the_line_at_normal_effort),
        cmocka_unit_test(the_whole_line_holds_when_its_head_does),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
