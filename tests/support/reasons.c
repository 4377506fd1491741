#include "reasons.h"

static pdstar_robot_info info_of(const pdstar_planner *planner, pdstar_robot robot)
{
    pdstar_robot_info info;
    EXPECT_OK(pdstar_planner_get_robot(planner, robot, &info, sizeof info, NULL));
    return info;
}

static void check_link(const pdstar_planner *planner, const pdstar_wait *wait)
{
    pdstar_robot_info own = info_of(planner, wait->robot);
    uint32_t reason = wait->reason;
    EXPECT(PDSTAR_WAIT_IDLE <= reason && reason <= PDSTAR_WAIT_JAM && wait->other != wait->robot);
    EXPECT(!wait->other || info_of(planner, wait->other).state != PDSTAR_ROBOT_LEFT);
    EXPECT_EQUAL(reason == PDSTAR_WAIT_PAUSED, own.state == PDSTAR_ROBOT_PAUSED);
    EXPECT(reason != PDSTAR_WAIT_DWELL || own.state == PDSTAR_ROBOT_DWELLING);
    EXPECT(reason != PDSTAR_WAIT_IDLE || own.state == PDSTAR_ROBOT_IDLE || own.state == PDSTAR_ROBOT_ARRIVED);
    bool has_other = reason == PDSTAR_WAIT_ROBOT || reason == PDSTAR_WAIT_GOAL_TAKEN ||
                     reason == PDSTAR_WAIT_ZONE || reason == PDSTAR_WAIT_STANDOFF;
    EXPECT_THAT(reason == PDSTAR_WAIT_QUEUE || reason == PDSTAR_WAIT_JAM ||
                    has_other == (wait->other != PDSTAR_NO_ROBOT),
                "reason %u", reason);
    EXPECT((reason != PDSTAR_WAIT_CLOSURE && reason != PDSTAR_WAIT_GATE && reason != PDSTAR_WAIT_NO_ROUTE) ||
           wait->node != PDSTAR_NO_NODE);
    EXPECT(reason != PDSTAR_WAIT_ZONE || wait->zone != PDSTAR_NO_ZONE);
}

static bool names(const chain *why, uint32_t length, pdstar_robot robot)
{
    while (length && why->waits[length - 1].robot != robot)
        length--;
    return length;
}

chain chain_of(pdstar_planner *planner, pdstar_robot robot)
{
    chain why;
    uint32_t count;
    EXPECT_OK(pdstar_planner_explain(planner, robot, why.waits, LONGEST_CHAIN, sizeof *why.waits, &why.length,
                                     NULL));
    EXPECT(why.length <= LONGEST_CHAIN);
    for (uint32_t i = 0; i < why.length; robot = why.waits[i++].other) {
        EXPECT(why.waits[i].robot == robot && !names(&why, i, robot));
        check_link(planner, &why.waits[i]);
    }
    if (names(&why, why.length, robot)) {
        EXPECT(root_of(&why) == PDSTAR_WAIT_STANDOFF || root_of(&why) == PDSTAR_WAIT_JAM);
    } else if (why.length && robot) {
        EXPECT_OK(pdstar_planner_explain(planner, robot, NULL, 0, 0, &count, NULL));
        EXPECT_EQUAL(count, 0);
    }
    return why;
}
