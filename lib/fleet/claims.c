#include "fleet/fleet.h"

bool pds_claims_reserve(pdstar_planner *planner)
{
    pds_claims *claims = &planner->claims;
    const pdstar_allocator *allocator = &planner->allocator;
    uint64_t steps = (uint64_t)planner->slot_count * (planner->options.commit_steps + 1);
    uint64_t most = steps * (planner->world->most_extras + 2);
    return most < UINT32_MAX && PDS_RESERVE(allocator, claims->all, most) &&
           PDS_RESERVE(allocator, claims->sorted, 4 * steps) &&
           pds_map_reserve(&claims->latest, allocator, pds_world_place_count(planner->world), most);
}

void pds_claims_free(pds_claims *claims, const pdstar_allocator *allocator)
{
    pds_map_free(&claims->latest, allocator);
    pds_free(allocator, claims->all);
    pds_free(allocator, claims->sorted);
}

static void add_claim(pds_claims *claims, uint32_t place, uint32_t slot, uint64_t sequence, bool leaves)
{
    claims->all[claims->count++] = (pds_claim){sequence, slot, pds_map_get(&claims->latest, place), leaves};
    pds_map_set(&claims->latest, place, claims->count);
}

/* Each drive is sorted twice: among the drives of one tick, all leave their nodes before any enters one. */
void pds_claims_build(pdstar_planner *planner)
{
    pds_claims *claims = &planner->claims;
    uint32_t each = planner->options.commit_steps + 1, count = 0;
    for (uint32_t slot = 0; slot < planner->slot_count; slot++) {
        const pds_step *steps = pds_steps_of(planner, slot);
        for (uint32_t i = 0; i < planner->motions[slot].step_count; i++) {
            if (pds_node(planner, pds_state_before(planner, slot, i)) == pds_node(planner, steps[i].to))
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
        const pds_step *step = &planner->steps[claims->sorted[i].item];
        pdstar_node from = pds_node(planner, pds_state_before(planner, slot, index));
        if (claims->sorted[i].key % 2 == 0) {
            add_claim(claims, from, slot, step->sequence, true);
            continue;
        }
        uint32_t places[PDS_MAX_PLACES];
        for (uint32_t k = pds_places_of(planner->world, from, pds_node(planner, step->to), places); k-- > 0;)
            if (places[k] != from)
                add_claim(claims, places[k], slot, step->sequence, false);
    }
}

static bool still_stands(const pdstar_planner *planner, const pds_claim *claim)
{
    const pds_step *steps = pds_steps_of(planner, claim->slot);
    uint32_t count = planner->motions[claim->slot].step_count;
    return count && steps[0].sequence <= claim->sequence && claim->sequence <= steps[count - 1].sequence;
}

const pds_claim *pds_claims_walk(const pdstar_planner *planner, uint32_t place, const pds_claim *after)
{
    const pds_claims *claims = &planner->claims;
    if (!planner->has_steps)
        return NULL;
    uint32_t link = after ? after->earlier : pds_map_get(&claims->latest, place);
    while (link && !still_stands(planner, &claims->all[link - 1]))
        link = claims->all[link - 1].earlier;
    return link ? &claims->all[link - 1] : NULL;
}

const pds_claim *pds_claim_before(const pdstar_planner *planner, uint32_t place, uint32_t slot,
                                  uint64_t sequence)
{
    const pds_claim *claim = pds_claims_walk(planner, place, NULL);
    while (claim && (claim->slot != slot || claim->sequence != sequence))
        claim = pds_claims_walk(planner, place, claim);
    while (claim && claim->slot == slot && claim->sequence == sequence)
        claim = pds_claims_walk(planner, place, claim);
    return claim && claim->slot != slot ? claim : NULL;
}
