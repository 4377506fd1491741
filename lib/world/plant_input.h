/* The host's description of a plant, checked and read record by record. */
#ifndef PDS_PLANT_INPUT_H
#define PDS_PLANT_INPUT_H

#include "world/names.h"

/* Copies the description, fills in its defaults, and checks each record by itself. Nothing is allocated. */
pdstar_status pds_read_plant(pdstar_plant *spec, const pdstar_plant *given, pdstar_error *error);

pdstar_plant_node pds_given_node(const pdstar_plant *spec, pdstar_node node);
pds_label pds_given_label(const pdstar_plant *spec, pdstar_node node);

/* With its length filled in. */
pdstar_lane pds_given_lane(const pdstar_plant *spec, uint32_t index);

#endif
