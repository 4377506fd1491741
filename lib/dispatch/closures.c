#include "dispatch/closures.h"

#include "base/heap.h"
#include "motion/areas.h"

#define ONE_BARRIER (UINT64_C(1) << 32) /* in a key, whose low half counts moves */

static pds_sweep sweep_of(const pds_tick *tick, uint32_t slot, pds_barrier move)
{
    const pds_motion *motion = tick->motion;
    return (pds_sweep){motion->covers_cells ? motion->classes[tick->roster->robots[slot].robot_class].shape
                                            : 0,
                       move.from, move.to};
}

/* The nodes that a move needs besides its start, among other places. */
static uint32_t list_places(const pds_motion *motion, pds_sweep move, uint32_t *places)
{
    uint32_t count = move.shape ? pds_swept_cells(motion, move, places)
                                : pds_move_places(motion, move.from, move.to, places);
    places[PDS_START_PLACE] = move.to;
    return count;
}

static bool could_be_opened(const pds_motion *motion, pds_sweep move)
{
    const pdstar_world *world = motion->world;
    if (move.shape && !pds_extent_is_on_grid(world, pds_extent_of(motion, move.shape), move.to))
        return false;
    uint32_t places[PDS_MAX_PLACES];
    for (uint32_t i = list_places(motion, move, places); i-- > 0;)
        if (places[i] < world->node_count && world->blocked[places[i]] == PDS_WALLED)
            return false;
    return true;
}

/* An entry's value is the first barrier on the way to its node. */
static void add_exits(const pds_tick *tick, uint32_t slot, const pdstar_graph *graph, pds_heap_entry from,
                      const pds_map *done, pds_list *open)
{
    pds_link links[PDSTAR_MAX_DEGREE], usable;
    for (uint32_t i = pds_world_all_exits(tick->world, from.state, links); i-- > 0;) {
        pds_heap_entry next = {from.key + 1, from.value, links[i].node, 0};
        if (pds_map_has(done, next.state))
            continue;
        if (!pds_world_link(tick->world, &graph->access, from.state, next.state, &usable)) {
            if (!could_be_opened(tick->motion, sweep_of(tick, slot, (pds_barrier){from.state, next.state})))
                continue;
            next.key += ONE_BARRIER;
            next.value = from.key < ONE_BARRIER ? (uint64_t)from.state << 32 | next.state : from.value;
        }
        pds_heap_push(open, next);
    }
}

bool pds_find_barrier(const pds_tick *tick, uint32_t slot, pds_barrier *barrier)
{
    const pds_robot *robot = &tick->roster->robots[slot];
    const pdstar_graph *graph =
        pds_terrain_graph(tick->terrain, pds_terrain_graph_index(tick->terrain, robot->robot_class));
    pds_account account = {.pool = &tick->terrain->pool};
    pds_list open = {0};
    pds_map done = {0};
    bool has_memory = graph && pds_heap_room(&open, &account, 1);
    if (has_memory)
        pds_heap_push(
            &open, (pds_heap_entry){0, UINT64_MAX,
                                    pds_node(tick->motion, pds_state_after_steps(tick->execution, slot)), 0});
    *barrier = (pds_barrier){PDSTAR_NO_NODE, PDSTAR_NO_NODE};
    for (uint32_t done_count = 0; has_memory && open.count;) {
        pds_heap_entry at = pds_heap_pop(&open);
        if (at.state == robot->goal.node) {
            *barrier = (pds_barrier){(pdstar_node)(at.value >> 32), (pdstar_node)at.value};
            break;
        }
        has_memory = pds_map_reserve(&done, tick->allocator, tick->world->node_count, done_count + 1ULL) &&
                     pds_heap_room(&open, &account, PDSTAR_MAX_DEGREE);
        if (!has_memory || pds_map_has(&done, at.state))
            continue;
        pds_map_set(&done, at.state, done_count++);
        add_exits(tick, slot, graph, at, &done, &open);
    }
    pds_list_free(&open, &account, sizeof(pds_heap_entry));
    pds_map_free(&done, tick->allocator);
    return has_memory;
}

void pds_name_closure(const pds_tick *tick, uint32_t slot, pds_barrier move, pdstar_wait *wait)
{
    const pdstar_world *world = tick->world;
    pds_access access = {.class_bit = 1U << tick->roster->robots[slot].robot_class};
    uint32_t places[PDS_MAX_PLACES];
    wait->reason = PDSTAR_WAIT_CLOSURE;
    for (uint32_t i = 0, count = list_places(tick->motion, sweep_of(tick, slot, move), places); i < count;
         i++) {
        wait->node = places[i];
        if (places[i] < world->node_count && !pds_world_is_open(world, &access, places[i]))
            return;
    }
    const pdstar_lane *lane =
        world->plant
            ? &world->plant->lanes[world->plant->pieces[pds_plant_edge(world, move.from, move.to)].lane]
            : NULL;
    wait->from = lane ? lane->from : move.from;
    wait->node = lane ? lane->to : move.to;
}
