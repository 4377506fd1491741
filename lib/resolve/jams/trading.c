/* How robots rank their moves in a puzzle. Where two must pass each other in a corridor, pushing alone would
 * have them shove to and fro; instead one backs off to the nearest junction and draws the other after it, and
 * they trade places there (the swap of Okumura's LaCAM*, 2023). */
#include "base/numbers.h"
#include "resolve/jams/puzzle.h"

enum {
    NOISE_BITS = 8,
    TIE_BITS = NOISE_BITS + 2
};

/* A robot's node in a corridor, and the node that it has just come from. */
typedef struct stride {
    uint32_t behind, here;
} stride;

/* A dead end with a robot at home in it is no place to step aside. */
static bool is_taken_nook(const pds_puzzle *puzzle, uint32_t node)
{
    uint32_t there = pds_who_is_on(&puzzle->pushing, node);
    return there != PDS_NONE && puzzle->first_way[node + 1] - puzzle->first_way[node] == 2 &&
           !pds_puzzle_cost(puzzle, there, node);
}

/* Returns how many ways lead on, and takes the way if there is just one. */
static uint32_t go_on(const pds_puzzle *puzzle, stride *walk)
{
    uint32_t count = 0, next = 0;
    for (uint32_t i = puzzle->first_way[walk->here] + 1; i < puzzle->first_way[walk->here + 1]; i++) {
        const pds_way *way = &puzzle->ways[i];
        if (way->to != walk->behind && !way->is_slanted && !is_taken_nook(puzzle, way->to)) {
            next = way->to;
            count++;
        }
    }
    if (count == 1)
        *walk = (stride){walk->here, next};
    return count;
}

static bool gains(const pds_puzzle *puzzle, uint32_t robot, uint32_t from, uint32_t to)
{
    return pds_puzzle_cost(puzzle, robot, to) < pds_puzzle_cost(puzzle, robot, from);
}

/* Whether pushing would take `ahead` to a dead end or to the pusher's goal, with its own goal behind. */
static bool must_trade(const pds_puzzle *puzzle, uint32_t pusher, uint32_t ahead, stride walk)
{
    uint32_t ways = 1;
    while (ways == 1 && gains(puzzle, pusher, walk.behind, walk.here))
        ways = go_on(puzzle, &walk);
    if (ways > 1 || !(ways == 0 || pds_puzzle_cost(puzzle, pusher, walk.behind) == 0))
        return false;
    /* A robot with nowhere to go is as much in the way at the end of a dead end. */
    return gains(puzzle, ahead, walk.here, walk.behind) || (ways == 0 && puzzle->members[ahead].is_idle);
}

static bool has_junction(const pds_puzzle *puzzle, stride walk)
{
    for (uint32_t steps = 0; steps < puzzle->node_count; steps++) {
        uint32_t ways = go_on(puzzle, &walk);
        if (ways != 1)
            return ways > 1;
    }
    return false;
}

/* Whom a robot has to trade places with on its way to `wanted`: the robot there, one that would follow it
 * in, or PDS_NONE. */
static uint32_t trading_partner(const pds_puzzle *puzzle, uint32_t robot, uint32_t wanted)
{
    const pds_pushing *pushing = &puzzle->pushing;
    uint32_t here = pushing->from[robot], partner = PDS_NONE, there = pds_who_is_on(pushing, wanted);
    if (wanted == here)
        return PDS_NONE;
    if (there != PDS_NONE && pushing->to[there] == PDSTAR_NO_NODE &&
        must_trade(puzzle, robot, there, (stride){here, wanted}))
        partner = there;
    for (uint32_t i = puzzle->first_way[here] + 1; partner == PDS_NONE && i < puzzle->first_way[here + 1];
         i++) {
        uint32_t beside =
            puzzle->ways[i].to == wanted ? PDS_NONE : pds_who_is_on(pushing, puzzle->ways[i].to);
        if (beside != PDS_NONE && must_trade(puzzle, beside, robot, (stride){here, wanted}))
            partner = beside;
    }
    return partner != PDS_NONE && has_junction(puzzle, (stride){wanted, here}) ? partner : PDS_NONE;
}

