/* A restored planner is the one that was saved, and other bytes are refused. */
#include <stdlib.h>
#include <string.h>

#include "disturbances.h"
#include "ledger.h"
#include "promises.h"
#include "random_floors.h"
#include "snapshots.h"

enum {
    TICKS = 100
};

typedef enum {
    NEVER_RESTARTS,
    RESTARTS,
    RESTARTS_AND_FORGETS
} habit;

/* The moments must not come from the dice, which both runs share. */
static void maybe_restart(scene *stage, habit kind, uint64_t *moment)
{
    *moment = hash_in(*moment, 1);
    if (kind != NEVER_RESTARTS && *moment % 8 == 0)
        restart(&stage->floor->world, &stage->planner, &stage->options, kind == RESTARTS_AND_FORGETS);
}

static uint64_t plan_in_storm(uint32_t seed, habit kind)
{
    seed_dice(seed);
    floor_model *floor = random_floor(seed, 7);
    pdstar_options options = random_options(floor);
    options.parking_set = roll(2);
    options.parking_ticks = roll(4);
    options.jam_budget = roll(2) * 300ULL;
    scene *stage = scene_on(floor, options);
    add_random_robots(stage, 5 + roll(75));
    promises *promised = zeroed(1, sizeof *promised);
    uint32_t unrest = roll(3) * 20;
    for (uint64_t moment = seed; stage->ticks < TICKS;) {
        scene_step(stage);
        check_promises(promised, stage);
        maybe_restart(stage, kind, &moment);
        report_at_random(stage);
        check_promises(promised, stage);
        maybe_restart(stage, kind, &moment);
        if (chance(unrest))
            disturb_floor(floor);
        if (chance(unrest))
            disturb_fleet(stage, MOST_PROMISED_ROBOTS / 2);
        if (chance(unrest))
            disturb_sets(stage);
        if (chance(20))
            renew_goals(stage);
        maybe_restart(stage, kind, &moment);
    }
    uint64_t hash = hash_in(stage->plan_hash, hash_of_fleet(stage->planner));
    free(promised);
    scene_destroy(stage);
    return hash;
}

static void compare_plans(uint32_t seed)
{
    EXPECT_EQUAL(plan_in_storm(seed, RESTARTS), plan_in_storm(seed, NEVER_RESTARTS));
}

TEST(restoring_at_any_moment_leaves_the_plan_alone)
{
    for_each_seed(160, compare_plans);
}

static void forget_in_storm(uint32_t seed)
{
    plan_in_storm(seed, RESTARTS_AND_FORGETS);
}

TEST(a_release_that_drops_the_resolvers_memory_keeps_every_promise)
{
    for_each_seed(60, forget_in_storm);
}

static scene *busy_scene(pdstar_options options)
{
    scene *stage = scene_of_text("a.B.c\n"
                                 ".@.@.\n"
                                 "C.b.A\n",
                                 options);
    EXPECT_OK(
        pdstar_world_name_nodes(stage->floor->world, &(pdstar_node){4}, &(const char *){"dock"}, 1, NULL));
    EXPECT_OK(pdstar_world_define_set(stage->floor->world, 2, (pdstar_node[]){5, 9}, 2, NULL));
    for (int i = 0; i < 3; i++)
        scene_step(stage);
    return stage;
}

static void expect_refusal(snapshot saved, pdstar_status status, const char *cause)
{
    pdstar_world *world = NULL;
    pdstar_planner *planner = NULL;
    pdstar_error error;
    EXPECT_EQUAL(pdstar_planner_restore(saved.bytes, saved.length, NULL, &world, &planner, &error), status);
    EXPECT_THAT(strstr(error.message, cause) && !world && !planner, "%s", error.message);
}

TEST(bytes_that_are_short_damaged_or_newer_are_refused_with_the_cause)
{
    enum {
        VERSION_AT = 8,
        CONTENTS_AT = 20
    };
    scene *stage = busy_scene((pdstar_options){.commit_steps = 2});
    snapshot saved = take_snapshot(stage->planner);
    for (uint64_t i = 0; i < saved.length; i++) {
        expect_refusal((snapshot){saved.bytes, i}, PDSTAR_PARSE_ERROR, "cut short");
        saved.bytes[i] ^= 4;
        expect_refusal(saved, PDSTAR_PARSE_ERROR,
                       i < VERSION_AT    ? "no snapshot"
                       : i < CONTENTS_AT ? "snapshot"
                                         : "checksum");
        saved.bytes[i] ^= 4;
    }
    saved.bytes[VERSION_AT] = 200;
    reseal(saved);
    expect_refusal(saved, PDSTAR_UNSUPPORTED, "format 200");
    saved.bytes[VERSION_AT] = 1;
    for (saved.length--; saved.length >= CONTENTS_AT + 4; saved.length--) {
        reseal(saved);
        expect_refusal(saved, PDSTAR_PARSE_ERROR, "damaged");
    }
    free(saved.bytes);
    scene_destroy(stage);
}

