/* Fleet rules, several steps ahead. Every robot always has a path for the coming ticks, and the paths never
 * clash. Each tick they are carried over, lengthened by a step, and improved for as long as the effort lasts:
 * one robot takes a better path, the one robot in its way finds another, and so on down a chain, which stands
 * if it ends in free space and gains more than it loses. (After EPIBT, Yukhnevich and Andreychuk, 2025, with
 * the gain criterion of Lin and Kernighan.) */
#ifndef PDS_LOOKAHEAD_H
#define PDS_LOOKAHEAD_H

#include "fleet/robot.h"

enum {
    PDS_MAX_DEPTH = 15,
    PDS_MAX_CHAIN = 32,
    PDS_TWIG_BITS = 9,
    PDS_MAX_TWIGS = 1 << PDS_TWIG_BITS,
    PDS_SEEN_TWIGS = 1 << 10
};

/* What the improvement keeps about each robot. */
typedef struct pds_stake {
    uint32_t loss; /* of its path, beside the best that it could do alone */
    uint32_t weight;
    uint32_t attempt; /* the last one that it failed in */
    uint16_t failures;
    bool is_pinned; /* fixed, or part of the chain at hand */
    bool is_extended;
} pds_stake;

/* A path so far, as a node in a tree of them. */
typedef struct pds_twig {
    pdstar_cost cost; /* from `state` to the target */
    pdstar_state state;
    uint32_t loss;
    uint32_t victim; /* the one robot in its way, plus one */
    uint16_t parent;
    uint8_t time;
    bool is_done; /* it has touched its goal */
} pds_twig;

/* One link of a chain: a robot, and its paths in order of loss, found as they are asked for. */
typedef struct pds_detours {
    uint32_t slot;
    uint32_t most_loss;
    uint32_t twig_count, open_count;
    uint32_t old_loss;
    uint64_t salt;
    int64_t gain; /* of the chain so far, with this robot's old path given up */
    pdstar_state old_path[PDS_MAX_DEPTH + 1];
    uint64_t open[PDS_MAX_TWIGS];
    pds_twig twigs[PDS_MAX_TWIGS];
} pds_detours;

typedef struct pds_seen_twig {
    uint32_t signature;
    uint32_t loss;
} pds_seen_twig;

typedef struct pds_lookahead {
    pdstar_state *kept_paths; /* from the last tick */
    uint32_t kept_count;
    pds_stake *stakes;
    pds_twig *ends; /* by slot: where its path is before the last step */
    pds_detours *chain;
    pds_seen_twig *seen;
    uint64_t random;
    uint64_t work; /* steps tried in this tick */
    uint64_t work_limit;
    uint64_t loss_scale;
    uint32_t attempt;
    uint32_t time_weights[PDS_MAX_DEPTH + 1];
    bool has_planned;
} pds_lookahead;

/* ---- lookahead.c ---- */

bool pds_needs_lookahead(const pdstar_planner *planner);
bool pds_plan_ahead(pdstar_planner *planner);
void pds_commit_lookahead(pdstar_planner *planner);
void pds_lookahead_free(pds_lookahead *lookahead, const pdstar_allocator *allocator);

/* ---- carry_over.c ---- */

/* Fills the table with what still holds of the last tick's paths. */
void pds_carry_paths_over(pdstar_planner *planner);

/* ---- detours.c ---- */

/* The loss of the path that a robot has in the table. Sets `end` to where it is before its last step. */
uint32_t pds_path_loss(pdstar_planner *planner, uint32_t slot, pds_twig *end);

/* Lists the steps that lose nothing from the end of a path. */
uint32_t pds_best_steps(pdstar_planner *planner, uint32_t slot, const pds_twig *end, pdstar_state *steps);

/* The robot's own path must be out of the table, and the table the same at each call of pds_next_detour. */
void pds_start_detours(pdstar_planner *planner, pds_detours *detours, uint32_t slot, uint32_t most_loss);

/* Writes the next path to the table's paths, without reserving it; NULL when there are no more. */
const pds_twig *pds_next_detour(pdstar_planner *planner, pds_detours *detours);

#endif
