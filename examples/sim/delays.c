#include "delays.h"

#include <stdlib.h>

sim_delays delays_create(double probability, uint64_t seed, uint32_t robot_count)
{
    return (sim_delays){.probability = probability,
                        .rolls = {seed},
                        .failed = allocate(robot_count, sizeof(uint32_t)),
                        .has_failed = allocate(robot_count, sizeof(bool)),
                        .first_follower = allocate(robot_count, sizeof(uint32_t)),
                        .next_follower = allocate(robot_count, sizeof(uint32_t))};
}

void delays_destroy(sim_delays *delays)
{
    free(delays->failed);
    free(delays->has_failed);
    free(delays->first_follower);
    free(delays->next_follower);
}

static void chain_followers(sim_delays *delays, const pdstar_move *moves, uint32_t count)
{
    /* Only the chains of robots that move are read, so only they need clearing. */
    for (uint32_t i = 0; i < count; i++)
        delays->first_follower[robot_number(moves[i].robot)] = 0;
    for (uint32_t i = 0; i < count; i++) {
        uint32_t leader = robot_number(moves[i].after);
        if (moves[i].after != PDSTAR_NO_ROBOT) {
            delays->next_follower[i] = delays->first_follower[leader];
            delays->first_follower[leader] = i + 1;
        }
    }
}

uint32_t delays_choose(sim_delays *delays, const pdstar_move *moves, uint32_t count)
{
    uint32_t failed_count = 0;
    for (uint32_t i = 0; i < count; i++) {
        delays->has_failed[i] = dice_chance(&delays->rolls, delays->probability);
        if (delays->has_failed[i])
            delays->failed[failed_count++] = i;
    }
    chain_followers(delays, moves, count);
    /* The list grows as it is read. A move joins it once, so a ring of followers ends too. */
    for (uint32_t i = 0; i < failed_count; i++) {
        const pdstar_move *leader = &moves[delays->failed[i]];
        for (uint32_t link = delays->first_follower[robot_number(leader->robot)]; link;
             link = delays->next_follower[link - 1]) {
            bool was_cleared_earlier = moves[link - 1].after_sequence < leader->sequence;
            if (!delays->has_failed[link - 1] && !was_cleared_earlier) {
                delays->has_failed[link - 1] = true;
                delays->failed[failed_count++] = link - 1;
            }
        }
    }
    return failed_count;
}
