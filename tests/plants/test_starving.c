/* Once the mishaps end, every vehicle on a roomy plant keeps making stops. */
#include "random_plants.h"

enum {
    STOPS = 3,          /* that each has to make */
    LONGEST_TRIP = 1800 /* seconds; alone, hardly any takes 120 */
};

/* Those that have made their stops keep driving, so that they can starve the rest. */
static void expect_stops(host *self)
{
    bool is_idle[MOST_VEHICLES];
    uint32_t calm_since = self->now, waiting;
    for (uint32_t i = 0; i < MOST_VEHICLES; i++) {
        is_idle[i] = chance(15);
        self->vehicles[i].events[PDSTAR_EVENT_ARRIVED] = 0;
        self->vehicles[i].event_ticks[PDSTAR_EVENT_ARRIVED] = calm_since;
    }
    uint32_t goals_ahead = 1 + roll(2);
    do {
        run_tick(self);
        waiting = 0;
        for (EACH_VEHICLE(own, self)) {
            if (is_idle[own - self->vehicles])
                continue;
            if (own->info.goal_count < goals_ahead) {
                pdstar_node station = random_station(self);
                send_to(self, own, station, 1 + roll(ticks_for(self, 8)));
            }
            waiting += own->events[PDSTAR_EVENT_ARRIVED] < STOPS;
            bool starves = self->now > own->event_ticks[PDSTAR_EVENT_ARRIVED] + ticks_for(self, LONGEST_TRIP);
            if (starves)
                print_vehicles(self);
            EXPECT_THAT(!starves, "robot %u starves since tick %u; calm since %u", (uint32_t)own->id,
                        own->event_ticks[PDSTAR_EVENT_ARRIVED], calm_since);
        }
    } while (waiting);
}

static void run_shift(uint32_t seed)
{
    shift run = roll_shift(true);
    start_shift(&run);
    run_disturbed(&run, seed % 4 ? ticks_for(run.manager, 80) : 0);
    calm_down(&run);
    expect_stops(run.manager);
    close_plant(run.manager);
}

TEST(nobody_starves)
{
    for_each_seed(40, run_shift);
}

int main(void)
{
    const struct CMUnitTest tests[] = {cmocka_unit_test(nobody_starves)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
