/* The small containers against the plainest way of doing the same. */
#include "ledger.h"

#include "base/heap.h"
#include "base/log.h"
#include "base/map.h"
#include "base/memory.h"
#include "base/numbers.h"
#include "base/sort.h"

static void exercise_map(uint32_t seed)
{
    enum {
        KEYS = 300
    };
    ledger book;
    const pdstar_allocator *allocator = open_ledger(&book);
    /* The map is an array from the start, becomes one as it grows, or never does. */
    const uint32_t spacings[] = {1, 40, 1 << 20}, spacing = spacings[seed % COUNT(spacings)];
    uint32_t values[KEYS], entries = 0;
    memset(values, 0xff, sizeof values);
    pds_map map = {0};
    for (int round = 0; round < 2000; round++) {
        EXPECT(pds_map_reserve(&map, allocator, KEYS * spacing, entries + 1));
        uint32_t key = roll(KEYS), value = chance(40) ? PDS_NONE : roll(9);
        entries += (uint32_t)(value != PDS_NONE) - (values[key] != PDS_NONE);
        pds_map_set(&map, key * spacing, values[key] = value);
        for (key = 0; round % 20 == 0 && key < KEYS; key++)
            EXPECT_EQUAL(pds_map_get(&map, key * spacing), values[key]);
    }
    pds_map_clear(&map);
    for (uint32_t key = 0; key < KEYS; key++)
        EXPECT_EQUAL(pds_map_get(&map, key * spacing), PDS_NONE);
    pds_map_free(&map, allocator);
    EXPECT(book.bytes == 0 && book.peak_bytes < 100000);
}

TEST(a_map_agrees_with_an_array)
{
    for_each_seed(30, exercise_map);
}

static void exercise_sort(uint32_t seed)
{
    uint32_t count = seed % 2 ? roll(40) : roll(3000);
    uint64_t mask = hash_in(seed, 0) & hash_in(seed, 1) & hash_in(seed, 2),
             *keys = zeroed(count, sizeof *keys);
    pds_keyed *items = zeroed(count, 2 * sizeof *items);
    for (uint32_t i = 0; i < count; i++) {
        keys[i] = hash_in(0, roll(count)) & (seed % 3 ? mask : UINT64_MAX);
        items[i] = (pds_keyed){keys[i], i};
    }
    pds_sort(items, count);
    for (uint32_t i = 0; i < count; i++) {
        EXPECT(items[i].item < count && items[i].key == keys[items[i].item]);
        EXPECT(!i || items[i - 1].key < items[i].key ||
               (items[i - 1].key == items[i].key && items[i - 1].item < items[i].item));
    }
    free(items);
    free(keys);
}

TEST(sorting_is_stable)
{
    for_each_seed(200, exercise_sort);
}

static void exercise_heap(uint32_t seed)
{
    ledger book;
    pds_pool pool;
    pds_pool_init(&pool, open_ledger(&book));
    pds_account account = {.pool = &pool};
    pds_list heap = {0};
    uint32_t count = 1 + roll(500);
    for (uint32_t i = 0; i < count; i++) {
        EXPECT(pds_heap_room(&heap, &account, 1));
        pds_heap_push(&heap, (pds_heap_entry){.key = roll(20), .value = hash_in(i, 0) % 9, .state = i});
    }
    if (seed % 2) {
        for (uint32_t i = 0; i < count; i++)
            ((pds_heap_entry *)heap.items)[i].key = roll(50);
        pds_heap_reorder(&heap);
    }
    pds_heap_entry last = {0};
    uint32_t sum = 0;
    while (heap.count) {
        pds_heap_entry next = pds_heap_pop(&heap);
        EXPECT(last.key < next.key || (last.key == next.key && last.value <= next.value));
        sum += next.state;
        last = next;
    }
    EXPECT_EQUAL(sum, count * (count - 1) / 2);
    pds_list_free(&heap, &account, sizeof last);
    pds_pool_free(&pool);
    EXPECT(account.bytes == 0 && book.bytes == 0);
}