static bool can_step(const pds_puzzle *puzzle, uint32_t robot, uint32_t to)
{
    uint32_t from = puzzle->pushing.from[robot];
    for (uint32_t i = puzzle->first_way[from]; i < puzzle->first_way[from + 1]; i++)
        if (puzzle->ways[i].to == to)
            return pds_may_use(puzzle, robot, &puzzle->ways[i]);
    return false;
}

/* The way that gains most, slanted only if no other gains; NULL if none does. */
static const pds_way *best_way(const pds_puzzle *puzzle, uint32_t robot)
{
    uint32_t here = puzzle->pushing.from[robot];
    const pds_way *best = NULL;
    for (uint32_t i = puzzle->first_way[here] + 1; i < puzzle->first_way[here + 1]; i++) {
        const pds_way *way = &puzzle->ways[i];
        if (!pds_may_use(puzzle, robot, way) || !gains(puzzle, robot, here, way->to))
            continue;
        if (!best || (way->is_slanted == best->is_slanted ? gains(puzzle, robot, best->to, way->to)
                                                          : best->is_slanted))
            best = way;
    }
    return best;
}

void pds_clear_way_for(pds_puzzle *puzzle, uint32_t leader)
{
    for (uint32_t robot = 0; robot < puzzle->robot_count; robot++)
        puzzle->members[robot].must_leave = false;
    const pds_way *way = best_way(puzzle, leader);
    for (uint32_t i = 0; way && i < way->extra_count; i++) {
        uint32_t place = puzzle->extras[way->first_extra + i];
        uint32_t holder =
            place < puzzle->node_count ? pds_who_is_on(&puzzle->pushing, place) : puzzle->keepers[place];
        if (holder != PDS_NONE && holder != leader)
            puzzle->members[holder].must_leave = true;
        puzzle->keepers[place] = holder == PDS_NONE ? leader : holder;
    }
}

static bool is_kept_from(const pds_puzzle *puzzle, uint32_t robot, uint32_t place)
{
    return puzzle->keepers[place] != PDS_NONE && puzzle->keepers[place] != robot;
}

/* Slanted moves, and those that need a place that another robot holds, are left to be dictated. */
static bool is_plain_choice(const pds_puzzle *puzzle, uint32_t robot, const pds_way *way)
{
    if (way->is_slanted || (puzzle->has_extras && is_kept_from(puzzle, robot, way->to)))
        return false;
    for (uint32_t i = 0; i < way->extra_count; i++)
        if (is_kept_from(puzzle, robot, puzzle->extras[way->first_extra + i]))
            return false;
    return pds_may_use(puzzle, robot, way);
}

void pds_rank_for_puzzle(void *context, pds_push_frame *frame, uint32_t pusher)
{
    pds_puzzle *puzzle = context;
    uint32_t robot = frame->robot, here = puzzle->pushing.from[robot];
    uint64_t keys[PDSTAR_MAX_DEGREE + 1];
    for (uint32_t i = puzzle->first_way[here]; i < puzzle->first_way[here + 1]; i++) {
        uint32_t node = puzzle->ways[i].to;
        if (!is_plain_choice(puzzle, robot, &puzzle->ways[i]) ||
            (node == here && puzzle->members[robot].must_leave))
            continue;
        uint64_t hindrance =
            node == here ? 0 : 1U + (pusher != PDS_NONE && gains(puzzle, pusher, here, node));
        uint64_t key = (uint64_t)pds_puzzle_cost(puzzle, robot, node) << TIE_BITS | hindrance << NOISE_BITS;
        pds_add_choice(frame, keys, node, key | pds_random_below(&puzzle->random, 1 << NOISE_BITS));
    }
    uint32_t partner = frame->count ? trading_partner(puzzle, robot, frame->choices[0]) : PDS_NONE;
    if (partner == PDS_NONE || !can_step(puzzle, partner, here))
        return;
    frame->pulled = partner;
    for (uint32_t i = 0, k = frame->count - 1; i < k; i++, k--) {
        pdstar_node worse = frame->choices[k];
        frame->choices[k] = frame->choices[i];
        frame->choices[i] = worse;
    }
}
