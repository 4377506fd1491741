/* Conflicts as the paper resolves them (Algorithm 3), with its gaps closed. */
#ifndef PDS_PAPER_H
#define PDS_PAPER_H

#include <pdstar/planner.h>

#include <stdbool.h>

bool pds_plan_as_paper(pdstar_planner *planner);

#endif
