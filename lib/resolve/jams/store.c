/* The open jams in a snapshot. It has each puzzle as it was set, and how long it was searched. Restoring
 * searches as long again, so the snapshot stays small, and no search tree has to be trusted. */
#include "resolve/jams/jam.h"

enum {
    TRIES_AT_ONCE = 1 << 12
};

static void store_way(pds_archive *archive, pds_puzzle *puzzle, pds_way *way, uint32_t first_extra)
{
    way->first_extra = first_extra;
    PDS_STORE_UP_TO(archive, way->to, puzzle->node_count - 1);
    PDS_STORE(archive, way->graphs);
    PDS_STORE_FLAG(archive, way->is_slanted);
    PDS_STORE_UP_TO(archive, way->extra_count, puzzle->has_extras ? PDS_MAX_EXTRAS : 0);
    for (uint32_t i = first_extra;
         i < first_extra + way->extra_count && PDS_MAKE_ROOM(archive, puzzle->extras, i + 1ULL); i++)
        PDS_STORE_BELOW(archive, puzzle->extras[i], puzzle->place_count);
}

static void store_ways(pds_archive *archive, pds_puzzle *puzzle)
{
    uint32_t *first_way = puzzle->first_way, extra_count = 0;
    for (uint32_t node = 0; node < puzzle->node_count && pds_is_sound(archive); node++) {
        uint32_t moves = first_way[node + 1] - first_way[node] - 1;
        PDS_STORE_UP_TO(archive, moves, puzzle->most_degree);
        first_way[node + 1] = first_way[node] + moves + 1;
        for (uint32_t i = first_way[node]; i < first_way[node + 1];
             extra_count += puzzle->ways[i++].extra_count) {
            store_way(archive, puzzle, &puzzle->ways[i], extra_count);
            pds_require(archive, (puzzle->ways[i].to == node) == (i == first_way[node]),
                        "a jam with a wrong move");
        }
    }
}

static void store_member(pds_archive *archive, pds_jam *jam, uint32_t robot, const pds_roster *roster)
{
    pds_puzzle *puzzle = &jam->puzzle;
    uint16_t *layout = pds_puzzle_layout(puzzle, 0), *order = layout + puzzle->robot_count;
    PDS_STORE(archive, jam->robots[robot]);
    pds_require(archive, pds_member_slot(jam, robot) < roster->slot_count, "a jam of unknown robots");
    PDS_STORE_UP_TO(archive, puzzle->members[robot].graph, PDS_GRAPHS - 1);
    PDS_STORE_FLAG(archive, puzzle->members[robot].is_idle);
    PDS_STORE_FLAG(archive, puzzle->members[robot].must_arrive);
    PDS_STORE_FLAG(archive, puzzle->members[robot].may_vanish);
    PDS_STORE_UP_TO(archive, layout[robot], puzzle->node_count - 1);
    PDS_STORE_UP_TO(archive, order[robot], puzzle->robot_count - 1);
    for (uint32_t other = 0; archive->source && other < robot; other++)
        pds_require(archive,
                    layout[other] != layout[robot] && order[other] != order[robot] &&
                        pds_member_slot(jam, other) != pds_member_slot(jam, robot),
                    "a robot twice in a jam");
    for (uint32_t node = 0; node < puzzle->node_count; node++)
        PDS_STORE(archive, puzzle->costs[(size_t)robot * puzzle->node_count + node]);
}

