/* Clashes on random plants, against a model in floating point that knows only the public plant. */
#include "plants.h"

#include "motion/bodies.h"

#include <math.h>

enum {
    SHAPES = 3,
    SAMPLES = 6,
    MOST_PARTS = 3
};

#define TINY 1e-4   /* millimetres; above the model's own rounding */
#define ALLOWED 2.0 /* millimetres between bodies that clash */

typedef struct point {
    double x, y;
} point;

/* A body that slides from one point to another. */
typedef struct slide {
    point start, end;
    point rounded_start, rounded_end; /* as the host reads them */
    double heading;
    bool turns; /* on the spot, to any heading */
    uint32_t level;
} slide;

/* A rectangle's corners, in order, and the radius that it is grown by. */
typedef struct figure {
    point corners[4];
    double radius;
} figure;

typedef struct place {
    uint32_t part_count;
    slide parts[MOST_PARTS];
} place;

static double side_of(point a, point b, point p)
{
    return (b.x - a.x) * (p.y - a.y) - (b.y - a.y) * (p.x - a.x);
}

static point between(point a, point b, double share)
{
    return (point){a.x + share * (b.x - a.x), a.y + share * (b.y - a.y)};
}

static double distance(point a, point b)
{
    return sqrt((a.x - b.x) * (a.x - b.x) + (a.y - b.y) * (a.y - b.y));
}

static double distance_to_side(point a, point b, point p)
{
    double square = (b.x - a.x) * (b.x - a.x) + (b.y - a.y) * (b.y - a.y);
    double share = square > 0 ? ((p.x - a.x) * (b.x - a.x) + (p.y - a.y) * (b.y - a.y)) / square : 0;
    return distance(p, between(a, b, share < 0 ? 0 : share > 1 ? 1 : share));
}

static bool straddles(point a, point b, point p, point q)
{
    double one = side_of(a, b, p), other = side_of(a, b, q);
    return (one > 1 && other < -1) || (one < -1 && other > 1);
}

static bool is_inside(const figure *shape, point p)
{
    for (int i = 0; i < 4; i++)
        if (side_of(shape->corners[i], shape->corners[(i + 1) % 4], p) <= 1)
            return false;
    return true;
}

/* Negative if they overlap. */
static double gap_between(const figure *a, const figure *b)
{
    if (is_inside(a, between(b->corners[0], b->corners[2], 0.5)) ||
        is_inside(b, between(a->corners[0], a->corners[2], 0.5)))
        return -1;
    double least = INFINITY;
    for (int i = 0; i < 4; i++) {
        for (int k = 0; k < 4; k++) {
            point p = a->corners[i], q = a->corners[(i + 1) % 4], r = b->corners[k],
                  s = b->corners[(k + 1) % 4];
            if (straddles(p, q, r, s) && straddles(r, s, p, q))
                return -1;
            least = fmin(least, fmin(distance_to_side(p, q, r), distance_to_side(r, s, p)));
        }
    }
    return least - a->radius - b->radius;
}

static figure figure_of(pds_body body, point start, point end, double heading)
{
    point along = {cos(heading) * body.length / 2, sin(heading) * body.length / 2};
    point across = {-sin(heading) * body.width / 2, cos(heading) * body.width / 2};
    return (figure){{{start.x - along.x - across.x, start.y - along.y - across.y},
                     {end.x + along.x - across.x, end.y + along.y - across.y},
                     {end.x + along.x + across.x, end.y + along.y + across.y},
                     {start.x - along.x + across.x, start.y - along.y + across.y}},
                    body.radius};
}

static figure whole_sweep(pds_body body, const slide *part)
{
    figure disc = {{part->start, part->start, part->start, part->start},
                   body.radius + hypot(body.length, body.width) / 2};
    return part->turns ? disc : figure_of(body, part->start, part->end, part->heading);
}

