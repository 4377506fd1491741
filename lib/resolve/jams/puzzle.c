#include "resolve/jams/puzzle.h"

#include "base/memory.h"
#include "base/numbers.h"

#include <string.h>

enum {
    FEWEST_CHAINS = 1 << 8
};

uint64_t pds_puzzle_bytes(const pds_puzzle *puzzle, uint64_t arrangement_count)
{
    uint64_t each =
        sizeof(pds_arrangement) + 2 * sizeof(uint32_t) + 2ULL * puzzle->robot_count * sizeof(uint16_t);
    return (uint64_t)puzzle->robot_count * puzzle->node_count * sizeof(uint32_t) + arrangement_count * each;
}

static uint32_t *chain_of(const pds_puzzle *puzzle, const uint16_t *layout)
{
    uint64_t hash = 0;
    for (uint32_t robot = 0; robot < puzzle->robot_count; robot++)
        hash = hash * 0x10001 + layout[robot];
    return &puzzle->hash_chains[pds_mix(hash) & (puzzle->chain_count - 1)];
}

static void index_arrangement(pds_puzzle *puzzle, uint32_t index)
{
    uint32_t *chain = chain_of(puzzle, pds_puzzle_layout(puzzle, index));
    puzzle->arrangements[index].same_hash = *chain;
    *chain = index;
}

bool pds_puzzle_reserve(pds_puzzle *puzzle, const pdstar_allocator *allocator, uint64_t tries)
{
    /* One more is filled in before it is known to be new. */
    uint64_t count = puzzle->arrangement_count + tries + 2;
    puzzle->most_bytes = PDS_MAX(puzzle->most_bytes, pds_puzzle_bytes(puzzle, count));
    uint32_t chain_count = puzzle->arrangement_count ? puzzle->chain_count : FEWEST_CHAINS;
    while (chain_count < count / 2)
        chain_count *= 2;
    if (!PDS_RESERVE(allocator, puzzle->arrangements, count) ||
        !PDS_RESERVE(allocator, puzzle->layouts, count * 2 * puzzle->robot_count) ||
        !PDS_RESERVE(allocator, puzzle->hash_chains, chain_count) ||
        !PDS_RESERVE(allocator, puzzle->occupancy.slots.values, 2ULL * puzzle->place_count) ||
        !PDS_RESERVE(allocator, puzzle->keepers, puzzle->place_count) ||
        !pds_pushing_reserve(&puzzle->pushing, allocator, puzzle->robot_count, puzzle->most_degree))
        return false;
    if (puzzle->arrangement_count && chain_count == puzzle->chain_count)
        return true;
    puzzle->chain_count = chain_count;
    memset(puzzle->hash_chains, 0xff, chain_count * sizeof *puzzle->hash_chains);
    for (uint32_t i = 0; i < puzzle->arrangement_count; i++)
        index_arrangement(puzzle, i);
    return true;
}

void pds_puzzle_free(pds_puzzle *puzzle, const pdstar_allocator *allocator)
{
    PDS_FREE_ALL(allocator, puzzle->first_way, puzzle->ways, puzzle->extras, puzzle->members, puzzle->costs,
                 puzzle->arrangements, puzzle->layouts, puzzle->hash_chains, puzzle->keepers);
    pds_map_free(&puzzle->occupancy.slots, allocator);
    pds_pushing_free(&puzzle->pushing, allocator);
}

static void open_arrangement(pds_puzzle *puzzle, uint32_t parent)
{
    uint32_t index = puzzle->arrangement_count++;
    puzzle->arrangements[index] =
        (pds_arrangement){.parent = parent,
                          .moves = parent == PDS_NONE ? 0 : puzzle->arrangements[parent].moves + 1,
                          .next_open = puzzle->first_open};
    puzzle->current = puzzle->first_open = index;
    index_arrangement(puzzle, index);
}

void pds_puzzle_start(pds_puzzle *puzzle, bool allows_rings, uint32_t restart_one_in, uint64_t seed)
{
    puzzle->pushing.owners = &puzzle->occupancy.slots;
    puzzle->pushing.robot_count = puzzle->robot_count;
    puzzle->pushing.time_bits = 1;
    puzzle->pushing.allows_rings = allows_rings;
    puzzle->pushing.rank = pds_rank_for_puzzle;
    puzzle->pushing.context = puzzle;
    puzzle->random = puzzle->seed = seed;
    puzzle->restart_one_in = restart_one_in;
    puzzle->tries = 0;
    puzzle->first_open = PDS_NONE;
    open_arrangement(puzzle, PDS_NONE);
}