static void store_puzzle(pds_archive *archive, pds_jam *jam, const pds_tick *tick)
{
    pds_puzzle *puzzle = &jam->puzzle;
    puzzle->most_degree = tick->world->most_degree;
    puzzle->has_extras = tick->motion->most_extras;
    PDS_STORE_LIST(archive, jam->places, puzzle->place_count, tick->motion->place_count);
    PDS_STORE_UP_TO(archive, puzzle->node_count, PDS_MIN(puzzle->place_count, PDS_MAX_PUZZLE_NODES));
    for (uint32_t i = 0; i < puzzle->place_count; i++)
        PDS_STORE_BELOW(archive, jam->places[i],
                        i < puzzle->node_count ? tick->world->node_count : tick->motion->place_count);
    PDS_STORE_LIST(archive, jam->robots, puzzle->robot_count, puzzle->node_count);
    uint64_t cost_count = (uint64_t)puzzle->robot_count * puzzle->node_count;
    if (!pds_require(archive, cost_count && cost_count <= archive->end - archive->at,
                     "a jam of the wrong size") ||
        !PDS_MAKE_ROOM(archive, puzzle->first_way, puzzle->node_count + 1ULL) ||
        !PDS_MAKE_ROOM(archive, puzzle->ways, puzzle->node_count * (puzzle->most_degree + 1ULL)) ||
        !PDS_MAKE_ROOM(archive, puzzle->members, puzzle->robot_count) ||
        !PDS_MAKE_ROOM(archive, puzzle->costs, cost_count) ||
        !pds_require_memory(archive, !archive->source || pds_puzzle_reserve(puzzle, archive->allocator, 0)))
        return;
    store_ways(archive, puzzle);
    for (uint32_t robot = 0; robot < puzzle->robot_count && pds_is_sound(archive); robot++)
        store_member(archive, jam, robot, tick->roster);
    PDS_STORE_FLAG(archive, puzzle->pushing.allows_rings);
    PDS_STORE_FLAG(archive, puzzle->has_skipped);
    PDS_STORE(archive, puzzle->seed);
    PDS_STORE_UP_TO(archive, puzzle->tries, jam->kept.most_tries);
}

static void search_again(pds_archive *archive, pds_jam *jam, const pds_jam_tuning *tuning)
{
    pds_puzzle *puzzle = &jam->puzzle;
    uint64_t tries = puzzle->tries;
    pds_puzzle_start(puzzle, puzzle->pushing.allows_rings, tuning->restart_one_in, puzzle->seed);
    pds_verdict verdict;
    do {
        uint64_t more = PDS_MIN(tries - puzzle->tries, TRIES_AT_ONCE);
        if (!pds_require(archive, pds_puzzle_bytes(puzzle, puzzle->arrangement_count - 1) <= tuning->memory,
                         "too large a jam") ||
            !pds_require_memory(archive, pds_puzzle_reserve(puzzle, archive->allocator, more)))
            return;
        verdict = pds_puzzle_search(puzzle, more);
    } while (verdict == PDS_UNSOLVED && puzzle->tries < tries);
    pds_require(archive,
                verdict == (jam->kept.phase == PDS_JAM_PLAYING ? PDS_SOLVED : PDS_UNSOLVED) &&
                    jam->kept.played < puzzle->arrangement_count,
                "a jam that comes out otherwise");
}

static void fence_again(pds_archive *archive, pds_jams *jams, pds_jam *jam, const pds_tick *tick)
{
    if (!pds_require_memory(archive,
                            pds_map_reserve(&jams->fences, archive->allocator, tick->motion->place_count,
                                            (uint64_t)jams->fenced_count + jam->puzzle.place_count)))
        return;
    for (uint32_t i = 0; i < jam->puzzle.place_count; i++) {
        pds_require(archive, !pds_map_has(&jams->fences, jam->places[i]), "a place in two jams");
        pds_map_set(&jams->fences, jam->places[i], 0);
    }
    jam->now = jam->kept;
    pds_put_up_fence(jams, jam);
}

void pds_store_jams(pds_archive *archive, pds_jams *jams, const pds_tick *tick)
{
    for (pds_jam *jam = jams->all; jam < jams->all + PDS_MAX_JAMS; jam++) {
        PDS_STORE_UP_TO(archive, jam->kept.phase, PDS_JAM_PLAYING);
        if (!jam->kept.phase)
            continue;
        PDS_STORE(archive, jam->kept.played);
        PDS_STORE(archive, jam->kept.most_tries);
        PDS_STORE_UP_TO(archive, jam->patch, PDS_PATCH_HEMMED);
        PDS_STORE_BELOW(archive, jam->target, tick->world->node_count);
        PDS_STORE_UP_TO(archive, jam->level, UINT8_MAX);
        PDS_STORE(archive, jam->cost_to_beat);
        PDS_STORE(archive, jam->revision);
        PDS_STORE(archive, jam->without_route);
        store_puzzle(archive, jam, tick);
        if (!pds_is_restoring(archive))
            continue;
        if (pds_require(archive,
                        jam->kept.most_tries <=
                            pds_tries_in(&tick->tuning->jams, jam, tick->tuning->jams.most_ticks),
                        "too long a jam"))
            search_again(archive, jam, &tick->tuning->jams);
        fence_again(archive, jams, jam, tick);
    }
}
