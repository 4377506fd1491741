#include "bodies.h"

#include "../common.h"

#include <stdlib.h>
#include <string.h>

typedef struct waypoint {
    double seconds;
    place at;
} waypoint;

/* It moves evenly from each waypoint to the next, and stands at the last. */
typedef struct track {
    double radius;
    waypoint *points;
    size_t count, capacity;
} track;

/* Around all that a body touches along its waypoints, on any level. */
typedef struct box {
    double left, right, bottom, top;
    uint32_t body;
} box;

struct sim_bodies {
    uint32_t count;
    double checked; /* up to this time */
    track *tracks;
    box *boxes;
};

sim_bodies *bodies_create(uint32_t count)
{
    sim_bodies *bodies = allocate(1, sizeof *bodies);
    *bodies = (sim_bodies){.count = count,
                           .tracks = allocate(count, sizeof *bodies->tracks),
                           .boxes = allocate(count, sizeof *bodies->boxes)};
    return bodies;
}

void bodies_destroy(sim_bodies *bodies)
{
    for (uint32_t body = 0; body < bodies->count; body++)
        free(bodies->tracks[body].points);
    free(bodies->tracks);
    free(bodies->boxes);
    free(bodies);
}

static void add_waypoint(track *way, double seconds, place at)
{
    way->points = grow(way->points, &way->capacity, way->count + 1, sizeof *way->points);
    way->points[way->count++] = (waypoint){seconds, at};
}

void bodies_place(sim_bodies *bodies, uint32_t body, double radius, place start)
{
    bodies->tracks[body].radius = radius;
    add_waypoint(&bodies->tracks[body], 0, start);
}

void bodies_move(sim_bodies *bodies, uint32_t body, const motion *move)
{
    track *way = &bodies->tracks[body];
    if (move->start > way->points[way->count - 1].seconds)
        add_waypoint(way, move->start, move->from);
    add_waypoint(way, move->end, move->to);
}

/* Where a body goes on one level, within a time in which nobody's motion changes. */
typedef struct sweep {
    place from, to;
} sweep;

static double leg_end(const track *way, size_t leg)
{
    return leg + 1 < way->count ? way->points[leg + 1].seconds : INFINITY;
}

/* Writes one sweep, or two in a lift, and returns their number. */
static int sweeps_of(const track *way, size_t leg, double start, double end, sweep *sweeps)
{
    const waypoint *first = &way->points[leg], *last = leg + 1 < way->count ? first + 1 : first;
    sweeps[0] = (sweep){first->at, first->at};
    if (first->at.level != last->at.level) {
        sweeps[1] = (sweep){last->at, last->at};
        return 2;
    }
    double seconds = last->seconds - first->seconds;
    if (seconds > 0)
        sweeps[0] = (sweep){place_between(first->at, last->at, (start - first->seconds) / seconds),
                            place_between(first->at, last->at, (end - first->seconds) / seconds)};
    return 1;
}

/* `share` gets how far into the sweeps the two are nearest. */
static double closest_approach(const sweep *a, const sweep *b, double *share)
{
    double x = a->from.x - b->from.x, y = a->from.y - b->from.y;
    double dx = a->to.x - b->to.x - x, dy = a->to.y - b->to.y - y, change = dx * dx + dy * dy;
    double nearest = change > 0 ? -(x * dx + y * dy) / change : 0;
    *share = nearest < 0 ? 0 : nearest > 1 ? 1 : nearest;
    return distance_between(place_between(a->from, a->to, *share), place_between(b->from, b->to, *share));
}

static bool come_within(const track *a, const track *b, double gap, double start, double until, double *when)
{
    size_t a_leg = 0, b_leg = 0;
    do {
        while (leg_end(a, a_leg) <= start)
            a_leg++;
        while (leg_end(b, b_leg) <= start)
            b_leg++;
        double end = fmin(until, fmin(leg_end(a, a_leg), leg_end(b, b_leg))), share;
        sweep ours[2], theirs[2];
        int our_count = sweeps_of(a, a_leg, start, end, ours);
        int their_count = sweeps_of(b, b_leg, start, end, theirs);
        for (const sweep *our = ours; our < ours + our_count; our++) {
            for (const sweep *their = theirs; their < theirs + their_count; their++) {
                if (our->from.level == their->from.level && closest_approach(our, their, &share) < gap) {
                    *when = start + (end - start) * share;
                    return true;
                }
            }
        }
        start = end;
    } while (start < until);
    return false;
}

static box box_around(const track *way, uint32_t body)
{
    box around = {INFINITY, -INFINITY, INFINITY, -INFINITY, body};
    for (const waypoint *point = way->points; point < way->points + way->count; point++) {
        place at = point->at;
        around.left = at.x < around.left ? at.x : around.left;
        around.right = at.x > around.right ? at.x : around.right;
        around.bottom = at.y < around.bottom ? at.y : around.bottom;
        around.top = at.y > around.top ? at.y : around.top;
    }
    return (box){around.left - way->radius, around.right + way->radius, around.bottom - way->radius,
                 around.top + way->radius, body};
}

static int compare_boxes(const void *first, const void *second)
{
    const box *a = first, *b = second;
    return a->left != b->left ? (a->left > b->left) - (a->left < b->left) : a->body > b->body ? 1 : -1;
}

static void forget_before(track *way, double seconds)
{
    size_t leg = 0;
    while (leg_end(way, leg) <= seconds)
        leg++;
    way->count -= leg;
    memmove(way->points, way->points + leg, way->count * sizeof *way->points);
}

/* Sweep and prune: only bodies whose boxes meet are followed through time. */
bool bodies_find_overlap(sim_bodies *bodies, double until, double slack, overlap *found)
{
    const box *end = bodies->boxes + bodies->count;
    for (uint32_t body = 0; body < bodies->count; body++)
        bodies->boxes[body] = box_around(&bodies->tracks[body], body);
    qsort(bodies->boxes, bodies->count, sizeof *bodies->boxes, compare_boxes);
    for (const box *a = bodies->boxes; a < end; a++) {
        for (const box *b = a + 1; b < end && b->left < a->right; b++) {
            if (b->bottom >= a->top || a->bottom >= b->top)
                continue;
            const track *ours = &bodies->tracks[a->body], *theirs = &bodies->tracks[b->body];
            double gap = ours->radius + theirs->radius - slack, when;
            if (come_within(ours, theirs, gap, bodies->checked, until, &when)) {
                *found =
                    a->body < b->body ? (overlap){a->body, b->body, when} : (overlap){b->body, a->body, when};
                return true;
            }
        }
    }
    for (uint32_t body = 0; body < bodies->count; body++)
        forget_before(&bodies->tracks[body], until);
    bodies->checked = until;
    return false;
}
