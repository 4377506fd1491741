#include "motion/headings.h"

#include "base/error.h"
#include "motion/areas.h"
#include "world/bends.h"

static pds_vector way_of(const pdstar_world *world, uint32_t edge)
{
    return pds_lane_way(world->plant, world->plant->pieces[edge].lane);
}

static uint32_t edge_count_at(const pds_lists *edges, pdstar_node node)
{
    return edges->first[node + 1] - edges->first[node];
}

/* The edges at a node: those that enter it, then those that leave it. PDS_NONE after the last. */
static uint32_t edge_at(const pdstar_world *world, pdstar_node node, uint32_t index)
{
    const pds_lists *in = &world->roadmap.in, *out = &world->roadmap.out;
    if (index < edge_count_at(in, node))
        return in->items[in->first[node] + index];
    index -= edge_count_at(in, node);
    return index < edge_count_at(out, node) ? out->items[out->first[node] + index] : PDS_NONE;
}

bool pds_faces_as(uint32_t expected, uint32_t found)
{
    return !found || (expected && pds_angle_between_headings(expected, found) <= PDS_FREE_BEND);
}

/* ---- Where a vehicle may face which way ---- */

/* A rectangle is given room to turn only where its lanes make it turn: see pds_facing in spines.h. */
static bool may_turn_on(const pdstar_world *world, const pds_class *vehicle, pdstar_node node)
{
    if (pds_is_cut(world->plant, node))
        return false;
    uint32_t first = edge_at(world, node, 0);
    if (!vehicle->body.length || first == PDS_NONE)
        return true;
    for (uint32_t i = 0, edge; (edge = edge_at(world, node, i)) != PDS_NONE; i++) {
        pds_vector axis = way_of(world, first), way = way_of(world, edge);
        int64_t ahead = pds_dot(axis, way);
        if (pds_cross(axis, way) || !ahead || (ahead < 0 && !vehicle->reverses))
            return true;
    }
    return false;
}

/* The facing in which a vehicle drives along a heading: of two, the nearer to the one that it has. */
static uint32_t facing_along(const pds_class *vehicle, uint32_t facing, uint32_t heading)
{
    if (!heading || !facing)
        return heading ? heading : facing;
    bool backs = vehicle->reverses && pds_angle_between_headings(facing, heading) > PDS_HALF_TURN / 2;
    return backs ? pds_opposite_heading(heading) : heading;
}

/* The first edge at a node that a vehicle drives without turning, or PDS_NONE. */
static uint32_t edge_in_line(const pdstar_world *world, const pds_class *vehicle, pdstar_node node,
                             uint32_t facing)
{
    uint32_t edge;
    for (uint32_t i = 0; (edge = edge_at(world, node, i)) != PDS_NONE; i++)
        if (pds_faces_as(facing_along(vehicle, facing, pds_heading_along(way_of(world, edge))), facing))
            break;
    return edge;
}

/* One that cannot turn round gets the way in that its facing implies, so that it is not sent back there. */
pds_pose pds_put_down(const pds_motion *motion, uint32_t robot_class, pdstar_node node, uint32_t facing)
{
    const pdstar_world *world = motion->world;
    const pds_class *vehicle = &motion->classes[robot_class];
    if (!facing || may_turn_on(world, vehicle, node))
        return (pds_pose){node, PDSTAR_NO_NODE, facing};
    uint32_t edge = edge_in_line(world, vehicle, node, facing);
    if (edge == PDS_NONE)
        return (pds_pose){node, PDSTAR_NO_NODE, 0};
    const pdstar_edge *line = &world->roadmap.edges[edge];
    return (pds_pose){node, !vehicle->reverses && line->to == node ? line->from : PDSTAR_NO_NODE, facing};
}

static const char *why_no_turn(const pds_plant *plant, pdstar_node node)
{
    return pds_is_cut(plant, node) ? "it is a cut" : "its lanes are in line, so a rectangle is given no room";
}

