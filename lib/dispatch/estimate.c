/* The ways from many origins to many nodes. */
#include "dispatch/travel.h"

#include "base/error.h"
#include "base/memory.h"
#include "base/record.h"

typedef struct start {
    pdstar_estimate steps; /* a robot's decided ones */
    pdstar_state state;    /* after those; PDSTAR_NO_STATE for any heading on `node` */
    pdstar_node node, came_from;
    uint32_t robot_class;
} start;

typedef struct request {
    pds_travel *travel;
    start *starts;
    uint32_t start_count;
    uint32_t classes; /* a bit for each that starts */
    uint64_t budget;  /* that is left */
} request;

static start start_of_robot(const pds_tick *tick, uint32_t slot)
{
    const pds_execution *execution = tick->execution;
    start made = {.steps.ticks = pds_ticks_of_steps(execution, slot),
                  .state = pds_state_after_steps(execution, slot),
                  .came_from = pds_node_left_last(execution, slot),
                  .robot_class = tick->roster->robots[slot].robot_class};
    for (uint32_t i = 0; i < pds_step_count(execution, slot); i++)
        made.steps.cost += pds_move_cost(tick->motion, pds_state_before(execution, slot, i),
                                         pds_state_before(execution, slot, i + 1));
    return made;
}

static pdstar_status read_starts(request *asked, const pdstar_origin *origins, uint32_t stride,
                                 pdstar_error *error)
{
    const pds_tick *tick = asked->travel->tick;
    for (uint32_t i = 0, slot; i < asked->start_count; i++) {
        pdstar_origin origin;
        pds_read_item(&origin, sizeof origin, origins, stride, i);
        if (origin.robot) {
            PDS_TRY(pds_roster_find(tick->roster, origin.robot, true, &slot, error));
            asked->starts[i] = start_of_robot(tick, slot);
        } else {
            PDS_TRY(pds_check_pose(tick->motion, origin.node, PDSTAR_HEADING_ANY, "origins", i, error));
            PDS_TRY(pds_check_class(origin.robot_class, error));
            asked->starts[i] =
                (start){.state = PDSTAR_NO_STATE, .node = origin.node, .robot_class = origin.robot_class};
        }
        asked->classes |= 1U << asked->starts[i].robot_class;
    }
    return PDSTAR_OK;
}

static pdstar_estimate way_from(pds_travel *travel, const start *from)
{
    if (from->state == PDSTAR_NO_STATE)
        return pds_travel_from_node(travel, from->node);
    return pds_join_ways(from->steps, pds_travel_from(travel, from->state, from->came_from));
}

static pdstar_status fill_column(request *asked, pdstar_node node, pdstar_estimate *column,
                                 uint32_t row_length, pdstar_error *error)
{
    pds_travel *travel = asked->travel;
    const start *first = asked->starts;
    for (uint32_t robot_class = 0; robot_class < PDSTAR_MAX_CLASSES; robot_class++) {
        if (!(asked->classes >> robot_class & 1))
            continue;
        pdstar_state only =
            first->state == PDSTAR_NO_STATE ? pds_state(travel->tick->motion, first->node, 0) : first->state;
        pds_travel_begin(travel, robot_class, node, asked->start_count == 1 ? only : PDSTAR_NO_STATE,
                         asked->budget);
        for (uint32_t i = 0; i < asked->start_count; i++)
            if (first[i].robot_class == robot_class)
                column[(size_t)i * row_length] = way_from(travel, &first[i]);
        PDS_TRY(pds_travel_end(travel, error));
        asked->budget = travel->tick->routes->budget;
    }
    return PDSTAR_OK;
}

/* The caller's table is written only once all of it is known. */
pdstar_status pds_estimate(pds_travel *travel, const pdstar_origin *origins, uint32_t origin_count,
                           uint32_t stride, const pdstar_node *nodes, uint32_t node_count, uint64_t budget,
                           pdstar_estimate *estimates, pdstar_error *error)
{
    const pdstar_allocator *allocator = travel->tick->allocator;
    uint64_t count = (uint64_t)origin_count * node_count;
    PDS_TRY(pds_check_input(origins, origin_count, stride, sizeof *origins, "origins", error));
    PDS_TRY(pds_check_nodes(travel->tick->world, nodes, node_count, "nodes", error));
    if (count && !estimates)
        return PDS_INVALID(error, "estimates is NULL");
    request asked = {.travel = travel,
                     .starts = pds_allocate(allocator, origin_count, sizeof(start)),
                     .start_count = origin_count,
                     .budget = budget ? budget : UINT64_MAX};
    pdstar_estimate *table = pds_allocate(allocator, count, sizeof *table);
    pdstar_status status =
        asked.starts && table ? read_starts(&asked, origins, stride, error) : PDS_NO_MEMORY(error);
    for (uint32_t k = 0; status == PDSTAR_OK && count && k < node_count; k++)
        status = fill_column(&asked, nodes[k], table + k, node_count, error);
    if (status == PDSTAR_OK && count)
        memcpy(estimates, table, (size_t)count * sizeof *table);
    PDS_FREE_ALL(allocator, asked.starts, table);
    return status;
}
