#include "execution/steps.h"

#include "base/memory.h"

bool pds_claims_reserve(pds_execution *execution)
{
    pds_claims *claims = &execution->claims;
    const pdstar_allocator *allocator = execution->allocator;
    if (execution->motion->needs_clearance)
        return true;
    uint64_t steps = (uint64_t)execution->roster->slot_count * execution->most_steps;
    uint64_t most = steps * (execution->motion->most_extras + 2);
    return most < UINT32_MAX && PDS_RESERVE(allocator, claims->all, most) &&
           PDS_RESERVE(allocator, claims->sorted, 4 * steps) &&
           pds_map_reserve(&claims->latest, allocator, execution->motion->place_count, most);
}

void pds_claims_free(pds_claims *claims, const pdstar_allocator *allocator)
{
    pds_map_free(&claims->latest, allocator);
    pds_free(allocator, claims->all);
    pds_free(allocator, claims->sorted);
}

static void add_claim(pds_claims *claims, uint32_t place, uint32_t slot, uint64_t sequence, bool leaves)
{
    claims->all[claims->count] = (pds_claim){sequence, slot, pds_map_get(&claims->latest, place), leaves};
    pds_map_set(&claims->latest, place, claims->count++);
}

/* Each drive is sorted twice: among the drives of one tick, all leave their nodes before any enters one. */
void pds_claims_build(pds_execution *execution)
{
    pds_claims *claims = &execution->claims;
    uint32_t each = execution->most_steps, count = 0;
    if (execution->motion->needs_clearance)
        return;
    for (uint32_t slot = 0; slot < execution->roster->slot_count; slot++) {
        const pds_step *steps = pds_steps_of(execution, slot);
        for (uint32_t i = 0; i < execution->lists[slot].count; i++) {
            if (pds_node_before(execution, slot, i) == pds_node_before(execution, slot, i + 1))
                continue;
            claims->sorted[count++] = (pds_keyed){2 * steps[i].sequence, slot * each + i};
            claims->sorted[count++] = (pds_keyed){2 * steps[i].sequence + 1, slot * each + i};
        }
    }
    pds_sort(claims->sorted, count);
    pds_map_clear(&claims->latest);
    claims->count = 0;
    for (uint32_t i = 0; i < count; i++) {
        uint32_t slot = claims->sorted[i].item / each, index = claims->sorted[i].item % each;
        uint64_t sequence = claims->sorted[i].key / 2;
        pdstar_node from = pds_node_before(execution, slot, index);
        bool leaves = claims->sorted[i].key % 2 == 0;
        uint32_t places[PDS_MAX_PLACES], held = pds_move_places(execution->motion, from, from, places);
        if (leaves) {
            while (held--)
                add_claim(claims, places[held], slot, sequence, !held);
            continue;
        }
        /* The extras of its start come first among a drive's. */
        for (uint32_t k = pds_step_places(execution, slot, index, places); k-- > 0;)
            if (k == PDS_END_PLACE || k > held)
                add_claim(claims, places[k], slot, sequence, false);
    }
}

static bool still_stands(const pds_execution *execution, const pds_claim *claim)
{
    const pds_step *steps = pds_steps_of(execution, claim->slot);
    uint32_t count = execution->lists[claim->slot].count;
    return count && steps[0].sequence <= claim->sequence && claim->sequence <= steps[count - 1].sequence;
}

const pds_claim *pds_claims_walk(const pds_execution *execution, uint32_t place, const pds_claim *after)
{
    const pds_claims *claims = &execution->claims;
    if (!execution->has_steps || execution->motion->needs_clearance)
        return NULL;
    uint32_t index = after ? after->earlier : pds_map_get(&claims->latest, place);
    while (index != PDS_NONE && !still_stands(execution, &claims->all[index]))
        index = claims->all[index].earlier;
    return index == PDS_NONE ? NULL : &claims->all[index];
}

const pds_claim *pds_claim_before(const pds_execution *execution, uint32_t place, uint32_t slot,
                                  uint64_t sequence)
{
    const pds_claim *claim = pds_claims_walk(execution, place, NULL);
    while (claim && (claim->slot != slot || claim->sequence != sequence))
        claim = pds_claims_walk(execution, place, claim);
    while (claim && claim->slot == slot && claim->sequence == sequence)
        claim = pds_claims_walk(execution, place, claim);
    return claim && claim->slot != slot ? claim : NULL;
}

uint32_t pds_claims_before(const pds_execution *execution, uint32_t slot, uint32_t index,
                           const pds_claim **claims)
{
    uint32_t places[PDS_MAX_PLACES], count = 0;
    uint64_t sequence = pds_steps_of(execution, slot)[index].sequence;
    for (uint32_t i = 0, place_count = pds_step_places(execution, slot, index, places); i < place_count;
         i++) {
        const pds_claim *claim = pds_claim_before(execution, places[i], slot, sequence);
        for (uint32_t k = 0; claim && k < count; k++)
            if (claims[k]->slot == claim->slot && claims[k]->sequence == claim->sequence)
                claim = NULL;
        if (claim)
            claims[count++] = claim;
    }
    return count;
}

uint32_t pds_index_of_claim(const pds_execution *execution, const pds_claim *claim)
{
    const pds_step *steps = pds_steps_of(execution, claim->slot);
    uint32_t index = 0;
    while (index + 1 < execution->lists[claim->slot].count && steps[index].sequence < claim->sequence)
        index++;
    return index;
}
