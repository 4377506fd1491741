#include "ground.h"

#include <math.h>

static const double PI = 3.14159265358979323846;
static const double ROUNDING = 4;    /* millimetres */
static const double TURN_STEP = 0.1; /* radians between the poses of a turn */

static void add_patch(ground *covered, patch added)
{
    if (covered->count == covered->room) {
        patch *larger = zeroed(covered->room = 2 * covered->room + 16, sizeof *larger);
        if (covered->count)
            memcpy(larger, covered->patches, covered->count * sizeof *larger);
        free(covered->patches);
        covered->patches = larger;
    }
    covered->patches[covered->count++] = added;
}

/* While nobody knows which way a body faces, `facing` is NAN, and only the disc within it is sure. */
static void cover_stretch(ground *covered, const pdstar_class_spec *body, const place *from, const place *to,
                          double facing)
{
    patch added = {.x = (from->x + to->x) / 2, .y = (from->y + to->y) / 2, .dx = 1, .level = from->level};
    added.radius = body->radius + body->margin;
    if (isnan(facing)) {
        added.radius += fmin(body->length, body->width) / 2;
    } else {
        added.dx = cos(facing);
        added.dy = sin(facing);
        added.half_length = (body->length + hypot(to->x - from->x, to->y - from->y)) / 2;
        added.half_width = body->width / 2.0;
    }
    add_patch(covered, added);
}

/* The shorter way round; one that may reverse goes on backward if that is shorter still. */
static void cover_turn(ground *covered, const pdstar_class_spec *body, const place *at, double from,
                       double to)
{
    if (!body->length || isnan(from) || isnan(to))
        return;
    double angle = remainder(to - from, body->flags & PDSTAR_NO_REVERSING ? 2 * PI : PI);
    uint32_t poses = (uint32_t)(fabs(angle) / TURN_STEP);
    for (uint32_t i = 1; i <= poses; i++)
        cover_stretch(covered, body, at, at, from + angle * i / (poses + 1));
}

static double direction(const place *from, const place *to)
{
    return from->level == to->level ? atan2(to->y - from->y, to->x - from->x) : NAN;
}

void cover_way(ground *covered, const pdstar_class_spec *body, const place *places, pdstar_node came_from,
               const pdstar_node *way, uint32_t count)
{
    const place *at = &places[way[0]];
    double facing = came_from == PDSTAR_NO_NODE ? NAN : direction(&places[came_from], at);
    covered->count = 0;
    cover_stretch(covered, body, at, at, facing);
    for (uint32_t i = 1; i < count; i++) {
        const place *next = &places[way[i]];
        double onward = direction(at, next);
        cover_turn(covered, body, at, facing, onward);
        cover_stretch(covered, body, isnan(onward) ? next : at, next, onward);
        facing = onward;
        at = next;
    }
}

/* ---- Overlap ---- */

/* How far a patch's rectangle reaches from its middle along a unit vector. */
static double reach_along(const patch *own, double dx, double dy)
{
    return own->half_length * fabs(own->dx * dx + own->dy * dy) +
           own->half_width * fabs(own->dx * dy - own->dy * dx);
}

/* The wider of the gaps along the two axes of `one`; negative if there is none. */
static double gap_along_axes(const patch *one, const patch *other)
{
    double x = other->x - one->x, y = other->y - one->y;
    return fmax(fabs(x * one->dx + y * one->dy) - one->half_length - reach_along(other, one->dx, one->dy),
                fabs(y * one->dx - x * one->dy) - one->half_width - reach_along(other, -one->dy, one->dx));
}

/* From the rectangle of `one` to the nearest corner of the other's. */
static double distance_to_corners(const patch *one, const patch *other)
{
    double nearest = INFINITY;
    for (uint32_t corner = 0; corner < 4; corner++) {
        double along = corner & 1 ? other->half_length : -other->half_length;
        double across = corner & 2 ? other->half_width : -other->half_width;
        double x = other->x + along * other->dx - across * other->dy - one->x;
        double y = other->y + along * other->dy + across * other->dx - one->y;
        nearest = fmin(nearest, hypot(fmax(fabs(x * one->dx + y * one->dy) - one->half_length, 0),
                                      fmax(fabs(y * one->dx - x * one->dy) - one->half_width, 0)));
    }
    return nearest;
}

bool patches_overlap(const patch *one, const patch *other)
{
    double x = other->x - one->x, y = other->y - one->y, radii = one->radius + other->radius;
    double reach = one->half_length + one->half_width + other->half_length + other->half_width + radii;
    if (one->level != other->level || x * x + y * y > reach * reach)
        return false;
    double gap = fmax(gap_along_axes(one, other), gap_along_axes(other, one));
    if (gap > 0)
        gap = fmin(distance_to_corners(one, other), distance_to_corners(other, one));
    return gap < radii - ROUNDING;
}

const patch *find_overlap(const ground *one, const ground *other)
{
    for (uint32_t i = 0; i < one->count; i++)
        for (uint32_t k = 0; k < other->count; k++)
            if (patches_overlap(&one->patches[i], &other->patches[k]))
                return &one->patches[i];
    return NULL;
}
