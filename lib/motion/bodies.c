/* A node's footprint is its outline. A piece's is its own outline and those of its two nodes, so that what
 * bodies.h promises holds however the outlines are rounded. */
#include "motion/bodies.h"

#include "base/error.h"
#include "base/memory.h"
#include "base/sort.h"
#include "motion/box_tree.h"
#include "motion/outlines.h"

#include <string.h>

/* Finding the clashes of one more shape. Those among the old shapes are kept. */
typedef struct admission {
    const pdstar_world *world;
    const pdstar_allocator *allocator;
    const pds_bodies *old;
    uint32_t element_count;
    uint32_t first_new; /* footprint */
    pds_measures measures[PDSTAR_MAX_CLASSES];
    pds_spine *spines;
    pds_box_tree tree;
    uint32_t *nearby;    /* elements */
    uint32_t *last_rows; /* by footprint: the last element whose row has it, plus one */
    pds_keyed *row;      /* the footprints of the row at hand, as keys */
    uint32_t row_length;
    pds_lists rows;       /* by element: what the new shape clashes with there */
    uint64_t clash_count; /* in all lists, with the rows so far */
    pds_lists clashes;    /* the result */
} admission;

static pdstar_status too_many_clashes(pdstar_error *error)
{
    return PDS_FAIL(error, PDSTAR_LIMIT,
                    "the bodies clash in more than %d ways; use longer pieces or fewer shapes",
                    PDS_MAX_CLASHES);
}

/* A lift's spine is on the level of its first node. */
static pds_box box_of(const void *context, uint32_t element)
{
    const admission *work = context;
    const pdstar_plant_node *from = &work->world->plant->nodes[work->spines[element].from],
                            *to = &work->world->plant->nodes[work->spines[element].to];
    if (to->level != from->level)
        to = from;
    return (pds_box){{PDS_MIN(from->x, to->x), PDS_MIN(from->y, to->y), (int32_t)from->level},
                     {PDS_MAX(from->x, to->x), PDS_MAX(from->y, to->y), (int32_t)from->level}};
}

static bool prepare(admission *work)
{
    const pdstar_allocator *allocator = work->allocator;
    uint32_t footprint_count = work->first_new + work->element_count;
    work->spines = pds_allocate(allocator, work->element_count, sizeof *work->spines);
    work->nearby = pds_allocate(allocator, work->element_count, sizeof *work->nearby);
    work->last_rows = pds_allocate_zeroed(allocator, footprint_count, sizeof *work->last_rows);
    work->row = pds_allocate(allocator, 2 * (uint64_t)footprint_count, sizeof *work->row);
    work->rows.first = pds_allocate_zeroed(allocator, work->element_count + 1, sizeof *work->rows.first);
    if (!work->spines || !work->nearby || !work->last_rows || !work->row || !work->rows.first)
        return false;
    pds_find_spines(work->world, work->spines);
    return pds_box_tree_build(&work->tree, allocator, work->element_count, box_of, work);
}

static bool is_in_row(const admission *work, uint32_t element, uint32_t footprint)
{
    return work->last_rows[footprint] == element + 1;
}

static void add_to_row(admission *work, uint32_t element, uint32_t footprint)
{
    if (is_in_row(work, element, footprint))
        return;
    work->last_rows[footprint] = element + 1;
    work->row[work->row_length++] = (pds_keyed){.key = footprint};
}

static void add_row_of(admission *work, uint32_t element, pdstar_node node)
{
    for (uint32_t i = work->rows.first[node]; i < work->rows.first[node + 1]; i++)
        add_to_row(work, element, work->rows.items[i]);
}

static void add_pieces(admission *work, uint32_t element, uint32_t shape, const pds_lists *edges,
                       pdstar_node node)
{
    for (uint32_t i = edges->first[node]; i < edges->first[node + 1]; i++)
        add_to_row(work, element,
                   shape * work->element_count + work->world->plant->pieces[edges->items[i]].element);
}

