/* A body on a grid as so many point robots that move together. It shares no logic with the library. */
#ifndef TESTS_CELL_MODEL_H
#define TESTS_CELL_MODEL_H

#include "floor.h"

enum {
    MOST_SWEPT = 4 * PDSTAR_MAX_BODY_CELLS * PDSTAR_MAX_BODY_CELLS
};

typedef struct cell_body {
    uint32_t length, width;
    traveller who;
} cell_body;

bool body_is_on_grid(const floor_model *floor, const cell_body *body, pdstar_node node);
bool body_covers(const floor_model *floor, const cell_body *body, pdstar_node node, pdstar_node cell);
bool body_fits(const floor_model *floor, const cell_body *body, pdstar_node node);
bool body_can_drive(const floor_model *floor, const cell_body *body, const floor_edge *edge);

/* Lists the cells of a move or of standing, with repeats. */
uint32_t body_sweep(const floor_model *floor, const cell_body *body, pdstar_node from, pdstar_node to,
                    pdstar_node *cells);

/* Without turns. */
pdstar_cost body_route_cost(const floor_model *floor, const cell_body *body, pdstar_node from,
                            pdstar_node goal);

#endif