pdstar_status pds_check_facing(const pds_motion *motion, uint32_t robot_class, pdstar_node node,
                               uint32_t heading, const char *name, uint32_t index, pdstar_error *error)
{
    uint32_t facing = pds_facing_from(motion, heading);
    if (pds_put_down(motion, robot_class, node, facing).facing == facing)
        return PDSTAR_OK;
    return PDS_INVALID(error,
                       "%s[%u] has the heading %u, which is not along a lane, and cannot turn on node %u: %s",
                       name, index, heading, node, why_no_turn(motion->world->plant, node));
}

pdstar_status pds_check_turn(const pds_motion *motion, uint32_t robot_class, pdstar_node node,
                             uint32_t heading, const char *name, uint32_t index, pdstar_error *error)
{
    if (!pds_facing_from(motion, heading) || may_turn_on(motion->world, &motion->classes[robot_class], node))
        return PDSTAR_OK;
    return PDS_INVALID(error, "%s[%u] has a heading, but its robot cannot turn on node %u: %s", name, index,
                       node, why_no_turn(motion->world->plant, node));
}

/* ---- Drives ---- */

static uint32_t heading_between(const pdstar_world *world, pdstar_node from, pdstar_node to)
{
    return pds_heading_along(way_of(world, pds_plant_edge(world, from, to)));
}

/* Whether the way in tells the facing, as pds_bend_ticks takes it to. */
static bool faces_as_it_came(const pdstar_world *world, const pds_class *vehicle, pds_pose pose)
{
    uint32_t heading =
        pose.came_from == PDSTAR_NO_NODE ? 0 : heading_between(world, pose.came_from, pose.node);
    return heading && facing_along(vehicle, pose.facing, heading) == pose.facing;
}

bool pds_can_face_drive(const pdstar_world *world, const pds_class *vehicle, pds_pose from, pds_pose to)
{
    uint32_t facing = facing_along(vehicle, from.facing, heading_between(world, from.node, to.node));
    return (may_turn_on(world, vehicle, from.node) || pds_faces_as(facing, from.facing)) &&
           (may_turn_on(world, vehicle, to.node) || pds_faces_as(facing, to.facing));
}

bool pds_can_stand_as(const pdstar_world *world, const pds_class *vehicle, pds_pose pose)
{
    if (!pose.facing || may_turn_on(world, vehicle, pose.node))
        return true;
    if (vehicle->reverses || !pds_is_cut(world->plant, pose.node))
        return edge_in_line(world, vehicle, pose.node, pose.facing) != PDS_NONE;
    return pose.came_from != PDSTAR_NO_NODE &&
           pds_faces_as(heading_between(world, pose.came_from, pose.node), pose.facing);
}

static uint32_t ticks_between(const pds_motion *motion, uint32_t robot_class, uint32_t from, uint32_t to)
{
    /* From a facing that is not known, it is taken to face the right way. */
    return from ? pds_turn_ticks(motion, robot_class, pds_angle_between_headings(from, to)) : 0;
}

pds_drive pds_drive_from(const pds_motion *motion, uint32_t robot_class, pds_pose pose, pdstar_node to,
                         uint32_t ticks, uint32_t wanted)
{
    const pdstar_world *world = motion->world;
    const pds_class *vehicle = &motion->classes[robot_class];
    uint32_t facing = facing_along(vehicle, pose.facing, heading_between(world, pose.node, to));
    if (vehicle->turn_rate && pose.facing && !faces_as_it_came(world, vehicle, pose))
        ticks = pds_move_ticks(motion, robot_class, pose.node, to) +
                ticks_between(motion, robot_class, pose.facing, facing);
    if (!wanted || !may_turn_on(world, vehicle, to))
        return (pds_drive){ticks, facing};
    return (pds_drive){ticks + ticks_between(motion, robot_class, facing, wanted), wanted};
}