/* Adds every footprint of a shape that has an outline which overlaps the new shape's on this element. */
static void add_overlaps(admission *work, uint32_t element, uint32_t shape)
{
    const pds_measures *own_body = &work->measures[work->old->shape_count],
                       *other_body = &work->measures[shape];
    pds_outline own, other;
    pds_draw_outline(&own, &work->spines[element], own_body);
    uint32_t count = pds_box_tree_find(&work->tree, box_of(work, element),
                                       pds_reach_of(own_body) + pds_reach_of(other_body), work->nearby);
    for (uint32_t i = 0; i < count; i++) {
        uint32_t near = work->nearby[i], footprint = shape * work->element_count + near;
        if (is_in_row(work, element, footprint))
            continue;
        pds_draw_outline(&other, &work->spines[near], other_body);
        if (!pds_outlines_overlap(&own, &other))
            continue;
        add_to_row(work, element, footprint);
        if (near < work->world->node_count) {
            add_pieces(work, element, shape, &work->world->roadmap.out, near);
            add_pieces(work, element, shape, &work->world->roadmap.in, near);
        }
    }
}

/* Nodes come first, so a piece finds their rows done. */
static pdstar_status find_row(admission *work, uint32_t element, pdstar_error *error)
{
    work->row_length = 0;
    if (element >= work->world->node_count) {
        add_row_of(work, element, work->spines[element].from);
        add_row_of(work, element, work->spines[element].to);
    }
    for (uint32_t shape = 0; shape <= work->old->shape_count; shape++)
        add_overlaps(work, element, shape);
    for (uint32_t i = 0; i < work->row_length; i++)
        work->clash_count += work->row[i].key < work->first_new ? 2 : 1;
    if (work->clash_count > PDS_MAX_CLASHES)
        return too_many_clashes(error);
    uint32_t first = work->rows.first[element];
    if (!PDS_RESERVE(work->allocator, work->rows.items, first + work->row_length))
        return PDS_NO_MEMORY(error);
    pds_sort(work->row, work->row_length);
    for (uint32_t i = 0; i < work->row_length; i++)
        work->rows.items[first + i] = (uint32_t)work->row[i].key;
    work->rows.first[element + 1] = first + work->row_length;
    return PDSTAR_OK;
}

/* The lists of the old footprints, each followed by the new ones that have it in their rows. They are filled
 * from their ends. Every row has its own footprint, so the walk over its old ones stops within it. */
static void extend_old_lists(admission *work)
{
    const pds_lists *rows = &work->rows;
    uint32_t *first = work->clashes.first, *items = work->clashes.items, end = 0, count;
    for (uint32_t i = 0; i < rows->first[work->element_count]; i++)
        first[rows->items[i]]++;
    for (uint32_t footprint = 0; footprint < work->first_new; footprint++) {
        const uint32_t *kept = pds_clashes_of(work->old, footprint, &count);
        memcpy(items + end, kept, count * sizeof *items);
        first[footprint] = end += count + first[footprint];
    }
    for (uint32_t element = work->element_count; element-- > 0;)
        for (uint32_t i = rows->first[element]; rows->items[i] < work->first_new; i++)
            items[--first[rows->items[i]]] = work->first_new + element;
    for (uint32_t footprint = 0; footprint < work->first_new; footprint++) {
        pds_clashes_of(work->old, footprint, &count);
        first[footprint] -= count;
    }
}

static bool join_lists(admission *work)
{
    pds_lists *clashes = &work->clashes;
    clashes->first = pds_allocate_zeroed(work->allocator, work->first_new + work->element_count + 1,
                                         sizeof *clashes->first);
    clashes->items = pds_allocate(work->allocator, work->clash_count, sizeof *clashes->items);
    if (!clashes->first || !clashes->items)
        return false;
    extend_old_lists(work);
    uint32_t new_count = work->rows.first[work->element_count],
             start = (uint32_t)work->clash_count - new_count;
    memcpy(clashes->items + start, work->rows.items, new_count * sizeof *clashes->items);
    for (uint32_t element = 0; element <= work->element_count; element++)
        clashes->first[work->first_new + element] = start + work->rows.first[element];
    return true;
}