static figure random_pose(pds_body body, const slide *part)
{
    double share = chance(40) ? roll(2) : roll(1000) / 1000.0;
    point at = chance(50) ? between(part->start, part->end, share)
                          : between(part->rounded_start, part->rounded_end, share);
    return figure_of(body, at, at, part->turns ? roll(6283) / 1000.0 : part->heading);
}

/* From the first node, which keeps the numbers small. */
static point point_of(const pdstar_world *world, pdstar_node node)
{
    pdstar_point at = pds_world_point(world, node), origin = pds_world_point(world, 0);
    return (point){at.x - origin.x, at.y - origin.y};
}

/* NAN if it has none. */
static double heading_of(const pdstar_plant *spec, const pdstar_lane *lane)
{
    const pdstar_plant_node *from = &spec->nodes[lane->from], *to = &spec->nodes[lane->to];
    if (from->level != to->level || (from->x == to->x && from->y == to->y))
        return NAN;
    return atan2(to->y - from->y, to->x - from->x);
}

static slide on_own_node(const pdstar_world *world, const pdstar_plant *spec, pds_body body, pdstar_node node)
{
    point at = point_of(world, node);
    slide part = {at, at, at, at, NAN, false, spec->nodes[node].level};
    for (const pdstar_lane *lane = spec->lanes; lane < spec->lanes + spec->lane_count; lane++) {
        if (lane->from != node && lane->to != node)
            continue;
        double heading = heading_of(spec, lane);
        part.heading = isnan(part.heading) ? heading : part.heading;
        part.turns |= isnan(heading) || fabs(sin(heading - part.heading)) > 1e-12 ||
                      (!body.reverses && cos(heading - part.heading) < 0);
    }
    part.turns |= isnan(part.heading);
    return part;
}

/* Of a lane and the one back, the longer says where the cuts are. */
static slide on_piece(const pdstar_world *world, const pdstar_plant *spec, pdstar_node from, pdstar_node to)
{
    pdstar_piece piece = piece_between(world, from, to), back = {.size = sizeof back};
    point start = point_of(world, piece.whole.from), end = point_of(world, piece.whole.to);
    double length = piece.whole.length, first = length ? piece.start / length : 0,
           last = length ? piece.end / length : 1;
    if (pdstar_world_get_piece(world, to, from, &back, NULL) == PDSTAR_OK && back.whole.length > length) {
        first = 1 - (double)back.end / back.whole.length;
        last = 1 - (double)back.start / back.whole.length;
    }
    double heading = heading_of(spec, &piece.whole);
    return (slide){between(start, end, first),
                   between(start, end, last),
                   point_of(world, from),
                   point_of(world, to),
                   heading,
                   isnan(heading),
                   spec->nodes[piece.whole.from].level};
}

/* Fills in a place for each element. */
static void find_places(const pdstar_world *world, const pdstar_plant *spec, pds_body body, place *places)
{
    for (pdstar_node node = 0; node < spec->node_count; node++)
        places[node] = (place){1, {on_own_node(world, spec, body, node)}};
    for (uint32_t i = 0; i < world->edge_count; i++) {
        pdstar_edge edge = world->roadmap.edges[i];
        slide part = on_piece(world, spec, edge.from, edge.to), at_end = part;
        at_end.start = part.end;
        at_end.rounded_start = part.rounded_end;
        if (edge.to >= spec->node_count)
            places[edge.to] = (place){1, {at_end}};
        places[world->plant->pieces[i].element] =
            (place){part.turns ? 2 : 3, {places[edge.from].parts[0], places[edge.to].parts[0], part}};
    }
}

/* The least gap between two footprints. Sampled poses must not overlap unless the two clash. */
static double check_poses(pds_body body, const place *own, pds_body other_body, const place *other,
                          bool clash)
{
    double least = INFINITY;
    for (const slide *a = own->parts; a < own->parts + own->part_count; a++) {
        for (const slide *b = other->parts; b < other->parts + other->part_count; b++) {
            if (a->level != b->level)
                continue;
            figure one = whole_sweep(body, a), two = whole_sweep(other_body, b);
            double gap = gap_between(&one, &two);
            least = fmin(least, gap);
            for (int i = 0; !clash && gap < 100 && i < SAMPLES; i++) {
                one = random_pose(body, a);
                two = random_pose(other_body, b);
                EXPECT(gap_between(&one, &two) > -TINY);
            }
        }
    }
    return least;
}

