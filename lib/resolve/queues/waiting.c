/* Where each robot of a line waits: the first on the doorstep, and the later ones ever further out. */
#include "resolve/queues/lines.h"

/* In an aisle that is open at both ends, spots count from the nearer one. */
pds_line pds_line_for_goal(const pds_queues *queues, uint32_t slot, uint8_t reason)
{
    const pds_mover *mover = &queues->movers[slot];
    pds_aisle aisle = pds_find_aisle(mover->graph, mover->aim.node);
    bool is_second_nearer = aisle.end_count == 2 && aisle.ends[1].depth < aisle.ends[0].depth;
    return (pds_line){mover->aim.node, aisle.ends[is_second_nearer], reason,
                      .has_two_sides = aisle.end_count == 2};
}

uint32_t pds_line_radius(const pds_queues *queues, uint32_t length)
{
    uint64_t radius = 0;
    while (radius < PDS_WIDEST_QUEUE &&
           (radius + 1) * (radius + 1) <= (uint64_t)length * queues->tuning->nodes_per_spot)
        radius++;
    return (uint32_t)radius;
}

/* A queue that shuffles up at every turn is in everybody's way, so a robot moves only when its position has
 * halved. Those in single file have to. */
static bool keeps_spot(const pds_queues *queues, uint32_t slot)
{
    const pds_ticket *ticket = &queues->tickets[slot];
    bool is_review =
        (queues->tick->roster->ticks + (ticket->number >> PDS_TICKET_BITS)) % queues->tuning->review_ticks ==
        0;
    if (!ticket->spot_position || ticket->spot_kind == PDS_SPOT_DOORSTEP)
        return false;
    if (ticket->spot_kind != PDS_SPOT_ASIDE)
        return ticket->position == ticket->spot_position && !is_review;
    return (ticket->position > ticket->spot_position / 2 || ticket->purpose == PDS_FOR_HOME) &&
           !pds_is_kept_clear(queues, ticket->spot) &&
           (!is_review || pds_is_roomy(queues->movers[slot].graph, ticket->spot));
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

static bool choose_spot(pds_queues *queues, uint32_t slot, pds_line *line)
{
    pds_ticket *ticket = &queues->tickets[slot];
    pds_set_spot(queues, ticket, PDSTAR_NO_NODE, PDS_NO_SPOT);
    ticket->spot_position = ticket->position;
    uint32_t steps = pds_trace_way(queues, slot, line->gate, PDS_LONGEST_WAY);
    uint32_t distance = line->entrance.depth + 1 + pds_line_radius(queues, ticket->position - 1);
    /* The way of a robot that is backing out of a passage leads away from its gate. */
    bool leads_to_gate = queues->way[steps] == line->gate && (steps || ticket->purpose != PDS_FOR_PASSAGE);
    pdstar_node anchor = leads_to_gate ? queues->way[steps - PDS_MIN(steps, distance)] : line->entrance.mouth;
    if (!line->is_cramped && !pds_find_spot(queues, slot, line, anchor))
        return false;
    if (ticket->spot_kind == PDS_NO_SPOT && leads_to_gate && ticket->purpose == PDS_FOR_STATION)
        stand_in_file(queues, ticket, steps, line->entrance.depth + ticket->position);
    return true;
}

bool pds_wait_in_line(pds_queues *queues, uint32_t slot, pds_line *line, uint32_t position)
{
    queues->tickets[slot].position = position;
    if (!keeps_spot(queues, slot) && !choose_spot(queues, slot, line))
        return false;
    pds_divert(queues, slot, line->reason);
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

static void choose_doorstep(pds_queues *queues, uint32_t slot, const pds_entrance *entrance)
{
    const pdstar_graph *graph = queues->movers[slot].graph;
    pds_ticket *ticket = &queues->tickets[slot];
    pds_set_spot(queues, ticket, PDSTAR_NO_NODE, PDS_NO_SPOT);
    uint32_t steps = pds_trace_way(queues, slot, entrance->mouth, PDS_LONGEST_WAY), best_merit = 0;
    pdstar_node own =
        steps && queues->way[steps] == entrance->mouth ? queues->way[steps - 1] : PDSTAR_NO_NODE;
    pdstar_node near[PDS_MAX_NEIGHBOURS];
    pds_link link, best = {0};
    for (uint32_t i = pds_neighbours(graph, entrance->mouth, near); i-- > 0;) {
        if (near[i] == entrance->door ||
            !pds_world_link(queues->tick->world, &graph->access, near[i], entrance->mouth, &link))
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
    ticket->heading =
        queues->tick->motion->heading_bits ? (uint8_t)(best.edge % PDS_HEADINGS + 1) : PDSTAR_HEADING_ANY;
    ticket->spot_position = 1;
}

bool pds_wait_on_doorstep(pds_queues *queues, uint32_t slot, pds_line *line)
{
    pds_ticket *ticket = &queues->tickets[slot];
    const pdstar_graph *graph = queues->movers[slot].graph;
    pds_link link;
    if (ticket->spot_kind != PDS_SPOT_DOORSTEP || !ticket->spot_position ||
        ticket->spot == line->entrance.door ||
        !pds_world_link(queues->tick->world, &graph->access, ticket->spot, line->entrance.mouth, &link))
        choose_doorstep(queues, slot, &line->entrance);
    if (ticket->spot_kind != PDS_SPOT_DOORSTEP)
        return pds_wait_in_line(queues, slot, line, 1);
    ticket->position = 1;
    pds_divert(queues, slot, line->reason);
    return true;
}

void pds_close_up(pds_queues *queues, uint32_t slot, uint32_t position, bool stands)
{
    pds_ticket *ticket = &queues->tickets[slot];
    pds_set_spot(queues, ticket, PDSTAR_NO_NODE, PDS_NO_SPOT);
    ticket->position = position;
    ticket->spot_position = 0;
    ticket->reason = PDSTAR_ROBOT_QUEUED;
    if (stands)
        pds_divert(queues, slot, PDSTAR_ROBOT_QUEUED);
}
