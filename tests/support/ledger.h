/* An allocator that counts, checks the sizes it is given back, and fails when told to. */
#ifndef TESTS_LEDGER_H
#define TESTS_LEDGER_H

#include "testing.h"

typedef struct ledger {
    pdstar_allocator allocator;
    uint64_t requests; /* failed ones included */
    uint64_t bytes, peak_bytes;
    uint64_t failing_request; /* from 1; 0 for none */
} ledger;

/* The ledger must stay where it is. */
const pdstar_allocator *open_ledger(ledger *book);

#endif