/* ---- One joint move ---- */

static uint32_t way_count(const pds_puzzle *puzzle, uint32_t node)
{
    return puzzle->first_way[node + 1] - puzzle->first_way[node];
}

/* Makes the dictated moves, and steps on to the next combination. The first robot's move is its highest
 * digit, so when some moves clash, every combination that starts with them is skipped at once. */
static bool dictate(pds_puzzle *puzzle, uint32_t index)
{
    pds_arrangement *at = &puzzle->arrangements[index];
    const uint16_t *layout = pds_puzzle_layout(puzzle, index), *order = layout + puzzle->robot_count;
    uint64_t all = 1;
    for (uint32_t i = 0; i < at->dictated; i++)
        all *= way_count(puzzle, layout[order[i]]);
    uint64_t digit_value = all;
    bool is_possible = true;
    for (uint32_t i = 0; is_possible && i < at->dictated; i++) {
        uint32_t robot = order[i], count = way_count(puzzle, layout[robot]);
        digit_value /= count;
        uint64_t digit = at->combination / digit_value + pds_mix((uint64_t)index << 16 | i) % count;
        const pds_way *way = &puzzle->ways[puzzle->first_way[layout[robot]] + digit % count];
        is_possible = pds_may_use(puzzle, robot, way) && pds_can_take(&puzzle->pushing, robot, way->to);
        if (is_possible)
            pds_send(&puzzle->pushing, robot, way->to);
    }
    at->combination += digit_value - at->combination % digit_value;
    if (at->combination >= all) {
        at->combination = 0;
        /* No budget reaches so far that the count could overflow, unless nearly all combinations clash. */
        at->dictated = all >> 56 ? puzzle->robot_count + 1 : at->dictated + 1;
        puzzle->has_skipped |= all >> 56 != 0;
    }
    return is_possible;
}

static const pds_way *way_taken(const pds_puzzle *puzzle, uint32_t robot)
{
    const pds_way *way = &puzzle->ways[puzzle->first_way[puzzle->pushing.from[robot]]];
    while (way->to != puzzle->pushing.to[robot])
        way++;
    return way;
}

/* Pushing has taken the ends of the moves. */
static bool are_extras_clear(pds_puzzle *puzzle)
{
    for (uint32_t robot = 0; robot < puzzle->robot_count; robot++) {
        const pds_way *way = way_taken(puzzle, robot);
        if (way->extra_count &&
            !pds_occupancy_take_extras(&puzzle->occupancy, puzzle->extras + way->first_extra,
                                       way->extra_count, robot))
            return false;
    }
    return true;
}

/* Notes whose standing holds each exclusion, so that robots do not choose what is bound to clash. */
static void note_exclusions(pds_puzzle *puzzle, const uint16_t *layout)
{
    memset(puzzle->keepers, 0xff, puzzle->place_count * sizeof *puzzle->keepers);
    for (uint32_t robot = 0; robot < puzzle->robot_count; robot++) {
        const pds_way *stay = &puzzle->ways[puzzle->first_way[layout[robot]]];
        for (uint32_t i = 0; i < stay->extra_count; i++)
            puzzle->keepers[puzzle->extras[stay->first_extra + i]] = robot;
    }
}

static bool choose(pds_puzzle *puzzle, uint32_t robot)
{
    return puzzle->pushing.to[robot] != PDSTAR_NO_NODE || pds_push(&puzzle->pushing, robot);
}

/* Pushing only moves whoever stands on a node. Those that hold the leader's other places choose right after
 * it, while they can still push the rest. */
static bool make_way(pds_puzzle *puzzle, const uint16_t *layout, uint32_t leader)
{
    note_exclusions(puzzle, layout);
    pds_clear_way_for(puzzle, leader);
    bool is_possible = choose(puzzle, leader);
    for (uint32_t robot = 0; is_possible && robot < puzzle->robot_count; robot++)
        is_possible = !puzzle->members[robot].must_leave || choose(puzzle, robot);
    return is_possible;
}

