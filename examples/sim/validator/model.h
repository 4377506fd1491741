/* What the validator knows of the floor. */
#ifndef SIM_MODEL_H
#define SIM_MODEL_H

#include "validator.h"

/* A robot's number plus one, so that zeroed memory is an empty floor. */
typedef uint32_t robot_tag;
#define NOBODY 0u

enum {
    CELL_KNOWN = 1, /* the world is asked about a cell when a robot first needs it */
    CELL_BLOCKED = 2,
    CELL_ENDS_ROW = 4
};

typedef struct floor_cell {
    robot_tag occupant;
    robot_tag claimant; /* whose move in progress ends here or sweeps over it */
} floor_cell;

struct validator {
    const pdstar_world *world;
    pdstar_world_info shape;
    validator_rules rules;
    uint32_t robot_count;
    floor_cell *cells;
    uint8_t *cell_flags;
    pdstar_node *nodes;
    pdstar_node *targets; /* by tag: where its move in progress ends, or PDSTAR_NO_NODE */
    uint8_t *headings;
    bool *present, *paused;
    validator_move *unfinished; /* `ticks` counts down */
    validator_move *finished;
    validator_view view;
    char fault[200];
};

typedef struct node_name {
    char text[48];
} node_name;

/* As "(3,4)" or "node 7". */
node_name model_name(const validator *floor, pdstar_node node);

/* Records a fault, and returns false. */
bool model_fault(validator *floor, const char *format, ...) __attribute__((format(printf, 2, 3), cold));

uint8_t model_learn_cell(validator *floor, pdstar_node node);

static inline uint8_t model_cell_flags(validator *floor, pdstar_node node)
{
    return floor->cell_flags[node] ? floor->cell_flags[node] : model_learn_cell(floor, node);
}

/* Ends a robot's move in progress, and frees the cells that it claimed. */
void model_release_claims(validator *floor, uint32_t robot);

#endif