TEST(too_small_a_buffer_gets_the_length)
{
    scene *stage = busy_scene((pdstar_options){0});
    snapshot saved = take_snapshot(stage->planner);
    uint64_t length;
    saved.bytes[saved.length - 1] = 0x55;
    EXPECT_OK(pdstar_planner_save(stage->planner, saved.bytes, saved.length - 1, &length, NULL));
    EXPECT(length == saved.length && saved.bytes[length - 1] == 0x55);
    EXPECT_EQUAL(pdstar_planner_save(stage->planner, NULL, 1, &length, NULL), PDSTAR_INVALID_ARGUMENT);
    EXPECT_EQUAL(pdstar_planner_save(stage->planner, NULL, 0, NULL, NULL), PDSTAR_INVALID_ARGUMENT);
    free(saved.bytes);
    scene_destroy(stage);
}

static int32_t by_id(void *context, const pdstar_robot_info *robot, uint32_t size)
{
    ++*(uint32_t *)context;
    return (int32_t)(robot->robot % size);
}

TEST(callbacks_and_the_allocator_are_given_anew_and_all_else_is_kept)
{
    uint32_t old_calls = 0, calls = 0, count;
    scene *stage = busy_scene((pdstar_options){
        .order = PDSTAR_ORDER_CALLBACK, .order_callback = by_id, .order_context = &old_calls, .seed = 77});
    snapshot saved = take_snapshot(stage->planner);
    expect_refusal(saved, PDSTAR_INVALID_ARGUMENT, "order_callback");
    ledger book;
    pdstar_options options = {.size = sizeof options,
                              .seed = 1,
                              .order_callback = by_id,
                              .order_context = &calls,
                              .allocator = open_ledger(&book)};
    pdstar_world *world;
    pdstar_planner *planner;
    pdstar_status status;
    for (book.failing_request = 1;
         (status = pdstar_planner_restore(saved.bytes, saved.length, &options, &world, &planner, NULL));
         book.failing_request++) {
        EXPECT(status == PDSTAR_OUT_OF_MEMORY && !book.bytes);
        book.requests = 0;
    }
    book.failing_request = 0;
    EXPECT_OK(pdstar_planner_step(planner, NULL));
    EXPECT_OK(pdstar_planner_get_options(planner, &options, NULL));
    EXPECT_OK(pdstar_world_get_set(world, 2, NULL, 0, &count, NULL));
    EXPECT(calls && options.seed == 77 && !options.search_budget && !options.order_callback && count == 2);
    EXPECT_EQUAL(pdstar_world_find_node(world, "dock"), 4);
    pdstar_world_destroy(world);
    pdstar_planner_destroy(planner);
    EXPECT_EQUAL(book.bytes, 0);
    free(saved.bytes);
    scene_destroy(stage);
}

TEST(events_that_were_not_taken_are_kept)
{
    scene *stage = scene_of_text("aA\n", (pdstar_options){0});
    EXPECT_OK(pdstar_planner_step(stage->planner, NULL));
    restart(&stage->floor->world, &stage->planner, NULL, true);
    pdstar_event event;
    uint32_t count;
    EXPECT_OK(pdstar_planner_take_events(stage->planner, &event, 1, sizeof event, &count, NULL));
    EXPECT(count == 1 && event.kind == PDSTAR_EVENT_ARRIVED && event.robot == stage->robots[0].id);
    scene_destroy(stage);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(restoring_at_any_moment_leaves_the_plan_alone),
        cmocka_unit_test(a_release_that_drops_the_resolvers_memory_keeps_every_promise),
        cmocka_unit_test(bytes_that_are_short_damaged_or_newer_are_refused_with_the_cause),
        cmocka_unit_test(too_small_a_buffer_gets_the_length),
        cmocka_unit_test(callbacks_and_the_allocator_are_given_anew_and_all_else_is_kept),
        cmocka_unit_test(events_that_were_not_taken_are_kept),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