static bool propose(pds_puzzle *puzzle, uint32_t index)
{
    pds_pushing *pushing = &puzzle->pushing;
    const uint16_t *layout = pds_puzzle_layout(puzzle, index), *order = layout + puzzle->robot_count;
    memset(puzzle->occupancy.slots.values, 0xff, (size_t)puzzle->place_count * 2 * sizeof(uint32_t));
    for (uint32_t robot = 0; robot < puzzle->robot_count; robot++) {
        pushing->from[robot] = layout[robot];
        pushing->to[robot] = PDSTAR_NO_NODE;
        pds_occupancy_stand(&puzzle->occupancy, layout[robot], robot);
    }
    if (!dictate(puzzle, index) || (puzzle->has_extras && !make_way(puzzle, layout, order[0])))
        return false;
    for (uint32_t i = 0; i < puzzle->robot_count; i++)
        if (!choose(puzzle, order[i]))
            return false;
    return !puzzle->has_extras || are_extras_clear(puzzle);
}

/* ---- The search ---- */

/* Robots that have arrived go to the back, so the order is by how long each has been under way. */
static void write_layout(pds_puzzle *puzzle, uint16_t *layout, const uint16_t *old_order)
{
    uint16_t *order = layout + puzzle->robot_count;
    for (uint32_t robot = 0; robot < puzzle->robot_count; robot++)
        layout[robot] = (uint16_t)puzzle->pushing.to[robot];
    for (int arrived = 0; arrived < 2; arrived++)
        for (uint32_t i = 0; i < puzzle->robot_count; i++)
            if ((pds_puzzle_cost(puzzle, old_order[i], layout[old_order[i]]) == 0) == arrived)
                *order++ = old_order[i];
}

/* Goes to the arrangement that was just proposed. */
static void advance(pds_puzzle *puzzle)
{
    uint32_t from = puzzle->current;
    uint16_t *layout = pds_puzzle_layout(puzzle, puzzle->arrangement_count);
    write_layout(puzzle, layout, pds_puzzle_layout(puzzle, from) + puzzle->robot_count);
    uint32_t known = *chain_of(puzzle, layout);
    while (known != PDS_NONE &&
           memcmp(layout, pds_puzzle_layout(puzzle, known), puzzle->robot_count * sizeof *layout) != 0)
        known = puzzle->arrangements[known].same_hash;
    if (known == PDS_NONE) {
        open_arrangement(puzzle, from);
        return;
    }
    pds_arrangement *again = &puzzle->arrangements[known];
    if (puzzle->arrangements[from].moves + 1 < again->moves) {
        again->moves = puzzle->arrangements[from].moves + 1;
        again->parent = from;
    }
    puzzle->current = pds_random_below(&puzzle->random, puzzle->restart_one_in) ? known : 0;
}

static bool is_solution(const pds_puzzle *puzzle, uint32_t index)
{
    const uint16_t *layout = pds_puzzle_layout(puzzle, index);
    bool have_arrived = true;
    for (uint32_t robot = 0; robot < puzzle->robot_count; robot++) {
        const pds_member *member = &puzzle->members[robot];
        if (!member->must_arrive && !member->may_vanish)
            continue;
        bool is_there = !pds_puzzle_cost(puzzle, robot, layout[robot]);
        if (is_there && member->may_vanish)
            return true;
        have_arrived &= is_there || !member->must_arrive;
    }
    return have_arrived;
}

static void turn_chain_round(pds_puzzle *puzzle)
{
    for (uint32_t index = puzzle->current, next = PDS_NONE; index != PDS_NONE;) {
        uint32_t parent = puzzle->arrangements[index].parent;
        puzzle->arrangements[index].parent = next;
        next = index;
        index = parent;
    }
}

static bool is_spent(const pds_puzzle *puzzle, uint32_t index)
{
    return puzzle->arrangements[index].dictated > puzzle->robot_count;
}

pds_verdict pds_puzzle_search(pds_puzzle *puzzle, uint64_t tries)
{
    for (uint64_t end = puzzle->tries + tries; !is_solution(puzzle, puzzle->current); puzzle->tries++) {
        if (puzzle->tries == end)
            return PDS_UNSOLVED;
        while (puzzle->first_open != PDS_NONE && is_spent(puzzle, puzzle->first_open))
            puzzle->first_open = puzzle->arrangements[puzzle->first_open].next_open;
        if (puzzle->first_open == PDS_NONE)
            return PDS_EXHAUSTED;
        if (is_spent(puzzle, puzzle->current))
            puzzle->current = puzzle->first_open;
        if (propose(puzzle, puzzle->current))
            advance(puzzle);
    }
    turn_chain_round(puzzle);
    return PDS_SOLVED;
}
