/* A caller with a smaller or a larger record gets the fields that both sides know, and zeros beyond. */
#include "fixture.h"

#include <stdbool.h>
#include <string.h>

enum {
    CAPACITY = 4,
    BUFFER_WORDS = 128,
    UNTOUCHED = 0xa5
};

/* A call that fills `records`, each of `size` bytes. It leaves `count` alone if it fills just one. */
typedef pdstar_status reader(const corridor *floor, void *records, uint32_t size, uint32_t *count);

typedef struct output {
    reader *read;
    uint32_t size;
    bool starts_with_size;
} output;

#define READER(name, call)                                                                          \
    static pdstar_status name(const corridor *floor, void *records, uint32_t size, uint32_t *count) \
    {                                                                                               \
        (void)size;                                                                                 \
        (void)count;                                                                                \
        return call;                                                                                \
    }

READER(world_info, pdstar_world_get_info(floor->world, records, NULL))
READER(node_info, pdstar_world_get_node(floor->world, 3, records, NULL))
READER(plant_info, pdstar_world_get_info(floor->plant, records, NULL))
READER(cut_info, pdstar_world_get_node(floor->plant, 2, records, NULL))
READER(piece, pdstar_world_get_piece(floor->plant, 2, 1, records, NULL))
READER(counters, pdstar_planner_get_counters(floor->planner, records, NULL))
READER(robot, pdstar_planner_get_robot(floor->planner, floor->front, records, size, NULL))
READER(edges, pdstar_world_get_edges(floor->world, 3, 0, records, CAPACITY, size, count, NULL))
READER(moves, pdstar_planner_get_moves(floor->planner, records, CAPACITY, size, count, NULL))
READER(events, pdstar_planner_take_events(floor->planner, records, CAPACITY, size, count, NULL))
READER(robots, pdstar_planner_get_robots(floor->planner, records, CAPACITY, size, count, NULL))
READER(steps, pdstar_planner_get_steps(floor->planner, floor->back, records, CAPACITY, size, count, NULL))
READER(goals, pdstar_planner_get_goals(floor->planner, floor->back, records, CAPACITY, size, count, NULL))
READER(forecast,
       pdstar_planner_get_forecast(floor->planner, floor->back, records, CAPACITY, size, count, NULL))
READER(precedences,
       pdstar_planner_get_precedences(floor->planner, floor->back, records, CAPACITY, size, count, NULL))

#define TEXT(literal)                                                                  \
    &(pdstar_text)                                                                     \
    {                                                                                  \
        .size = sizeof(pdstar_text), .length = sizeof(literal) - 1, .bytes = (literal) \
    }

READER(trips, pdstar_parse_scenario(TEXT("version 1\n0 m 5 1 0 0 3 0 3\n0 m 5 1 1 0 4 0 3\n"), floor->world,
                                    records, CAPACITY, size, count, NULL))
READER(starts, pdstar_parse_agents(TEXT("2\n1\n3\n"), floor->world, records, CAPACITY, size, count, NULL))
READER(stops, pdstar_parse_tasks(TEXT("2\n1\n3\n"), floor->world, records, CAPACITY, size, count, NULL))

typedef struct result {
    pdstar_status status;
    uint32_t count;
    uint64_t words[BUFFER_WORDS];
} result;

static result read_as(const output *kind, uint32_t size)
{
    result got = {.count = 1};
    memset(got.words, UNTOUCHED, sizeof got.words);
    if (kind->starts_with_size)
        memcpy(got.words, &size, sizeof size);
    corridor floor = open_corridor();
    got.status = kind->read(&floor, got.words, size, &got.count);
    close_corridor(&floor);
    return got;
}

static void assert_same_fields(const output *kind, const result *ours, uint32_t size)
{
    unsigned char expected[sizeof ours->words];
    memset(expected, UNTOUCHED, sizeof expected);
    memset(expected, 0, (size_t)ours->count * size);
    for (size_t i = 0; i < ours->count; i++)
        memcpy(expected + i * size, (const char *)ours->words + i * kind->size,
               size < kind->size ? size : kind->size);
    if (kind->starts_with_size)
        memcpy(expected, &size, sizeof size);

    result theirs = read_as(kind, size);
    ASSERT_OK(theirs.status);
    assert_int_equal(theirs.count, ours->count);
    assert_memory_equal(theirs.words, expected, sizeof expected);
}

static void fills_records_of_any_size(void **state)
{
    const output *kind = *state;
    result ours = read_as(kind, kind->size);
    ASSERT_OK(ours.status);
    assert_in_range(ours.count, 1, CAPACITY);
    for (uint32_t size = 4; size <= kind->size + GROWTH; size += 4)
        assert_same_fields(kind, &ours, size);
    assert_int_equal(read_as(kind, 0).status, PDSTAR_INVALID_ARGUMENT);
}

#define CASE(read, type, starts_with_size)                      \
    {                                                           \
#read, fills_records_of_any_size, NULL, NULL, &(output) \
        {                                                       \
            read, sizeof(type), starts_with_size                \
        }                                                       \
    }

int main(void)
{
    const struct CMUnitTest tests[] = {
        CASE(world_info, pdstar_world_info, true), CASE(node_info, pdstar_node_info, true),
        CASE(counters, pdstar_counters, true),     CASE(robot, pdstar_robot_info, false),
        CASE(edges, pdstar_edge, false),           CASE(moves, pdstar_move, false),
        CASE(events, pdstar_event, false),         CASE(robots, pdstar_robot_info, false),
        CASE(steps, pdstar_move, false),           CASE(precedences, pdstar_precedence, false),
        CASE(trips, pdstar_trip, false),           CASE(starts, pdstar_stop, false),
        CASE(stops, pdstar_stop, false),           CASE(plant_info, pdstar_world_info, true),
        CASE(cut_info, pdstar_node_info, true),    CASE(piece, pdstar_piece, true),
        CASE(goals, pdstar_goal, false),           CASE(forecast, pdstar_waypoint, false),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