static pdstar_status find_clashes(admission *work, pds_body body, pdstar_error *error)
{
    const pds_bodies *old = work->old;
    if ((uint64_t)work->first_new + work->element_count > PDS_MAX_CLASHES)
        return too_many_clashes(error);
    for (uint32_t shape = 0; shape <= old->shape_count; shape++)
        work->measures[shape] = pds_measure(shape < old->shape_count ? old->shapes[shape] : body);
    work->clash_count = old->shape_count ? old->clashes.first[work->first_new] : 0;
    if (!prepare(work))
        return PDS_NO_MEMORY(error);
    /* A heap of elements is refused before its lists fill the memory. */
    uint32_t narrowest = 2 * body.radius + PDS_MIN(body.length, body.width);
    if (work->clash_count + pds_box_tree_close_pairs(&work->tree, PDS_MAX(narrowest, 1) - 1) >
        PDS_MAX_CLASHES)
        return too_many_clashes(error);
    for (uint32_t element = 0; element < work->element_count; element++)
        PDS_TRY(find_row(work, element, error));
    return join_lists(work) ? PDSTAR_OK : PDS_NO_MEMORY(error);
}

static pdstar_status add_shape(pds_bodies *bodies, const pdstar_allocator *allocator,
                               const pdstar_world *world, pds_body body, pdstar_error *error)
{
    if (bodies->shape_count == PDSTAR_MAX_CLASSES)
        return PDS_FAIL(error, PDSTAR_LIMIT, "there are at most %d different bodies", PDSTAR_MAX_CLASSES);
    if (body.length > PDS_MAX_BODY || body.width > PDS_MAX_BODY || body.radius > PDS_MAX_BODY)
        return PDS_FAIL(error, PDSTAR_LIMIT, "a body's length, width and radius are at most %d mm",
                        PDS_MAX_BODY);
    admission work = {.world = world,
                      .allocator = allocator,
                      .old = bodies,
                      .element_count = world->plant->element_count,
                      .first_new = bodies->shape_count * bodies->element_count};
    pdstar_status status = find_clashes(&work, body, error);
    pds_lists unused = status == PDSTAR_OK ? bodies->clashes : work.clashes;
    if (status == PDSTAR_OK) {
        bodies->clashes = work.clashes;
        bodies->element_count = work.element_count;
        bodies->shapes[bodies->shape_count++] = body;
    }
    pds_box_tree_free(&work.tree, allocator);
    PDS_FREE_ALL(allocator, work.spines, work.nearby, work.last_rows, work.row, work.rows.first,
                 work.rows.items, unused.first, unused.items);
    return status;
}

static bool is_same(pds_body a, pds_body b)
{
    return a.length == b.length && a.width == b.width && a.radius == b.radius && a.reverses == b.reverses;
}

pdstar_status pds_bodies_admit(pds_bodies *bodies, const pdstar_allocator *allocator,
                               const pdstar_world *world, pds_body body, uint32_t *shape, pdstar_error *error)
{
    uint32_t found = 0;
    while (found < bodies->shape_count && !is_same(bodies->shapes[found], body))
        found++;
    if (found == bodies->shape_count)
        PDS_TRY(add_shape(bodies, allocator, world, body, error));
    *shape = found;
    return PDSTAR_OK;
}

void pds_bodies_free(pds_bodies *bodies, const pdstar_allocator *allocator)
{
    PDS_FREE_ALL(allocator, bodies->clashes.first, bodies->clashes.items);
    *bodies = (pds_bodies){0};
}
