#include "snapshots.h"

#include <stdlib.h>
#include <string.h>

#include "planner/planner.h"

enum {
    LENGTH_AT = 12,
    CHECKSUM_BYTES = 4
};

snapshot take_snapshot(const pdstar_planner *planner)
{
    snapshot saved;
    EXPECT_OK(pdstar_planner_save(planner, NULL, 0, &saved.length, NULL));
    uint64_t length = saved.length;
    saved.bytes = zeroed((size_t)length, 1);
    EXPECT_OK(pdstar_planner_save(planner, saved.bytes, length, &saved.length, NULL));
    EXPECT_EQUAL(saved.length, length);
    return saved;
}

void reseal(snapshot saved)
{
    for (uint32_t i = 0; i < sizeof saved.length; i++)
        saved.bytes[LENGTH_AT + i] = (uint8_t)(saved.length >> 8 * i);
    uint32_t sum = UINT32_MAX;
    for (uint64_t i = 0; i < saved.length - CHECKSUM_BYTES; i++) {
        sum ^= saved.bytes[i];
        for (int bit = 0; bit < 8; bit++)
            sum = sum >> 1 ^ (sum & 1) * 0xedb88320;
    }
    for (uint32_t i = 0; i < CHECKSUM_BYTES; i++)
        saved.bytes[saved.length - CHECKSUM_BYTES + i] = (uint8_t)(~sum >> 8 * i);
}

/* Its version is the byte before it. */
static void outdate_memory(snapshot saved, pdstar_planner *planner)
{
    pds_archive counter = {.allocator = &planner->allocator};
    pds_store_memory(&counter, planner, true);
    saved.bytes[saved.length - CHECKSUM_BYTES - counter.at - 1] = 0;
    reseal(saved);
}

void restart(pdstar_world **world, pdstar_planner **planner, const pdstar_options *options, bool forgets)
{
    snapshot saved = take_snapshot(*planner);
    uint64_t hash = hash_of_fleet(*planner);
    if (forgets)
        outdate_memory(saved, *planner);
    pdstar_planner_destroy(*planner);
    pdstar_world_destroy(*world);
    pdstar_error error;
    EXPECT_THAT(pdstar_planner_restore(saved.bytes, saved.length, options, world, planner, &error) ==
                    PDSTAR_OK,
                "%s", error.message);
    EXPECT_EQUAL(hash_of_fleet(*planner), hash);
    snapshot again = take_snapshot(*planner);
    EXPECT(forgets ||
           (again.length == saved.length && !memcmp(again.bytes, saved.bytes, (size_t)saved.length)));
    free(saved.bytes);
    free(again.bytes);
}

/* The strides are those of the first release with snapshots, so that hashes can be kept for good. */
enum {
    INFO_BYTES = 72,
    GOAL_BYTES = 40,
    MOVE_BYTES = 48,
    PRECEDENCE_BYTES = 24
};

static uint64_t hash_words(uint64_t hash, const void *records, size_t bytes)
{
    for (size_t i = 0; i < bytes; i += sizeof(uint32_t)) {
        uint32_t word;
        memcpy(&word, (const char *)records + i, sizeof word);
        hash = hash_in(hash, word);
    }
    return hash_in(hash, bytes);
}

#define HASH_LIST(hash, function, stride, ...)                                   \
    do {                                                                         \
        uint32_t count_;                                                         \
        EXPECT_OK(function(__VA_ARGS__, NULL, 0, stride, &count_, NULL));        \
        void *items_ = zeroed(count_, stride);                                   \
        EXPECT_OK(function(__VA_ARGS__, items_, count_, stride, &count_, NULL)); \
        (hash) = hash_words(hash, items_, (size_t)count_ * (stride));            \
        free(items_);                                                            \
    } while (0)

uint64_t hash_of_fleet(const pdstar_planner *planner)
{
    pdstar_counters counters = {.size = sizeof counters};
    EXPECT_OK(pdstar_planner_get_counters(planner, &counters, NULL));
    uint64_t hash =
        hash_in(hash_in(hash_in(counters.ticks, counters.moves), counters.arrivals), counters.waits);
    HASH_LIST(hash, pdstar_planner_get_robots, INFO_BYTES, planner);
    HASH_LIST(hash, pdstar_planner_get_moves, MOVE_BYTES, planner);
    uint32_t count;
    EXPECT_OK(pdstar_planner_get_robots(planner, NULL, 0, 0, &count, NULL));
    pdstar_robot *ids = zeroed(count, sizeof *ids);
    EXPECT_OK(pdstar_planner_get_robots(planner, (void *)ids, count, sizeof *ids, &count, NULL));
    for (uint32_t i = 0; i < count; i++) {
        HASH_LIST(hash, pdstar_planner_get_goals, GOAL_BYTES, planner, ids[i]);
        HASH_LIST(hash, pdstar_planner_get_steps, MOVE_BYTES, planner, ids[i]);
        HASH_LIST(hash, pdstar_planner_get_precedences, PRECEDENCE_BYTES, planner, ids[i]);
    }
    free(ids);
    return hash;
}
