/* Looking ahead. Every robot always has a path for the coming ticks, and the paths never clash. Each tick
 * they are carried over, lengthened by a last step, and improved for as long as the effort lasts. Where a
 * path is one step long, only the lengthening is left. */
#ifndef PDS_LOOKAHEAD_H
#define PDS_LOOKAHEAD_H

#include "resolve/jams/jams.h"
#include "search/excerpt.h"

typedef struct pds_lookahead {
    /* Given, with what the inner loops read close at hand. */
    const pds_tick *tick;
    const pds_lineup *lineup;
    const pds_jams *jams;
    const pds_mover *movers;
    const pds_order *order;
    pds_routes *routes;
    pds_crowd_tuning tuning;
    bool is_parking;
    pdstar_cost most_regret;
    uint64_t loss_scale;

    /* Kept. */
    pdstar_state *kept_paths;
    uint32_t kept_count, kept_depth;
    bool kept_following;

    /* Caches. */
    bool knows_legs;      /* false after a tick that failed */
    struct pds_leg *legs; /* laid out like the paths */
    struct pds_legs_key *keys;
    pds_excerpt *excerpts;                   /* by slot */
    uint16_t (*excerpt_rows)[PDS_TILE_SIDE]; /* NULL unless the fleet is large */
    uint32_t excerpt_count;

    /* This tick's. */
    pds_choice *choices; /* by slot */
    pds_table table;

    /* Scratch. */
    uint8_t *roles;          /* by slot: the mover's, or fixed by a jam */
    struct pds_leg *options; /* by slot: the moves that could be its last step */
    uint8_t *option_counts;
    uint32_t option_stride;
    struct pds_score *scores;
    uint32_t *stack;
    pds_pushing pushing;
    struct pds_detours *chain;
    struct pds_seen_branch *seen;
    uint64_t random;
    uint64_t work, work_limit; /* steps tried in this tick */
    uint32_t attempt;
    uint32_t time_weights[PDS_MAX_DEPTH + 1];
} pds_lookahead;

/* Makes the choices. False if there is no memory. */
bool pds_lookahead_plan(pds_lookahead *lookahead, const pds_tick *tick, const pds_lineup *lineup,
                        const pds_jams *jams);
void pds_lookahead_commit(pds_lookahead *lookahead);
void pds_store_paths(pds_archive *archive, pds_lookahead *lookahead, const pds_tick *tick);
void pds_lookahead_free(pds_lookahead *lookahead, const pdstar_allocator *allocator);

/* Whether the last tick's paths were planned by the same rules. */
static inline bool pds_fits_kept_paths(const pds_lookahead *lookahead)
{
    return lookahead->table.depth == lookahead->kept_depth &&
           lookahead->table.allows_following == lookahead->kept_following;
}

#endif
