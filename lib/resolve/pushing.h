/* Priority inheritance with backtracking (PIBT; Okumura, Machida, Défago and Tamura, 2019): a robot takes its
 * best free node, and whoever stands there has to choose next. It keeps its own stack, so a line of any
 * length can be pushed. */
#ifndef PDS_PUSHING_H
#define PDS_PUSHING_H

#include <pdstar/world.h>

#include "base/map.h"

#include <stddef.h>

typedef struct pds_push_frame {
    uint32_t robot;
    uint32_t pulled; /* who follows it if it gets its first choice, or PDS_NONE */
    uint32_t tried, count;
    pdstar_node *choices;
} pds_push_frame;

/* Lists the nodes that the frame's robot would go to, best first, and sets `count`. `pusher` is a robot, or
 * PDS_NONE. */
typedef void pds_ranker(void *context, pds_push_frame *frame, uint32_t pusher);

typedef struct pds_pushing {
    pds_map *owners;          /* robots, by node << time_bits | time */
    uint32_t time_bits, time; /* the step leads from `time` to the one after */
    pdstar_node *from;        /* by robot */
    pdstar_node *to;          /* PDSTAR_NO_NODE until it has chosen */
    pds_push_frame *frames;
    pdstar_node *choices;
    uint32_t robot_count;
    bool allows_rings;
    pds_ranker *rank;
    void *context;
} pds_pushing;

bool pds_pushing_reserve(pds_pushing *pushing, const pdstar_allocator *allocator, uint32_t robot_count,
                         uint32_t most_degree);
void pds_pushing_free(pds_pushing *pushing, const pdstar_allocator *allocator);

static inline uint32_t pds_who_is_on(const pds_pushing *pushing, pdstar_node node)
{
    return pds_map_get(pushing->owners, (node << pushing->time_bits) + pushing->time);
}

static inline uint32_t pds_who_takes(const pds_pushing *pushing, pdstar_node node)
{
    return pds_map_get(pushing->owners, (node << pushing->time_bits) + pushing->time + 1);
}

static inline void pds_send(pds_pushing *pushing, uint32_t robot, pdstar_node node)
{
    pushing->to[robot] = node;
    pds_map_set(pushing->owners, (node << pushing->time_bits) + pushing->time + 1, robot);
}

/* Whether a node is free for a robot, given the choices made so far. */
bool pds_can_take(const pds_pushing *pushing, uint32_t robot, pdstar_node node);

/* Chooses for a robot and for those that it pushes. False if it had to stay on a node that is taken. */
bool pds_push(pds_pushing *pushing, uint32_t robot);

/* Sorts a frame's choices as they are added. `keys` is the ranker's scratch, one for each choice. */
static inline void pds_add_choice(pds_push_frame *frame, uint64_t *keys, pdstar_node node, uint64_t key)
{
    uint32_t hole = frame->count++;
    for (; hole > 0 && keys[hole - 1] > key; hole--) {
        keys[hole] = keys[hole - 1];
        frame->choices[hole] = frame->choices[hole - 1];
    }
    keys[hole] = key;
    frame->choices[hole] = node;
}

#endif
