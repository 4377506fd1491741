/* Finds the boxes near a box: a binary tree of bounds, over boxes in Z-order. Unlike cells, it does not care
 * how large the boxes are, or how far apart. */
#ifndef PDS_BOX_TREE_H
#define PDS_BOX_TREE_H

#include <pdstar/world.h>

#include <stdbool.h>

/* Both corners are inside. A box that is given lies on one level, z, and x and y are within 2^30 of 0. */
typedef struct pds_box {
    pdstar_point low, high;
} pds_box;

/* Entry 1 is the root, entry i bounds 2i and 2i + 1, and the leaves start at `width`. */
typedef struct pds_box_tree {
    uint32_t count, width;
    pds_box *entries;
    uint32_t *numbers; /* of the boxes, by leaf */
} pds_box_tree;

typedef pds_box pds_box_of(const void *context, uint32_t number);

/* The tree must be freed even if memory runs out. */
bool pds_box_tree_build(pds_box_tree *tree, const pdstar_allocator *allocator, uint32_t count,
                        pds_box_of *box_of, const void *context);
void pds_box_tree_free(pds_box_tree *tree, const pdstar_allocator *allocator);

/* Lists the boxes on the same level that are within `reach` in x and in y. Returns how many. */
uint32_t pds_box_tree_find(const pds_box_tree *tree, pds_box box, int32_t reach, uint32_t *numbers);

/* A lower bound, in linear time, on the ordered pairs of boxes that lie wholly within `span` of each other.
 */
uint64_t pds_box_tree_close_pairs(const pds_box_tree *tree, uint32_t span);

#endif
