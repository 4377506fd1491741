/* A few robots on a patch of floor, and a complete search of their joint moves (LaCAM; Okumura, 2023).
 * Pushing proposes each next arrangement. When that leads nowhere new, more and more robots have their moves
 * dictated, until every joint move has been tried. Nodes and robots are numbered from 0 here. */
#ifndef PDS_PUZZLE_H
#define PDS_PUZZLE_H

#include "motion/occupancy.h"
#include "resolve/pushing.h"

enum {
    PDS_MAX_PUZZLE_NODES = UINT16_MAX
};
#define PDS_PUZZLE_FAR UINT32_MAX

/* A node's first way is to stay on it. */
typedef struct pds_way {
    uint64_t graphs; /* a bit for each graph that has it */
    uint32_t first_extra;
    uint16_t to;
    uint8_t extra_count;
    bool is_slanted;
} pds_way;

typedef struct pds_member {
    uint8_t graph;
    bool is_idle;
    bool must_arrive; /* on a node where its cost is 0 */
    bool may_vanish;  /* from the floor, once it gets to such a node; that solves the puzzle too */
    bool must_leave;  /* in the joint move at hand, since it holds a place that the leader needs */
} pds_member;

typedef struct pds_arrangement {
    uint64_t combination;          /* of dictated moves, to try next */
    uint32_t dictated;             /* how many robots that is for */
    uint32_t parent;               /* or PDS_NONE; in a solution, turned round to name the next */
    uint32_t moves;                /* from the start */
    uint32_t same_hash, next_open; /* or PDS_NONE */
} pds_arrangement;

typedef enum {
    PDS_UNSOLVED,
    PDS_SOLVED,
    PDS_EXHAUSTED
} pds_verdict;

typedef struct pds_puzzle {
    uint32_t robot_count, node_count, place_count;
    uint32_t most_degree;
    bool has_extras;
    uint32_t *first_way; /* by node, and one more */
    pds_way *ways;
    uint32_t *extras;
    pds_member *members;
    uint32_t *costs; /* by robot, then by node */

    pds_arrangement *arrangements;
    uint16_t *layouts; /* for each arrangement: each robot's node, then the robots in order */
    uint32_t arrangement_count;
    uint32_t current, first_open; /* or PDS_NONE */
    uint32_t *hash_chains;
    uint32_t chain_count;
    uint64_t tries;
    uint64_t most_bytes; /* that room was ever made for */
    bool has_skipped;    /* some joint moves or some outcome, so that exhausting the rest proves nothing */
    uint32_t restart_one_in;
    uint64_t seed, random;
    pds_pushing pushing;
    pds_occupancy occupancy; /* of the joint move at hand */
    uint32_t *keepers;       /* by place: the robot that it is kept for in that move, or PDS_NONE */
} pds_puzzle;

static inline uint16_t *pds_puzzle_layout(const pds_puzzle *puzzle, uint32_t arrangement)
{
    return puzzle->layouts + (size_t)arrangement * 2 * puzzle->robot_count;
}

static inline uint32_t pds_puzzle_cost(const pds_puzzle *puzzle, uint32_t robot, uint32_t node)
{
    return puzzle->costs[(size_t)robot * puzzle->node_count + node];
}

static inline bool pds_may_use(const pds_puzzle *puzzle, uint32_t robot, const pds_way *way)
{
    return way->graphs >> puzzle->members[robot].graph & 1;
}

/* ---- puzzle.c ---- */

/* Makes room for the search and for `tries` more tries. The counts must be set. */
bool pds_puzzle_reserve(pds_puzzle *puzzle, const pdstar_allocator *allocator, uint64_t tries);

/* Starts from the first layout, which the caller has filled in. */
void pds_puzzle_start(pds_puzzle *puzzle, bool allows_rings, uint32_t restart_one_in, uint64_t seed);

/* Goes on for at most `tries` joint moves. A solution is a chain from arrangement 0. */
pds_verdict pds_puzzle_search(pds_puzzle *puzzle, uint64_t tries);

uint64_t pds_puzzle_bytes(const pds_puzzle *puzzle, uint64_t arrangement_count);
void pds_puzzle_free(pds_puzzle *puzzle, const pdstar_allocator *allocator);

/* ---- trading.c ---- */

/* Before a joint move: keeps the extra places of the leader's best way for it, and marks who holds them. */
void pds_clear_way_for(pds_puzzle *puzzle, uint32_t leader);

/* The pds_ranker of a puzzle. */
void pds_rank_for_puzzle(void *context, pds_push_frame *frame, uint32_t pusher);

#endif
