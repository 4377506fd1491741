/* A roadmap: nodes, directed edges with costs and durations, and two lanes that cross.
 *
 *   DOCK ---------> SHELF
 *     ^   \       /   |         The ring is one-way. The diagonals are two-way,
 *     |       X       |         and only one robot at a time may be on the crossing.
 *     |   /       \   v
 *  CHARGER <------- PACKING
 */
#include "common.h"

#include <stdlib.h>

enum {
    DOCK,
    SHELF,
    PACKING,
    CHARGER,
    NODES
};

enum {
    DOCK_TO_PACKING,
    PACKING_TO_DOCK,
    SHELF_TO_CHARGER,
    CHARGER_TO_SHELF
};

/* In metres here. Any unit will do. */
static const pdstar_point points[NODES] = {
    [DOCK] = {0, 0, 0}, [SHELF] = {8, 0, 0}, [PACKING] = {8, 6, 0}, [CHARGER] = {0, 6, 0}};

static const pdstar_edge edges[] = {
    [DOCK_TO_PACKING] = {.from = DOCK, .to = PACKING, .cost = 10, .ticks = 2},
    [PACKING_TO_DOCK] = {.from = PACKING, .to = DOCK, .cost = 10, .ticks = 2},
    [SHELF_TO_CHARGER] = {.from = SHELF, .to = CHARGER, .cost = 10, .ticks = 2},
    [CHARGER_TO_SHELF] = {.from = CHARGER, .to = SHELF, .cost = 10, .ticks = 2},
    {.from = DOCK, .to = SHELF, .cost = 8},
    {.from = SHELF, .to = PACKING, .cost = 6},
    {.from = PACKING, .to = CHARGER, .cost = 8},
    {.from = CHARGER, .to = DOCK, .cost = 6},
};

static const pdstar_exclusion crossing[] = {
    {PDSTAR_EXCLUDE_EDGES, DOCK_TO_PACKING, SHELF_TO_CHARGER},
    {PDSTAR_EXCLUDE_EDGES, DOCK_TO_PACKING, CHARGER_TO_SHELF},
    {PDSTAR_EXCLUDE_EDGES, PACKING_TO_DOCK, SHELF_TO_CHARGER},
    {PDSTAR_EXCLUDE_EDGES, PACKING_TO_DOCK, CHARGER_TO_SHELF},
};

int main(void)
{
    pdstar_roadmap roadmap = {
        .size = sizeof roadmap,
        .node_count = NODES,
        .points = points,
        .edges = edges,
        .edge_count = sizeof edges / sizeof *edges,
        .edge_stride = sizeof *edges,
        .exclusions = crossing,
        .exclusion_count = sizeof crossing / sizeof *crossing,
        .exclusion_stride = sizeof *crossing,
    };
    pdstar_world *world;
    pdstar_planner *planner;
    check(pdstar_world_create_roadmap(&roadmap, &world, &last_error));
    check(pdstar_planner_create(world, NULL, &planner, &last_error));

    add_robot(planner, DOCK, (pdstar_goal){.node = PACKING});
    add_robot(planner, SHELF, (pdstar_goal){.node = CHARGER});
    bool arrived = drive_to_goals(planner, world);

    pdstar_planner_destroy(planner);
    pdstar_world_destroy(world);
    return arrived ? EXIT_SUCCESS : EXIT_FAILURE;
}
