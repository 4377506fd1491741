/* Passages: one-wide corridors with room to wait at both ends and no short way round. They are plain data, so
 * nobody has to walk a floor that may have changed since they were found. */
#ifndef PDS_PASSAGES_H
#define PDS_PASSAGES_H

#include "survey/region.h"
#include "tuning/tuning.h"

enum {
    PDS_VICINITY_HOPS = 16
};

/* Passage p has the ends 2p and 2p + 1. Its nodes run from the first one's door to the second one's. */
typedef struct pds_passage {
    pds_entrance ends[2];
    uint32_t first_node, length;
} pds_passage;

typedef struct pds_passages {
    pds_passage *all;
    uint32_t count;
    pdstar_node *nodes;
    uint32_t node_count;
    pds_map vicinities; /* by node: see pds_vicinity_at */
    uint32_t vicinity_count;
} pds_passages;

/* The nearest end of a passage, and how far off its door is: 0 inside. */
typedef struct pds_vicinity {
    uint32_t end; /* PDS_NONE if none is near */
    uint32_t hops;
} pds_vicinity;

/* `region` is scratch that the caller keeps and frees. False if there is no memory. */
bool pds_find_passages(pds_passages *passages, const pdstar_allocator *allocator, const pdstar_graph *graph,
                       const pds_survey_tuning *tuning, pds_region *region);
void pds_passages_free(pds_passages *passages, const pdstar_allocator *allocator);

/* Whether a passage is still a two-way corridor between its mouths. */
bool pds_passage_stands(const pds_passages *passages, uint32_t passage, const pdstar_graph *graph);

static inline pds_vicinity pds_vicinity_at(const pds_passages *passages, pdstar_node node)
{
    uint32_t code = passages->count ? pds_map_get(&passages->vicinities, node) : PDS_NONE;
    return code == PDS_NONE ? (pds_vicinity){PDS_NONE, 0}
                            : (pds_vicinity){code / PDS_VICINITY_HOPS, code % PDS_VICINITY_HOPS};
}

static inline const pds_entrance *pds_entrance_of(const pds_passages *passages, uint32_t end)
{
    return &passages->all[end / 2].ends[end % 2];
}

/* The node that lies so many steps inside an end's door. */
static inline pdstar_node pds_passage_node(const pds_passages *passages, uint32_t end, uint32_t steps)
{
    const pds_passage *passage = &passages->all[end / 2];
    return passages->nodes[passage->first_node + (end % 2 ? passage->length - 1 - steps : steps)];
}

#endif
