/* How every shift is put to the planner. */
#ifndef SIM_SHIFT_RULE_H
#define SIM_SHIFT_RULE_H

enum {
    TICK_MILLISECONDS = 200,
    SHORTEST_PIECE_MILLIMETRES = 250,
    BASE_MILLISECONDS = 2000,
    OVERDUE_MILLISECONDS = 60000
};

#endif
