/* Where each robot of a line waits: the first on the doorstep, and the later ones ever further out. */
#include "fleet/fleet.h"

enum {
    NODES_PER_SPOT = 4,
    REVIEW_TICKS = 32 /* between looks for a spot by a robot that has none, or whose floor may have changed */
};

/* In an aisle that is open at both ends, spots count from the nearer one. */
pds_line pds_line_for_goal(const pdstar_planner *planner, uint32_t slot, uint8_t outlook)
{
    const pds_mover *mover = &planner->movers[slot];
    pds_aisle aisle = pds_find_aisle(mover->graph, mover->aim.node);
    bool is_second_nearer = aisle.end_count == 2 && aisle.ends[1].depth < aisle.ends[0].depth;
    return (pds_line){mover->aim.node, aisle.ends[is_second_nearer], outlook,
                      .has_two_sides = aisle.end_count == 2};
}

uint32_t pds_line_radius(uint32_t length)
{
    uint64_t radius = 0;
    while (radius < PDS_WIDEST_QUEUE && (radius + 1) * (radius + 1) <= (uint64_t)length * NODES_PER_SPOT)
        radius++;
    return (uint32_t)radius;
}

/* A queue that shuffles up at every turn is in everybody's way, so a robot moves only when its place has
 * halved. Those in single file have to. */
static bool keeps_spot(const pdstar_planner *planner, uint32_t slot)
{
    const pds_ticket *ticket = &planner->queues.tickets[slot];
    bool is_review = (planner->counters.ticks + (ticket->number >> PDS_TICKET_BITS)) % REVIEW_TICKS == 0;
    if (!ticket->spot_place || ticket->spot_kind == PDS_SPOT_DOORSTEP)
        return false;
    if (ticket->spot_kind != PDS_SPOT_ASIDE)
        return ticket->place == ticket->spot_place && !is_review;
    return (ticket->place > ticket->spot_place / 2 || ticket->purpose == PDS_FOR_HOME) &&
           !pds_is_kept_clear(&planner->queues, ticket->spot) &&
           (!is_review || pds_is_roomy(planner->movers[slot].graph, ticket->spot));
}

/* With no room to step aside, a robot stops on its route, behind those before it. `steps` are to the gate. */
static void stand_in_file(pds_queues *queues, pds_ticket *ticket, uint32_t steps, uint32_t distance)
{
    for (; distance <= steps; distance++) {
        if (pds_is_vacant(queues, queues->way[steps - distance])) {
            pds_set_spot(queues, ticket, queues->way[steps - distance], PDS_SPOT_IN_FILE);
            return;
        }
    }
}

static bool choose_spot(pdstar_planner *planner, uint32_t slot, pds_line *line)
{
    pds_queues *queues = &planner->queues;
    pds_ticket *ticket = &queues->tickets[slot];
    pds_set_spot(queues, ticket, PDSTAR_NO_NODE, PDS_NO_SPOT);
    ticket->spot_place = ticket->place;
    uint32_t steps = pds_trace_way(planner, slot, line->gate, PDS_LONGEST_WAY);
    uint32_t distance = line->entrance.depth + 1 + pds_line_radius(ticket->place - 1);
    /* The way of a robot that is backing out of a passage leads away from its gate. */
    bool leads_to_gate = queues->way[steps] == line->gate && (steps || ticket->purpose != PDS_FOR_PASSAGE);
    pdstar_node anchor = leads_to_gate ? queues->way[steps - PDS_MIN(steps, distance)] : line->entrance.mouth;
    if (!line->is_cramped && !pds_find_spot(planner, slot, line, anchor))
        return false;
    if (ticket->spot_kind == PDS_NO_SPOT && leads_to_gate && ticket->purpose == PDS_FOR_STATION)
        stand_in_file(queues, ticket, steps, line->entrance.depth + ticket->place);
    return true;
}

bool pds_wait_in_line(pdstar_planner *planner, uint32_t slot, pds_line *line, uint32_t place)
{
    planner->queues.tickets[slot].place = place;
    if (!keeps_spot(planner, slot) && !choose_spot(planner, slot, line))
        return false;
    pds_divert(planner, slot, line->outlook);
    return true;
}

/* The best doorstep is one that nobody else needs, and then the one on the robot's own way. One in another
 * corridor is the last resort, since the way there leads through the mouth. */
static uint32_t merit_of(const pds_queues *queues, const pdstar_graph *graph, pdstar_node mouth,
                         pdstar_node node, bool is_own)
{
    if (!is_own && (pds_degree(graph, node) <= 2 || pds_degree(graph, mouth) <= 2))
        return 1;
    return (pds_is_vacant(queues, node) ? 4U : 2U) + is_own;
}

static void choose_doorstep(pdstar_planner *planner, uint32_t slot, const pds_entrance *entrance)
{
    pds_queues *queues = &planner->queues;
    const pdstar_graph *graph = planner->movers[slot].graph;
    pds_ticket *ticket = &queues->tickets[slot];
    pds_set_spot(queues, ticket, PDSTAR_NO_NODE, PDS_NO_SPOT);
    uint32_t steps = pds_trace_way(planner, slot, entrance->mouth, PDS_LONGEST_WAY), best_merit = 0;
    pdstar_node own =
        steps && queues->way[steps] == entrance->mouth ? queues->way[steps - 1] : PDSTAR_NO_NODE;
    pdstar_node near[PDS_MAX_NEIGHBOURS];
    pds_link link, best = {0};
    for (uint32_t i = pds_neighbours(graph, entrance->mouth, near); i-- > 0;) {
        if (near[i] == entrance->door ||
            !pds_world_link(planner->world, &graph->access, near[i], entrance->mouth, &link))
            continue;
        uint32_t merit = merit_of(queues, graph, entrance->mouth, near[i], near[i] == own);
        if (merit > best_merit) {
            best_merit = merit;
            best = link;
            best.node = near[i];
        }
    }
    if (!best_merit)
        return;
    pds_set_spot(queues, ticket, best.node, PDS_SPOT_DOORSTEP);
    ticket->heading = planner->heading_bits ? (uint8_t)(best.edge % PDS_HEADINGS + 1) : PDSTAR_HEADING_ANY;
    ticket->spot_place = 1;
}

bool pds_wait_on_doorstep(pdstar_planner *planner, uint32_t slot, pds_line *line)
{
    pds_ticket *ticket = &planner->queues.tickets[slot];
    const pdstar_graph *graph = planner->movers[slot].graph;
    pds_link link;
    if (ticket->spot_kind != PDS_SPOT_DOORSTEP || !ticket->spot_place ||
        ticket->spot == line->entrance.door ||
        !pds_world_link(planner->world, &graph->access, ticket->spot, line->entrance.mouth, &link))
        choose_doorstep(planner, slot, &line->entrance);
    if (ticket->spot_kind != PDS_SPOT_DOORSTEP)
        return pds_wait_in_line(planner, slot, line, 1);
    ticket->place = 1;
    pds_divert(planner, slot, line->outlook);
    return true;
}

void pds_close_up(pdstar_planner *planner, uint32_t slot, uint32_t place, bool stands)
{
    pds_ticket *ticket = &planner->queues.tickets[slot];
    pds_set_spot(&planner->queues, ticket, PDSTAR_NO_NODE, PDS_NO_SPOT);
    ticket->place = place;
    ticket->spot_place = 0;
    planner->movers[slot].outlook = PDSTAR_ROBOT_QUEUED;
    if (stands)
        pds_divert(planner, slot, PDSTAR_ROBOT_QUEUED);
}
