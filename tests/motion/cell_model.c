#include "cell_model.h"

static pdstar_node cell_of(const floor_model *floor, const cell_body *body, pdstar_node node, uint32_t index)
{
    return node + index / body->length * floor->width + index % body->length;
}

bool body_is_on_grid(const floor_model *floor, const cell_body *body, pdstar_node node)
{
    return node % floor->width + body->length <= floor->width &&
           node / floor->width + body->width <= floor->height;
}

bool body_covers(const floor_model *floor, const cell_body *body, pdstar_node node, pdstar_node cell)
{
    return cell % floor->width - node % floor->width < body->length &&
           cell / floor->width - node / floor->width < body->width;
}

bool body_fits(const floor_model *floor, const cell_body *body, pdstar_node node)
{
    bool fits = body_is_on_grid(floor, body, node);
    for (uint32_t i = 0; fits && i < body->length * body->width; i++)
        fits = floor_is_open(floor, &body->who, cell_of(floor, body, node, i));
    return fits;
}

uint32_t body_sweep(const floor_model *floor, const cell_body *body, pdstar_node from, pdstar_node to,
                    pdstar_node *cells)
{
    EXPECT(body_is_on_grid(floor, body, from) && body_is_on_grid(floor, body, to));
    const floor_edge *edge = floor_find_edge(floor, from, to);
    EXPECT(edge || from == to);
    uint32_t count = 0;
    for (uint32_t i = 0; i < body->length * body->width; i++) {
        cells[count++] = cell_of(floor, body, from, i);
        cells[count++] = cell_of(floor, body, to, i);
        for (uint32_t k = 0; edge && k < edge->swept_count; k++)
            cells[count++] = cell_of(floor, body, edge->swept[k], i);
    }
    return count;
}

bool body_can_drive(const floor_model *floor, const cell_body *body, const floor_edge *edge)
{
    if (!body_is_on_grid(floor, body, edge->from) || !body_is_on_grid(floor, body, edge->to))
        return false;
    pdstar_node cells[MOST_SWEPT];
    for (uint32_t i = body_sweep(floor, body, edge->from, edge->to, cells); i-- > 0;)
        if (!floor_is_open(floor, &body->who, cells[i]) && !body_covers(floor, body, edge->from, cells[i]))
            return false;
    for (uint32_t i = 0; i < body->length * body->width; i++) {
        const floor_edge *own =
            floor_find_edge(floor, cell_of(floor, body, edge->from, i), cell_of(floor, body, edge->to, i));
        if (own->closed || own->barred >> body->who.robot_class & 1)
            return false;
    }
    return true;
}

pdstar_cost body_route_cost(const floor_model *floor, const cell_body *body, pdstar_node from,
                            pdstar_node goal)
{
    pdstar_cost *costs = zeroed(floor->node_count, sizeof *costs);
    bool *is_open = zeroed(floor->node_count, sizeof *is_open);
    for (pdstar_node node = 0; node < floor->node_count; node++)
        costs[node] = node == from ? 0 : PDSTAR_UNREACHABLE;
    for (pdstar_node best = from; best != goal && best != PDSTAR_NO_NODE;) {
        for (const floor_edge *edge = floor->nodes[best].first_out; edge; edge = edge->next_out) {
            if (costs[best] + edge->cost < costs[edge->to] && body_can_drive(floor, body, edge)) {
                costs[edge->to] = costs[best] + edge->cost;
                is_open[edge->to] = true;
            }
        }
        is_open[best] = false;
        best = PDSTAR_NO_NODE;
        for (pdstar_node node = 0; node < floor->node_count; node++)
            if (is_open[node] && (best == PDSTAR_NO_NODE || costs[node] < costs[best]))
                best = node;
    }
    pdstar_cost cost = costs[goal];
    free(is_open);
    free(costs);
    return cost;
}
