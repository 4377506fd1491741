/* The faster copy of the arcs of a 4-connected grid. A graph does without it while a cost is too large for
 * it. */
#ifndef PDS_PACKING_H
#define PDS_PACKING_H

#include "search/graph.h"

/* Divides a new graph into blocks, if it is of the kind. */
void pds_graph_lay_out_blocks(pdstar_graph *graph);

/* Works out the arcs of one block. False if a cost is too large for them. */
bool pds_graph_pack_block(const pdstar_graph *graph, uint32_t block, pds_block_arcs *arcs);

/* Packs a graph if it has blocks; the caller frees `packed`. False if there is no memory. */
bool pds_graph_start_packing(pdstar_graph *graph, const pdstar_allocator *allocator);

/* Brings a graph up to date with a log of the nodes whose ways out have changed, from a position in it. */
void pds_graph_repack(pdstar_graph *graph, const pds_log *log, uint64_t since);

#endif
