#include "motion/outlines.h"

enum {
    /* Fine units. A cut's rounded position is up to 11.4 from its true one, and the rest is for the
     * arithmetic. */
    ROUNDING_MARGIN = 14
};

pds_measures pds_measure(pds_body body)
{
    pds_vector corner = {(int64_t)body.length * PDS_FINE / 2, (int64_t)body.width * PDS_FINE / 2};
    uint64_t square = (uint64_t)pds_dot(corner, corner);
    uint32_t diagonal = square ? pds_floor_root(square - 1) + 1 : 0, radius = body.radius * PDS_FINE;
    return (pds_measures){(int32_t)corner.x, (int32_t)corner.y, (int32_t)radius, (int32_t)(diagonal + radius),
                          body.reverses};
}

int32_t pds_reach_of(const pds_measures *body)
{
    return (body->turning_radius + 2 * ROUNDING_MARGIN) / PDS_FINE + 1;
}

static int64_t unscale(int64_t product)
{
    return pds_nearest_quotient(product, PDS_AXIS_ONE);
}

static void add_corner(pds_outline *outline, int64_t along, int64_t across)
{
    pds_vector axis = outline->axis;
    outline->corners[outline->corner_count++] =
        (pds_vector){outline->origin.x + unscale(along * axis.x - across * axis.y),
                     outline->origin.y + unscale(along * axis.y + across * axis.x)};
}

static void add_end(pds_outline *outline, int64_t along)
{
    add_corner(outline, along, outline->half_width);
    if (outline->half_width)
        add_corner(outline, along, -outline->half_width);
}

void pds_draw_outline(pds_outline *outline, const pds_spine *spine, const pds_measures *body)
{
    bool turns =
        spine->facing == PDS_FACES_ANY_WAY || (spine->facing == PDS_FACES_BY_BACKING && !body->reverses);
    outline->origin = spine->start;
    outline->back = turns ? 0 : -body->half_length;
    outline->front = spine->length - outline->back;
    outline->half_width = turns ? 0 : body->half_width;
    outline->radius = turns ? body->turning_radius : body->radius;
    /* A disc needs no axis, and is exact with a straight one. */
    outline->axis = outline->front || outline->half_width ? spine->axis : (pds_vector){PDS_AXIS_ONE, 0};
    if (spine->is_rounded || (outline->axis.x && outline->axis.y))
        outline->radius += ROUNDING_MARGIN;
    outline->corner_count = 0;
    add_end(outline, outline->back);
    if (outline->front != outline->back)
        add_end(outline, outline->front);
}

typedef enum finding {
    CORNER_IN_REACH,
    SIDE_BETWEEN, /* the line through one of the sides has all the corners beyond it, or on it */
    NEITHER
} finding;

/* Where the corners of one outline are, seen from the rectangle of another. */
static finding look_from(const pds_outline *own, const pds_outline *other, int64_t reach)
{
    bool behind = true, ahead = true, left = true, right = true;
    for (uint32_t i = 0; i < other->corner_count; i++) {
        pds_vector way = {other->corners[i].x - own->origin.x, other->corners[i].y - own->origin.y};
        int64_t along = unscale(pds_dot(own->axis, way)), across = unscale(pds_cross(own->axis, way));
        pds_vector gap = {PDS_MAX(PDS_MAX(own->back - along, along - own->front), 0),
                          PDS_MAX(pds_magnitude(across) - own->half_width, 0)};
        if (gap.x < reach && gap.y < reach && pds_dot(gap, gap) < reach * reach)
            return CORNER_IN_REACH;
        behind &= along <= own->back;
        ahead &= along >= own->front;
        left &= across >= own->half_width;
        right &= across <= -own->half_width;
    }
    return behind || ahead || left || right ? SIDE_BETWEEN : NEITHER;
}

/* Two rectangles overlap unless a side of one parts them, and then they are nearest at a corner. */
bool pds_outlines_overlap(const pds_outline *a, const pds_outline *b)
{
    int64_t reach = a->radius + b->radius;
    if (!reach && a->corner_count < 4 && b->corner_count < 4)
        reach = 1;
    finding from_a = look_from(a, b, reach);
    if (from_a == CORNER_IN_REACH)
        return true;
    finding from_b = look_from(b, a, reach);
    return from_b == CORNER_IN_REACH || (from_a == NEITHER && from_b == NEITHER);
}
