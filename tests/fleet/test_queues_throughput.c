/* How much work gets done with queues. With the argument "table" it prints the figures of doc/queues.md. */
#include "queue_rig.h"

#include <stdio.h>

static const uint32_t efforts[] = {PDSTAR_EFFORT_LOW, PDSTAR_EFFORT_NORMAL};

typedef struct outcome {
    uint32_t visits, fewest_visits;      /* of all robots, and of one */
    uint32_t longest_trip, longest_lull; /* in ticks; a lull is a time without any visit */
} outcome;

static outcome measure(const site *place, const manner *how, pdstar_options options, uint32_t ticks)
{
    shift work = start_shift(place, how, options);
    outcome result = {.fewest_visits = UINT32_MAX};
    for (uint32_t tick = 0, lull = 0; tick < ticks; tick++) {
        run_shift(&work, 1);
        lull = work.visits == result.visits ? lull + 1 : 0;
        result.longest_lull = lull > result.longest_lull ? lull : result.longest_lull;
        result.visits = work.visits;
    }
    for (uint32_t robot = 0; robot < place->robot_count; robot++)
        if (work.workers[robot].visits < result.fewest_visits)
            result.fewest_visits = work.workers[robot].visits;
    result.longest_trip = (uint32_t)work.longest_trip;
    end_shift(&work);
    return result;
}

/* The bound is derived in doc/queues.md. */
TEST(forty_robots_keep_a_dead_end_four_fifths_busy)
{
    enum {
        TICKS = 10000,
        DEPTH = 4,
        DWELL = 5,
        CYCLE = DWELL + 2 * DEPTH + 1
    };
    static const char *const names[] = {"dead end", "dead end, with errands"};
    for (uint32_t i = 0; i < COUNT(names) * COUNT(efforts); i++) {
        const site *place = site_named(names[i / COUNT(efforts)]);
        EXPECT(place->robot_count == 40 && place->dwell_ticks == DWELL);
        outcome run = measure(place, manners, (pdstar_options){.effort = efforts[i % COUNT(efforts)]}, TICKS);
        EXPECT_THAT(run.visits * CYCLE >= TICKS * 4 / 5, "%s: %u visits", place->name, run.visits);
        EXPECT(run.visits <= TICKS / CYCLE + 1);
        EXPECT_THAT(run.longest_lull <= 4 * CYCLE, "%s: no visit for %u ticks", place->name,
                    run.longest_lull);
        EXPECT(run.fewest_visits + 1 >= run.visits / place->robot_count);
    }
}

/* One robot arrives as the last one leaves, so a visit takes its dwell and one tick. */
TEST(a_station_that_robots_drive_through_is_nearly_always_busy)
{
    static const char *const names[] = {"open floor", "open floor, short dwell", "one-way loop",
                                        "one-way lanes that merge", "long aisle, driven through"};
    for (uint32_t i = 0; i < COUNT(names) * COUNT(efforts); i++) {
        const site *place = site_named(names[i / COUNT(efforts)]);
        outcome run = measure(place, manners, (pdstar_options){.effort = efforts[i % COUNT(efforts)]}, 1000);
        EXPECT_THAT(run.visits * (place->dwell_ticks + 1) >= 850, "%s: %u visits", place->name, run.visits);
    }
}

TEST(nobody_starves_on_any_floor_however_the_robots_move)
{
    for (uint32_t i = 0; i < SITE_COUNT * MANNER_COUNT; i++) {
        const site *place = &sites[i / MANNER_COUNT];
        const manner *how = &manners[i % MANNER_COUNT];
        if (!suits(place, how))
            continue;
        uint32_t effort = efforts[(i + i / MANNER_COUNT) % COUNT(efforts)];
        outcome run = measure(place, how, (pdstar_options){.effort = effort}, 1000);
        EXPECT_THAT(run.fewest_visits && run.longest_trip < 900 && run.longest_lull < 250,
                    "%s, %s: a trip of %u ticks, and a lull of %u", place->name, how->name, run.longest_trip,
                    run.longest_lull);
    }
}

/* Without queues, a robot that needs only the one station keeps it for ever, and that is no work done. */
static bool is_comparable(const site *place)
{
    return strchr(place->rows, 'd');
}

TEST(queues_cost_little_where_they_do_not_pay)
{
    uint32_t all_with = 0, all_without = 0;
    for (const site *place = sites; place < sites + SITE_COUNT; place++) {
        if (!is_comparable(place))
            continue;
        uint32_t with = 0, without = 0;
        for (uint64_t seed = 0; seed < 2; seed++) {
            pdstar_options options = {.effort = efforts[seed], .seed = seed, .jam_budget = 5000};
            with += measure(place, manners, options, 600).visits;
            options.flags = PDSTAR_NO_QUEUES;
            without += measure(place, manners, options, 600).visits;
        }
        EXPECT_THAT(with * 100 >= without * 85, "%s: %u visits with queues, and %u without", place->name,
                    with, without);
        all_with += with;
        all_without += without;
    }
    EXPECT(all_with > all_without);
}

static void print_table(void)
{
    puts("| floor | robots | dwell | visits with queues | without | longest trip with queues | without |");
    puts("|---|--:|--:|--:|--:|--:|--:|");
    for (const site *place = sites; place < sites + SITE_COUNT; place++) {
        uint32_t ticks = 2000;
        outcome with = measure(place, manners, (pdstar_options){0}, ticks);
        outcome without = measure(place, manners, (pdstar_options){.flags = PDSTAR_NO_QUEUES}, ticks);
        printf("| %s | %u | %u | %u | %u | %u | %u |\n", place->name, place->robot_count, place->dwell_ticks,
               with.visits, without.visits, with.longest_trip, without.longest_trip);
    }
}

int main(int argc, char **argv)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(forty_robots_keep_a_dead_end_four_fifths_busy),
        cmocka_unit_test(a_station_that_robots_drive_through_is_nearly_always_busy),
        cmocka_unit_test(nobody_starves_on_any_floor_however_the_robots_move),
        cmocka_unit_test(queues_cost_little_where_they_do_not_pay),
    };
    if (argc != 2 || strcmp(argv[1], "table") != 0)
        return cmocka_run_group_tests(tests, NULL, NULL);
    print_table();
    return 0;
}
