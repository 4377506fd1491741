/* Conflicts as the paper resolves them (Algorithm 3), with its gaps closed. doc/paper.md lists those. */
#ifndef PDS_PAPER_H
#define PDS_PAPER_H

#include <pdstar/planner.h>

#include "fleet/robot.h"

/* Sets every mover's next state. False if there is no memory. */
bool pds_plan_as_paper(pdstar_planner *planner);

/* Sets one mover's next state from the `moves` that are left to it, which it may overwrite: a best one, else
 * the start of the cheapest detour, else the way back, else any that keeps a route, else its own state.
 * False if there is no memory. */
bool pds_choose_as_paper(pdstar_planner *planner, pds_mover *mover, pdstar_node came_from, pdstar_arc *moves,
                         uint32_t count);

#endif
