#include "reach.h"

#include <stdlib.h>

/* The layout's lanes, without their cuts, as a list for each node. */
typedef struct lane_link {
    pdstar_node to;
    uint32_t next; /* in the same list; 0 at its end */
} lane_link;

typedef struct lane_graph {
    uint32_t *first_links;
    lane_link *links; /* from 1 */
    size_t link_count, link_capacity;
    uint32_t *seen_by; /* for each node, the last search that got there */
} lane_graph;

typedef struct reach {
    lane_graph forward, backward;
    pdstar_node *queue;
    uint32_t searches;
    uint32_t *regions; /* nodes of one region all reach each other; 0 until it is known */
} reach;

static void add_link(lane_graph *graph, pdstar_node from, pdstar_node to)
{
    graph->link_count++;
    graph->links = grow(graph->links, &graph->link_capacity, graph->link_count + 1, sizeof *graph->links);
    graph->links[graph->link_count] = (lane_link){to, graph->first_links[from]};
    graph->first_links[from] = (uint32_t)graph->link_count;
}

static void add_lanes(reach *known, const pdstar_world *world, pdstar_node from)
{
    pdstar_edge edges[PDSTAR_MAX_DEGREE];
    pdstar_error error;
    uint32_t count;
    require_ok(
        pdstar_world_get_edges(world, from, 0, edges, PDSTAR_MAX_DEGREE, sizeof *edges, &count, &error),
        &error);
    for (uint32_t i = 0; i < count; i++) {
        pdstar_piece piece = {.size = sizeof piece};
        require_ok(pdstar_world_get_piece(world, from, edges[i].to, &piece, &error), &error);
        add_link(&known->forward, from, piece.whole.to);
        add_link(&known->backward, piece.whole.to, from);
    }
}

/* Leaves the nodes that it reaches in the queue, and returns their number. */
static uint32_t search(reach *known, lane_graph *graph, pdstar_node from)
{
    uint32_t count = 1;
    graph->seen_by[from] = ++known->searches;
    known->queue[0] = from;
    for (uint32_t i = 0; i < count; i++) {
        for (uint32_t link = graph->first_links[known->queue[i]]; link; link = graph->links[link].next) {
            pdstar_node to = graph->links[link].to;
            if (graph->seen_by[to] != known->searches) {
                graph->seen_by[to] = known->searches;
                known->queue[count++] = to;
            }
        }
    }
    return count;
}

static uint32_t region_of(reach *known, pdstar_node node)
{
    if (!known->regions[node]) {
        search(known, &known->forward, node);
        uint32_t region = known->searches, count = search(known, &known->backward, node);
        for (uint32_t i = 0; i < count; i++)
            if (known->forward.seen_by[known->queue[i]] == region)
                known->regions[known->queue[i]] = region;
    }
    return known->regions[node];
}

/* Most plants are one region, so two searches answer for the whole shift. */
static bool leads_to(reach *known, pdstar_node from, pdstar_node to)
{
    uint32_t region = region_of(known, to);
    if (known->regions[from] == region)
        return true;
    search(known, &known->forward, from);
    return known->forward.seen_by[to] == known->searches;
}

static void check_vehicle(reach *known, const char *path, const shift_vehicle *vehicle)
{
    const shift_place *from = &vehicle->start;
    /* After its last stop it goes to the first again. */
    for (uint32_t i = 0; i <= vehicle->stop_count; i++) {
        const shift_place *to = &vehicle->stops[i < vehicle->stop_count ? i : 0];
        if (!leads_to(known, from->node, to->node))
            FAIL(EXIT_BAD_INPUT, "%s:%u: the vehicle '%s' can never reach its stop '%s' from its %s '%s'",
                 path, to->line, vehicle->name, to->name, i ? "stop" : "start", from->name);
        from = to;
    }
}

static lane_graph empty_graph(uint32_t node_count)
{
    return (lane_graph){.first_links = allocate(node_count, sizeof(uint32_t)),
                        .links = allocate(1, sizeof(lane_link)),
                        .link_capacity = 1,
                        .seen_by = allocate(node_count, sizeof(uint32_t))};
}

static void free_graph(lane_graph *graph)
{
    free(graph->first_links);
    free(graph->links);
    free(graph->seen_by);
}

void require_reachable_stops(const sim_shift *shift, const sim_plant *plant)
{
    uint32_t count = plant->shape.own_node_count;
    reach known = {.forward = empty_graph(count),
                   .backward = empty_graph(count),
                   .queue = allocate(count, sizeof *known.queue),
                   .regions = allocate(count, sizeof *known.regions)};
    for (pdstar_node node = 0; node < count; node++)
        add_lanes(&known, plant->world, node);
    for (uint32_t i = 0; i < shift->vehicle_count; i++)
        check_vehicle(&known, shift->path, &shift->vehicles[i]);
    free_graph(&known.forward);
    free_graph(&known.backward);
    free(known.queue);
    free(known.regions);
}
