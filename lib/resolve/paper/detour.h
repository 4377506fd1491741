/* One robot's step under the paper's rules, once the moves of others have ruled some of its own out. */
#ifndef PDS_DETOUR_H
#define PDS_DETOUR_H

#include "resolve/movers.h"

/* Chooses from the `moves` that are left to a mover, which it may overwrite: a best one, else the start of
 * the cheapest detour, else the way back, else any that keeps a route, else its own state. PDSTAR_NO_STATE if
 * there is no memory. */
pdstar_state pds_choose_as_paper(pds_routes *routes, const pds_mover *mover, pdstar_node came_from,
                                 pdstar_arc *moves, uint32_t count);

#endif
