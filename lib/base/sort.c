#include "base/sort.h"

#include <string.h>

enum {
    DIGIT_BITS = 8,
    DIGITS = 1 << DIGIT_BITS,
    FEW_ITEMS = 32
};

static void sort_few(pds_keyed *items, uint32_t count)
{
    for (uint32_t i = 1; i < count; i++) {
        pds_keyed item = items[i];
        uint32_t hole = i;
        for (; hole > 0 && items[hole - 1].key > item.key; hole--)
            items[hole] = items[hole - 1];
        items[hole] = item;
    }
}

static void sort_by_digit(pds_keyed *to, const pds_keyed *from, uint32_t count, uint32_t shift)
{
    uint32_t starts[DIGITS + 1] = {0};
    for (uint32_t i = 0; i < count; i++)
        starts[(from[i].key >> shift) % DIGITS + 1]++;
    for (uint32_t digit = 1; digit < DIGITS; digit++)
        starts[digit] += starts[digit - 1];
    for (uint32_t i = 0; i < count; i++)
        to[starts[(from[i].key >> shift) % DIGITS]++] = from[i];
}

void pds_sort(pds_keyed *items, uint32_t count)
{
    if (count <= FEW_ITEMS) {
        sort_few(items, count);
        return;
    }
    uint64_t varying = 0;
    for (uint32_t i = 1; i < count; i++)
        varying |= items[i].key ^ items[0].key;
    pds_keyed *sorted = items, *spare = items + count;
    for (uint32_t shift = 0; shift < 64; shift++) {
        if (!(varying >> shift & 1))
            continue;
        sort_by_digit(spare, sorted, count, shift);
        pds_keyed *emptied = sorted;
        sorted = spare;
        spare = emptied;
        shift += DIGIT_BITS - 1;
    }
    if (sorted != items)
        memcpy(items, sorted, count * sizeof *items);
}
