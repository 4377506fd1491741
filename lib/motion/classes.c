/* What the host says of a class of robots. */
#include "motion/cells.h"

#include "base/error.h"
#include "base/record.h"

enum {
    DEFAULT_SPEED = 1000
};

static pdstar_status check_floor(const pds_motion *motion, const pdstar_class_spec *spec, pdstar_error *error)
{
    if (motion->bodies)
        return PDSTAR_OK;
    if (spec->speed | spec->turn_rate | spec->radius | spec->margin | spec->flags)
        return PDS_FAIL(error, PDSTAR_UNSUPPORTED, "spec: speeds, a radius, a margin and flags need a plant");
    if (spec->length | spec->width && !motion->covers_cells)
        return PDS_FAIL(error, PDSTAR_UNSUPPORTED,
                        "spec: a length and a width need a plant, or PDSTAR_BODIES");
    if (PDS_MAX(spec->length, spec->width) > PDSTAR_MAX_BODY_CELLS)
        return PDS_FAIL(error, PDSTAR_LIMIT, "spec: a body of %u x %u cells has a side of more than %d",
                        spec->length, spec->width, PDSTAR_MAX_BODY_CELLS);
    return PDSTAR_OK;
}

static pdstar_status check_body(const pdstar_class_spec *spec, pdstar_error *error)
{
    if (PDS_MAX(PDS_MAX(spec->radius, spec->margin), PDS_MAX(spec->length, spec->width)) > PDSTAR_MAX_BODY)
        return PDS_FAIL(error, PDSTAR_LIMIT, "spec: a measure of the body is more than %d millimetres",
                        PDSTAR_MAX_BODY);
    if (!spec->length != !spec->width)
        return PDS_INVALID(error, "spec: a rectangle needs both a length and a width");
    if (spec->radius && spec->length)
        return PDS_INVALID(error, "spec: a body has a radius, or a length and a width, but not both");
    return PDSTAR_OK;
}

pdstar_status pds_read_class(const pds_motion *motion, const pdstar_class_spec *spec, pds_class *robot_class,
                             pdstar_error *error)
{
    pdstar_class_spec ours;
    PDS_TRY(pds_read_struct(&ours, sizeof ours, spec, "spec", error));
    if (ours.ticks_per_move > PDSTAR_MAX_MOVE_TICKS)
        return PDS_INVALID(error, "ticks_per_move is %u, which is more than %d", ours.ticks_per_move,
                           PDSTAR_MAX_MOVE_TICKS);
    if (ours.flags > PDSTAR_NO_REVERSING)
        return PDS_FAIL(error, PDSTAR_UNSUPPORTED, "spec: flags has a bit that this version does not know");
    PDS_TRY(check_floor(motion, &ours, error));
    PDS_TRY(check_body(&ours, error));
    bool reverses = !(ours.flags & PDSTAR_NO_REVERSING);
    uint32_t shape = motion->bodies ? PDS_NONE
                     : ours.length  ? pds_shape_of_cells(ours.length, ours.width)
                                    : 0;
    *robot_class =
        (pds_class){.ticks_per_move = PDS_MAX(ours.ticks_per_move, 1),
                    .speed = ours.speed ? ours.speed : DEFAULT_SPEED,
                    .turn_rate = ours.turn_rate,
                    .reverses = reverses,
                    /* A disc is the same whichever way it faces. */
                    .body = {ours.length, ours.width, ours.radius + ours.margin, reverses || !ours.length},
                    .shape = shape};
    return PDSTAR_OK;
}

pdstar_status pds_motion_admit(const pds_motion *motion, const pdstar_allocator *allocator,
                               pds_class *robot_class, pdstar_error *error)
{
    if (robot_class->shape != PDS_NONE)
        return PDSTAR_OK;
    return pds_bodies_admit(motion->bodies, allocator, motion->world, robot_class->body, &robot_class->shape,
                            error);
}

void pds_motion_define_class(pds_motion *motion, uint32_t index, const pdstar_class_spec *spec,
                             pds_class robot_class)
{
    pds_copy_record(&motion->specs[index], sizeof *spec, spec, spec->size);
    motion->classes[index] = robot_class;
    motion->has_slow_classes = false;
    for (uint32_t i = 0; i < PDSTAR_MAX_CLASSES; i++)
        motion->has_slow_classes |= motion->classes[i].ticks_per_move > 1;
}

/* ---- Snapshots ---- */

/* Shapes are numbered in the order in which they were first needed. */
static void store_shapes(pds_archive *archive, const pds_motion *motion)
{
    uint32_t count = motion->bodies->shape_count;
    PDS_STORE_UP_TO(archive, count, PDSTAR_MAX_CLASSES);
    for (uint32_t i = 0, shape; i < count; i++) {
        pds_body body = motion->bodies->shapes[i];
        PDS_STORE_UP_TO(archive, body.length, PDSTAR_MAX_BODY);
        PDS_STORE_UP_TO(archive, body.width, PDSTAR_MAX_BODY);
        PDS_STORE_UP_TO(archive, body.radius, UINT64_C(2) * PDSTAR_MAX_BODY);
        PDS_STORE_FLAG(archive, body.reverses);
        if (pds_is_restoring(archive))
            pds_bodies_admit(motion->bodies, archive->allocator, motion->world, body, &shape,
                             &archive->error);
    }
}

void pds_store_classes(pds_archive *archive, pds_motion *motion)
{
    if (motion->bodies)
        store_shapes(archive, motion);
    for (uint32_t i = 0; i < PDSTAR_MAX_CLASSES; i++) {
        pdstar_class_spec spec = motion->specs[i];
        pds_class restored;
        bool is_used = motion->classes[i].shape != PDS_NONE;
        spec.size = sizeof spec;
        PDS_STORE(archive, spec.ticks_per_move);
        PDS_STORE(archive, spec.speed);
        PDS_STORE(archive, spec.turn_rate);
        PDS_STORE(archive, spec.radius);
        PDS_STORE(archive, spec.length);
        PDS_STORE(archive, spec.width);
        PDS_STORE(archive, spec.margin);
        PDS_STORE(archive, spec.flags);
        PDS_STORE_FLAG(archive, is_used);
        if (pds_is_restoring(archive) &&
            pds_read_class(motion, &spec, &restored, &archive->error) == PDSTAR_OK &&
            (!is_used ||
             pds_motion_admit(motion, archive->allocator, &restored, &archive->error) == PDSTAR_OK))
            pds_motion_define_class(motion, i, &spec, restored);
    }
}
