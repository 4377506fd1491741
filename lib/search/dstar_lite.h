/* A short cut past the vtable for the default search. */
#ifndef PDS_DSTAR_LITE_H
#define PDS_DSTAR_LITE_H

#include "search/costs.h"

/* An instance's own costs if all of them are exact, as they are until a change touches it; else NULL. */
const pds_costs_view *pds_dstar_lite_exact_costs(const void *instance);

#endif
