/* A survey in a snapshot. It may be of the floor as it was, so it cannot be made again. */
#include "survey/survey.h"

static void mark_pocket_nodes(pds_archive *archive, pds_pockets *pockets, uint32_t node_count, uint32_t count)
{
    for (pdstar_node node = 0; node < node_count; node++) {
        uint32_t number = pds_map_get(&pockets->numbers, node);
        if (number != PDS_NONE && pds_require(archive, number < count, "a pocket out of range") &&
            pockets->nodes[number].end)
            pockets->in_pocket[node / 32] |= 1U << node % 32;
    }
}

static void store_pockets(pds_archive *archive, pds_pockets *pockets, uint32_t node_count)
{
    PDS_STORE_UP_TO(archive, pockets->outermost_count, node_count);
    if (!pockets->outermost_count)
        return;
    uint32_t count = pds_store_map(archive, &pockets->numbers, node_count, node_count);
    if (!pds_require(archive, count, "pockets without nodes") ||
        !PDS_MAKE_ROOM(archive, pockets->nodes, count) ||
        !PDS_MAKE_ROOM(archive, pockets->in_pocket, node_count / 32 + 1))
        return;
    for (pds_pocket_node *node = pockets->nodes; node < pockets->nodes + count; node++) {
        PDS_STORE_UP_TO(archive, node->end, count);
        if (!node->end)
            continue;
        PDS_STORE_BELOW(archive, node->first, node->end);
        PDS_STORE_BELOW(archive, node->outermost, pockets->outermost_count);
        PDS_STORE(archive, node->depth);
    }
    if (pds_is_restoring(archive))
        mark_pocket_nodes(archive, pockets, node_count, count);
}

static void store_passages(pds_archive *archive, pds_passages *passages, uint32_t node_count)
{
    PDS_STORE_LIST(archive, passages->nodes, passages->node_count, node_count);
    for (uint32_t i = 0; i < passages->node_count; i++)
        PDS_STORE_BELOW(archive, passages->nodes[i], node_count);
    PDS_STORE_LIST(archive, passages->all, passages->count, passages->node_count / 2);
    for (uint32_t i = 0, first = 0; i < passages->count; first += passages->all[i++].length) {
        pds_passage *passage = &passages->all[i];
        PDS_STORE_UP_TO(archive, passage->length, passages->node_count - first);
        if (!pds_require(archive, passage->length > 1, "too short a passage"))
            return;
        passage->first_node = first;
        for (uint32_t side = 0; side < 2; side++) {
            passage->ends[side].door = pds_passage_node(passages, 2 * i + side, 0);
            passage->ends[side].depth = 1;
            PDS_STORE_BELOW(archive, passage->ends[side].mouth, node_count);
        }
    }
    passages->vicinity_count =
        pds_store_map(archive, &passages->vicinities, node_count, 2 * passages->count * PDS_VICINITY_HOPS);
    pds_require(archive, passages->vicinity_count >= passages->node_count, "passages that are near nothing");
}

void pds_store_survey(pds_archive *archive, pds_survey *survey, uint32_t node_count)
{
    PDS_STORE(archive, survey->revision);
    PDS_STORE(archive, survey->due);
    store_pockets(archive, &survey->pockets, node_count);
    store_passages(archive, &survey->passages, node_count);
}