/* A square table, by footprints. */
static bool *tabulate(const pds_bodies *bodies, size_t total)
{
    bool *table = zeroed(total * total, sizeof *table);
    for (uint32_t footprint = 0; footprint < total; footprint++) {
        uint32_t count;
        const uint32_t *list = pds_clashes_of(bodies, footprint, &count);
        for (uint32_t i = 0; i < count; i++) {
            EXPECT(list[i] < total && (i == 0 || list[i - 1] < list[i]));
            table[footprint * total + list[i]] = true;
        }
    }
    return table;
}

static void check_promises(const pdstar_world *world, const pds_bodies *bodies, const bool *table,
                           size_t total)
{
    for (uint32_t a = 0; a < total; a++) {
        const bool *row = table + a * total;
        for (uint32_t b = 0; b < total; b++)
            EXPECT(row[b] == table[b * total + a] &&
                   (row[b] || a % bodies->element_count != b % bodies->element_count));
        for (uint32_t shape = 0; shape < bodies->shape_count; shape++) {
            const bool *of_shape = row + pds_footprint(bodies, shape, 0);
            for (uint32_t i = 0; i < world->edge_count; i++)
                EXPECT(of_shape[world->plant->pieces[i].element] ||
                       (!of_shape[world->roadmap.edges[i].from] && !of_shape[world->roadmap.edges[i].to]));
        }
    }
}

static uint32_t roll_measure(uint32_t most)
{
    return chance(50) ? 250 * roll(most / 250 + 1) : roll(most);
}

static pds_body roll_body(void)
{
    pds_body body = {.reverses = chance(50)};
    if (chance(50)) {
        body.length = roll_measure(2000);
        body.width = roll_measure(1000);
    }
    body.radius = chance(body.length ? 50 : 10) ? 0 : roll_measure(1000);
    return body;
}

static void check_plant(uint32_t seed)
{
    random_plant plant;
    roll_plant(&plant);
    if (seed % 8 == 0) {
        /* Lanes of many kilometres, which must be as exact. */
        plant.nodes[1].x -= (int32_t)roll(60000000);
        plant.nodes[1].y += (int32_t)roll(60000000);
        plant.spec.piece_length = PDSTAR_MAX_COORDINATE / 5;
    }
    pdstar_world *world = make_plant(plant.spec);
    pds_bodies bodies = {0};
    uint32_t shape;
    for (int i = 0; i < SHAPES; i++)
        EXPECT_OK(pds_bodies_admit(&bodies, &world->allocator, world, roll_body(), &shape, NULL));
    size_t count = bodies.element_count, total = bodies.shape_count * count;
    place *places = zeroed(total, sizeof *places);
    for (shape = 0; shape < bodies.shape_count; shape++)
        find_places(world, &plant.spec, bodies.shapes[shape], places + shape * count);
    bool *table = tabulate(&bodies, total);
    check_promises(world, &bodies, table, total);
    for (size_t a = 0; a < total; a++) {
        for (size_t b = 0; b < a; b++) {
            bool clash = table[a * total + b];
            double gap = check_poses(bodies.shapes[a / count], &places[a], bodies.shapes[b / count],
                                     &places[b], clash);
            EXPECT_THAT(clash ? gap <= ALLOWED : gap > -TINY, "footprints %zu and %zu are %f apart", a, b,
                        gap);
        }
    }
    free(table);
    free(places);
    pds_bodies_free(&bodies, &world->allocator);
    pdstar_world_destroy(world);
}

TEST(bodies_clash_where_they_can_overlap_and_nowhere_else)
{
    for_each_seed(120, check_plant);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(bodies_clash_where_they_can_overlap_and_nowhere_else),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
