/* Holding a planner to what it says of why robots stand. */
#ifndef TESTS_REASONS_H
#define TESTS_REASONS_H

#include "testing.h"

enum {
    LONGEST_CHAIN = 128
};

typedef struct chain {
    pdstar_wait waits[LONGEST_CHAIN];
    uint32_t length;
} chain;

/* Also checks that each link agrees with the states of its robots, and that the chain ends as dispatch.h
 * says. */
chain chain_of(pdstar_planner *planner, pdstar_robot robot);

/* The reason of its last link, or 0. */
static inline uint32_t root_of(const chain *why)
{
    return why->length ? why->waits[why->length - 1].reason : 0;
}

#endif
