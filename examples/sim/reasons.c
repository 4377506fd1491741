#include "reasons.h"

#include <inttypes.h>

#include "common.h"

static const char *const words[] = {
    [PDSTAR_WAIT_DWELL] = "dwells",
    [PDSTAR_WAIT_PAUSED] = "is paused",
    [PDSTAR_WAIT_LATE] = "is late with its move",
    [PDSTAR_WAIT_ROBOT] = "waits for another",
    [PDSTAR_WAIT_QUEUE] = "queues",
    [PDSTAR_WAIT_GOAL_TAKEN] = "finds its goal taken",
    [PDSTAR_WAIT_ZONE] = "waits for a zone",
    [PDSTAR_WAIT_GATE] = "waits for a gate",
    [PDSTAR_WAIT_CLOSURE] = "waits for a closure",
    [PDSTAR_WAIT_NO_ROUTE] = "has no route",
    [PDSTAR_WAIT_PLANNING] = "waits for its next move to be planned",
    [PDSTAR_WAIT_STANDOFF] = "is in a standoff",
    [PDSTAR_WAIT_JAM] = "is in a reported jam",
};

static void print_node(const pdstar_world *world, const char *before, pdstar_node node)
{
    const char *name = pdstar_world_node_name(world, node);
    if (node == PDSTAR_NO_NODE)
        return;
    printf("%snode %u%s", before, node, name ? " (" : "");
    for (; name && *name; name++)
        putchar((unsigned char)*name < ' ' ? '?' : *name);
    fputs(name ? ")" : "", stdout);
}

void print_reasons(pdstar_planner *planner, const pdstar_world *world, const pdstar_robot_info *robots,
                   uint32_t count, uint64_t tick)
{
    for (const pdstar_robot_info *robot = robots; robot < robots + count; robot++) {
        pdstar_wait wait;
        pdstar_error error;
        uint32_t length = 0;
        if (robot->robot)
            require_ok(pdstar_planner_explain(planner, robot->robot, &wait, 1, sizeof wait, &length, &error),
                       &error);
        if (!length || wait.reason == PDSTAR_WAIT_IDLE)
            continue;
        printf("tick %" PRIu64 ": robot %u", tick, robot_number(robot->robot));
        print_node(world, " on ", robot->node);
        printf(" %s", words[wait.reason]);
        print_node(world, ", from ", wait.from);
        print_node(world, wait.from == PDSTAR_NO_NODE ? ", at " : " to ", wait.node);
        if (wait.zone != PDSTAR_NO_ZONE)
            printf(", zone %u", wait.zone);
        if (wait.other)
            printf(": robot %u", robot_number(wait.other));
        putchar('\n');
    }
}