TEST(a_heap_gives_the_least_first)
{
    for_each_seed(100, exercise_heap);
}

TEST(a_pool_recycles_blocks_that_never_overlap)
{
    ledger book;
    pds_pool pool;
    pds_pool_init(&pool, open_ledger(&book));
    pds_account account = {.pool = &pool};
    uint8_t *blocks[100];
    for (uint64_t round = 0, requests = 0; round < 2; round++, requests = book.requests) {
        for (uint32_t i = 0; i < COUNT(blocks); i++) {
            blocks[i] = pds_take(&account, i * i + 1);
            EXPECT(blocks[i]);
            memset(blocks[i], (int)i, i * i + 1);
        }
        for (uint32_t i = 0; i < COUNT(blocks); i++) {
            EXPECT(blocks[i][0] == i && blocks[i][(size_t)i * i] == i);
            pds_give(&account, blocks[i], i * i + 1);
        }
        EXPECT(round == 0 || book.requests == requests);
    }
    pds_pool_trim(&pool);
    EXPECT(book.bytes < book.peak_bytes / 2);
    book.failing_request = book.requests + 1;
    EXPECT(!pds_take(&account, 1 << 20));
    pds_pool_free(&pool);
    EXPECT(account.bytes == 0 && book.bytes == 0);
}

TEST(an_array_grows_with_zeroes_or_stays_as_it_was)
{
    ledger book;
    const pdstar_allocator *allocator = open_ledger(&book);
    uint32_t *array = NULL;
    for (uint32_t count = 1; count <= 1000; count++) {
        EXPECT(PDS_RESERVE(allocator, array, count));
        EXPECT(array[count - 1] == 0 && (count == 1 || array[count - 2] == count - 1));
        array[count - 1] = count;
    }
    EXPECT(book.requests <= 12);
    book.failing_request = book.requests + 1;
    EXPECT(!PDS_RESERVE(allocator, array, 100000));
    EXPECT(!PDS_RESERVE(allocator, array, UINT64_MAX / 4));
    EXPECT(!pds_allocate(allocator, UINT64_MAX / 2 + 2, 2));
    EXPECT_EQUAL(array[999], 1000);
    pds_free(allocator, array);
    EXPECT_EQUAL(book.bytes, 0);
}

TEST(a_log_knows_how_far_back_it_reaches)
{
    pds_log log = {.entries = zeroed(PDS_LOG_LENGTH, sizeof *log.entries)};
    for (uint32_t i = 0; i < PDS_LOG_LENGTH + 5; i++)
        pds_log_append(&log, i);
    EXPECT(pds_log_reaches(&log, 5) && !pds_log_reaches(&log, 4));
    EXPECT_EQUAL(pds_log_at(&log, 5), 5);
    uint64_t end = log.end;
    pds_log_break(&log);
    EXPECT(!pds_log_reaches(&log, end) && pds_log_reaches(&log, log.end));
    free(log.entries);
}

TEST(division_by_multiplying_is_exact)
{
    const uint32_t most = 1 << 28;
    seed_dice(0);
    for (uint32_t i = 0; i < 100000; i++) {
        uint32_t value = i < 5000 ? i + 1 : 1 + roll(most >> i % 20), top = most / value * value;
        pds_divisor divisor = pds_divisor_of(value);
        const uint32_t dividends[] = {0, value - 1, value, top - 1, top, most, roll(most)};
        for (uint32_t k = 0; k < COUNT(dividends); k++)
            EXPECT_EQUAL(pds_divide(dividends[k], &divisor), dividends[k] / value);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_map_agrees_with_an_array),
        cmocka_unit_test(sorting_is_stable),
        cmocka_unit_test(a_heap_gives_the_least_first),
        cmocka_unit_test(a_pool_recycles_blocks_that_never_overlap),
        cmocka_unit_test(an_array_grows_with_zeroes_or_stays_as_it_was),
        cmocka_unit_test(a_log_knows_how_far_back_it_reaches),
        cmocka_unit_test(division_by_multiplying_is_exact),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
