/* The faster copy of the arcs of a plant, whose costs would otherwise be worked out again and again. */
#ifndef PDS_LISTING_H
#define PDS_LISTING_H

#include "search/graph.h"

/* Lists a graph's arcs if it is of a plant; the caller frees `arcs_out`. False if there is no memory. */
bool pds_graph_start_listing(pdstar_graph *graph, const pdstar_allocator *allocator);

/* Brings a graph up to date with a log of the nodes whose ways out have changed, from a position in it. */
void pds_graph_relist(pdstar_graph *graph, const pds_log *log, uint64_t since);

#endif
