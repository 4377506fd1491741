#include "motion/box_tree.h"

#include "base/memory.h"
#include "base/numbers.h"
#include "base/sort.h"

static const pds_box no_box = {{INT32_MAX, INT32_MAX, INT32_MAX}, {INT32_MIN, INT32_MIN, INT32_MIN}};

static pds_box bounds_of(pds_box a, pds_box b)
{
    return (pds_box){{PDS_MIN(a.low.x, b.low.x), PDS_MIN(a.low.y, b.low.y), PDS_MIN(a.low.z, b.low.z)},
                     {PDS_MAX(a.high.x, b.high.x), PDS_MAX(a.high.y, b.high.y), PDS_MAX(a.high.z, b.high.z)}};
}

static bool meets(const pds_box *a, const pds_box *b)
{
    return a->low.x <= b->high.x && b->low.x <= a->high.x && a->low.y <= b->high.y && b->low.y <= a->high.y &&
           a->low.z <= b->high.z && b->low.z <= a->high.z;
}

/* The middle of a range, with a zero before each of its bits. */
static uint64_t spread_middle(int32_t low, int32_t high)
{
    uint64_t bits = (uint64_t)((int64_t)low + high - INT32_MIN);
    bits = (bits | bits << 16) & UINT64_C(0x0000ffff0000ffff);
    bits = (bits | bits << 8) & UINT64_C(0x00ff00ff00ff00ff);
    bits = (bits | bits << 4) & UINT64_C(0x0f0f0f0f0f0f0f0f);
    bits = (bits | bits << 2) & UINT64_C(0x3333333333333333);
    return (bits | bits << 1) & UINT64_C(0x5555555555555555);
}

static void sort_boxes(pds_keyed *order, uint32_t count, pds_box_of *box_of, const void *context)
{
    for (uint32_t i = 0; i < count; i++) {
        pds_box box = box_of(context, i);
        order[i] =
            (pds_keyed){spread_middle(box.low.x, box.high.x) << 1 | spread_middle(box.low.y, box.high.y), i};
    }
    pds_sort(order, count);
    for (uint32_t i = 0; i < count; i++)
        order[i].key = (uint32_t)box_of(context, order[i].item).low.z;
    pds_sort(order, count);
}

bool pds_box_tree_build(pds_box_tree *tree, const pdstar_allocator *allocator, uint32_t count,
                        pds_box_of *box_of, const void *context)
{
    uint32_t width = 1;
    while (width < count)
        width *= 2;
    *tree = (pds_box_tree){.count = count, .width = width};
    tree->entries = pds_allocate(allocator, 2 * (uint64_t)width, sizeof *tree->entries);
    tree->numbers = pds_allocate(allocator, count, sizeof *tree->numbers);
    if (!tree->entries || !tree->numbers)
        return false;
    pds_keyed *order = pds_allocate(allocator, 2 * (uint64_t)count, sizeof *order);
    if (!order)
        return false;
    sort_boxes(order, count, box_of, context);
    for (uint32_t leaf = 0; leaf < count; leaf++)
        tree->numbers[leaf] = order[leaf].item;
    pds_free(allocator, order);
    for (uint32_t leaf = 0; leaf < width; leaf++)
        tree->entries[width + leaf] = leaf < count ? box_of(context, tree->numbers[leaf]) : no_box;
    for (size_t entry = width - 1; entry > 0; entry--)
        tree->entries[entry] = bounds_of(tree->entries[2 * entry], tree->entries[2 * entry + 1]);
    return true;
}

void pds_box_tree_free(pds_box_tree *tree, const pdstar_allocator *allocator)
{
    PDS_FREE_ALL(allocator, tree->entries, tree->numbers);
    *tree = (pds_box_tree){0};
}

uint32_t pds_box_tree_find(const pds_box_tree *tree, pds_box box, int32_t reach, uint32_t *numbers)
{
    pds_box grown = {{box.low.x - reach, box.low.y - reach, box.low.z},
                     {box.high.x + reach, box.high.y + reach, box.high.z}};
    uint32_t count = 0, entry = 1;
    do {
        if (meets(&tree->entries[entry], &grown)) {
            if (entry < tree->width) {
                entry *= 2;
                continue;
            }
            numbers[count++] = tree->numbers[entry - tree->width];
        }
        /* On to the next subtree, which after the last is the root again. */
        for (entry++; entry % 2 == 0;)
            entry /= 2;
    } while (entry > 1);
    return count;
}

static bool is_within(pds_box box, uint32_t span)
{
    return box.low.z == box.high.z && (int64_t)box.high.x - box.low.x + box.high.y - box.low.y <= span;
}

uint64_t pds_box_tree_close_pairs(const pds_box_tree *tree, uint32_t span)
{
    uint64_t pairs = 0, run = 0;
    pds_box bounds = no_box;
    for (uint32_t leaf = 0; leaf < tree->count; leaf++) {
        pds_box box = tree->entries[tree->width + leaf];
        bounds = bounds_of(bounds, box);
        if (!is_within(bounds, span)) {
            bounds = box;
            run = 0;
        }
        pairs += 2 * run++;
    }
    return pairs;
}
