/* Angles between a plant's lanes. */
#include "world/bends.h"

enum {
    ONE = 1 << 20,
    PI_MICRORADIANS = 3141593,
    CIRCLE = 6283 /* milliradians */
};

/* In microradians, to within 20, for 0 <= rise <= run: the usual odd polynomial of degree 9. */
static int64_t arc_tangent(int64_t rise, int64_t run)
{
    static const int32_t factors[] = {20835, -85133, 180141, -330300, 999866};
    while (run > INT64_MAX / ONE) {
        rise /= 2;
        run /= 2;
    }
    int64_t slope = rise * ONE / run, square = slope * slope / ONE, sum = 0;
    for (size_t i = 0; i < sizeof factors / sizeof *factors; i++)
        sum = sum * square / ONE + factors[i];
    return sum * slope / ONE;
}

static uint32_t angle_between(pds_vector a, pds_vector b)
{
    int64_t ahead = pds_dot(a, b), along = pds_magnitude(ahead), across = pds_magnitude(pds_cross(a, b));
    if (!across)
        return ahead < 0 ? PDS_HALF_TURN : 0;
    int64_t acute =
        across <= along ? arc_tangent(across, along) : PI_MICRORADIANS / 2 - arc_tangent(along, across);
    return (uint32_t)pds_nearest_quotient(ahead < 0 ? PI_MICRORADIANS - acute : acute, 1000);
}

uint32_t pds_heading_along(pds_vector way)
{
    if (!way.x && !way.y)
        return 0;
    uint32_t angle = angle_between((pds_vector){1, 0}, way);
    return 1 + (way.y < 0 ? CIRCLE - angle : angle) % CIRCLE;
}

uint32_t pds_opposite_heading(uint32_t heading)
{
    return heading <= PDS_HALF_TURN ? heading + PDS_HALF_TURN : heading - PDS_HALF_TURN;
}

uint32_t pds_angle_between_headings(uint32_t one, uint32_t other)
{
    uint32_t angle = one > other ? one - other : other - one;
    return angle <= PDS_HALF_TURN ? angle : CIRCLE - angle;
}

/* The other end of the lane that joins one of the host's nodes to its neighbour. */
static pdstar_node far_end(const pds_plant *plant, pdstar_node node, pdstar_node neighbour)
{
    if (!pds_is_cut(plant, neighbour))
        return neighbour;
    const pdstar_lane *lane = &plant->lanes[plant->cuts[neighbour].lane];
    return lane->from == node ? lane->to : lane->from;
}

uint32_t pds_bend(const pds_plant *plant, pdstar_node from, pdstar_node node, pdstar_node to)
{
    if (!pds_is_cut(plant, node))
        return angle_between(pds_way_between(plant, far_end(plant, node, from), node),
                             pds_way_between(plant, node, far_end(plant, node, to)));
    if (from != to || from == node)
        return 0;
    pds_vector way = pds_lane_way(plant, plant->cuts[node].lane);
    return way.x || way.y ? PDS_HALF_TURN : 0;
}
