/* The faster copy of the arcs of a 4-connected grid. A graph gives it up when a cost is too large for it. */
#ifndef PDS_PACKING_H
#define PDS_PACKING_H

#include "search/graph.h"

/* Divides a new graph into blocks, if it is of the kind. */
void pds_graph_lay_out_blocks(pdstar_graph *graph);

/* Works out the arcs of one block. False if a cost is too large for them. */
bool pds_graph_pack_block(const pdstar_graph *graph, uint32_t block, pds_block_arcs *arcs);

/* Packs a graph if it has blocks. False if there is no memory. */
bool pds_graph_start_packing(pdstar_graph *graph, const pdstar_allocator *allocator);
void pds_graph_stop_packing(pdstar_graph *graph, const pdstar_allocator *allocator);

/* These bring a packed graph up to date, for the ways out of one node or of all. False if it has to stop. */
bool pds_graph_pack_node(pdstar_graph *graph, pdstar_node node);
bool pds_graph_pack_all(pdstar_graph *graph);

#endif
