/* Fleet rules. Every robot always has a path for the coming ticks, and the paths never clash. Each tick they
 * are carried over, lengthened by a last step, and improved for as long as the effort lasts. At low effort a
 * path is one step long, and only the lengthening is left. */
#ifndef PDS_LOOKAHEAD_H
#define PDS_LOOKAHEAD_H

#include "fleet/robot.h"
#include "search/excerpt.h"

enum {
    PDS_MAX_DEPTH = 15,
    PDS_MAX_CHAIN = 32,
    PDS_TWIG_BITS = 9,
    PDS_MAX_TWIGS = 1 << PDS_TWIG_BITS,
    PDS_SEEN_BITS = 10,
    PDS_SEEN_TWIGS = 1 << PDS_SEEN_BITS,
    PDS_STEP_LOSS = 16, /* the loss of a wait, and of a detour that costs one typical step */
    PDS_FORBIDDEN = UINT16_MAX
};

/* One step of a path. Its loss is what it costs beyond the robot's best route. */
typedef struct pds_leg {
    pdstar_cost cost; /* from `state` to the target */
    pdstar_state state;
    uint16_t loss;
    bool is_done;    /* the path has touched the robot's goal */
    bool has_driven; /* the path has left its first node */
} pds_leg;

/* What a robot's legs were worked out for. */
typedef struct pds_legs_key {
    pdstar_node target;
    uint8_t heading, arrival;
    bool rests, is_valid;
} pds_legs_key;

/* What the improvement keeps about each robot. */
typedef struct pds_stake {
    uint32_t loss; /* of its whole path */
    uint32_t weight;
    uint32_t still_loss; /* of a path that never leaves its node */
    uint32_t attempt;    /* the last one that it failed in */
    uint8_t failures;
    bool is_pinned; /* fixed, or part of the chain at hand */
    bool is_extended;
    bool is_improved;
} pds_stake;

/* A path so far, as a node in a tree of them. */
typedef struct pds_twig {
    pds_leg leg;
    uint32_t loss;   /* of the path */
    uint32_t victim; /* the one robot in its way, plus one */
    uint32_t parent;
    uint32_t time;
} pds_twig;

/* One link of a chain: a robot, and its paths in order of loss, found as they are asked for. */
typedef struct pds_detours {
    uint32_t slot;
    uint32_t most_loss;
    uint32_t twig_count, open_count;
    uint64_t salt;
    int64_t gain;        /* of the chain so far, with this robot's old path given up */
    const pds_twig *end; /* of the path that it is trying */
    uint64_t open[PDS_MAX_TWIGS];
    pds_twig twigs[PDS_MAX_TWIGS];
} pds_detours;

typedef struct pds_seen_twig {
    uint32_t signature;
    uint32_t loss;
} pds_seen_twig;

typedef struct pds_lookahead {
    pdstar_state *kept_paths; /* from the last tick */
    uint32_t kept_count, kept_depth;
    pds_leg *legs; /* laid out like the paths; a cache of their costs */
    pds_legs_key *keys;
    pds_excerpt *excerpts;                   /* by slot */
    uint16_t (*excerpt_rows)[PDS_TILE_SIDE]; /* NULL unless the fleet is large */
    uint32_t excerpt_count;
    bool knows_legs;  /* false after a tick that failed */
    pds_leg *options; /* by slot: the moves that could be its last step */
    uint32_t option_stride;
    pds_stake *stakes;
    pds_detours *chain;
    pds_seen_twig *seen;
    uint64_t random;
    uint64_t work, work_limit; /* steps tried in this tick */
    uint64_t loss_scale;
    uint32_t attempt;
    uint32_t time_weights[PDS_MAX_DEPTH + 1];
} pds_lookahead;

/* ---- lookahead.c ---- */

bool pds_plan_ahead(pdstar_planner *planner);
void pds_commit_lookahead(pdstar_planner *planner);
void pds_lookahead_free(pds_lookahead *lookahead, const pdstar_allocator *allocator);

/* ---- carry_over.c ---- */

/* Fills the table with what still holds of the last tick's paths. */
void pds_carry_paths_over(pdstar_planner *planner);

/* ---- legs.c ---- */

/* Works out the legs of every free robot's path, and the options of those that want to move. */
void pds_price_paths(pdstar_planner *planner);

/* For a robot that does not, once it is pushed. */
void pds_list_options(pdstar_planner *planner, uint32_t slot);

/* Ends a path with one of its options, or with a wait for NULL. Reserving that is up to the caller. */
void pds_take_last_step(pdstar_planner *planner, uint32_t slot, const pds_leg *option);

/* ---- last_step.c ---- */

void pds_choose_last_steps(pdstar_planner *planner);

/* ---- chains.c ---- */

/* Tries to change a robot's path, and others in its way, so that together they gain at least `least_gain`.
 * Returns what they gained. */
int64_t pds_try_chain(pdstar_planner *planner, uint32_t slot, int64_t least_gain, uint64_t work);

/* ---- detours.c ---- */

/* The robot's own path must be out of the table, and the table the same at each call of pds_next_detour. */
void pds_start_detours(pdstar_planner *planner, pds_detours *detours, uint32_t slot, uint32_t most_loss);

/* Sets `end` to that of the next path; false when there are no more. */
bool pds_next_detour(pdstar_planner *planner, pds_detours *detours);

#endif
