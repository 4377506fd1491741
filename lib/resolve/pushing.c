#include "resolve/pushing.h"

#include "base/memory.h"

bool pds_pushing_reserve(pds_pushing *pushing, const pdstar_allocator *allocator, uint32_t robot_count,
                         uint32_t most_degree)
{
    return PDS_RESERVE(allocator, pushing->from, robot_count) &&
           PDS_RESERVE(allocator, pushing->to, robot_count) &&
           PDS_RESERVE(allocator, pushing->frames, robot_count) &&
           PDS_RESERVE(allocator, pushing->choices, robot_count * (most_degree + 1ULL));
}

void pds_pushing_free(pds_pushing *pushing, const pdstar_allocator *allocator)
{
    PDS_FREE_ALL(allocator, pushing->from, pushing->to, pushing->frames, pushing->choices);
}

static inline bool can_take(const pds_pushing *pushing, uint32_t robot, pdstar_node node)
{
    if (pds_who_takes(pushing, node) != PDS_NONE)
        return false;
    /* A ring, and a swap is a ring of two, closes only if somebody is coming to where this robot stands. */
    uint32_t behind = pds_who_takes(pushing, pushing->from[robot]);
    uint32_t ahead = behind == PDS_NONE ? PDS_NONE : pds_who_is_on(pushing, node);
    for (uint32_t length = 0; ahead != PDS_NONE && length < pushing->robot_count; length++) {
        if (ahead == behind)
            return false;
        if (pushing->allows_rings || pushing->to[ahead] == PDSTAR_NO_NODE)
            break;
        ahead = pds_who_is_on(pushing, pushing->to[ahead]);
    }
    return true;
}

bool pds_can_take(const pds_pushing *pushing, uint32_t robot, pdstar_node node)
{
    return can_take(pushing, robot, node);
}

static void open_frame(pds_pushing *pushing, pds_push_frame *frame, uint32_t robot, pdstar_node *choices,
                       uint32_t pusher)
{
    *frame = (pds_push_frame){.robot = robot, .pulled = PDS_NONE, .choices = choices};
    pushing->rank(pushing->context, frame, pusher);
}

static void pull_followers(pds_pushing *pushing, const pds_push_frame *last)
{
    for (const pds_push_frame *frame = pushing->frames; frame <= last; frame++) {
        pdstar_node left = pushing->from[frame->robot];
        if (frame->pulled != PDS_NONE && frame->tried == 1 && pushing->to[frame->pulled] == PDSTAR_NO_NODE &&
            can_take(pushing, frame->pulled, left))
            pds_send(pushing, frame->pulled, left);
    }
}

bool pds_push(pds_pushing *pushing, uint32_t robot)
{
    pds_push_frame *frame = pushing->frames;
    bool was_free = pds_who_takes(pushing, pushing->from[robot]) == PDS_NONE;
    open_frame(pushing, frame, robot, pushing->choices, PDS_NONE);
    for (;;) {
        if (frame->tried == frame->count) {
            /* It stays, which also turns away the robot that pushed it. */
            pds_send(pushing, frame->robot, pushing->from[frame->robot]);
            if (frame == pushing->frames)
                return was_free;
            frame--;
            pushing->to[frame->robot] = PDSTAR_NO_NODE;
            continue;
        }
        pdstar_node node = frame->choices[frame->tried++];
        if (!can_take(pushing, frame->robot, node))
            continue;
        pds_send(pushing, frame->robot, node);
        uint32_t there = pds_who_is_on(pushing, node);
        if (there == PDS_NONE || pushing->to[there] != PDSTAR_NO_NODE) {
            pull_followers(pushing, frame);
            return true;
        }
        open_frame(pushing, frame + 1, there, frame->choices + frame->count, frame->robot);
        frame++;
    }
}
