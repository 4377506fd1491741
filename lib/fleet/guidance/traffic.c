/* Estimating where traffic will run, by successive averages: trips toward a few of the fleet's goals take the
 * cheapest ways, their loads are blended into the flows, and the flows set the next round's prices. Meeting
 * or crossing a flow costs extra and joining one does not, so the trips sort themselves into lanes. */
#include "fleet/fleet.h"

enum {
    FLOW_BITS = 16,
    WEIGHT_ONE = 16, /* weights and lengths are in sixteenths here */
    LONGEST_ROAD = 8 * WEIGHT_ONE,
    HEAVIEST = 8 * WEIGHT_ONE,
    ONCOMING_WEIGHT = 6 * WEIGHT_ONE, /* added by a flow of one robot a tick */
    CROSSING_WEIGHT = 4 * WEIGHT_ONE,
    BUCKETS = 2048, /* above any price */
    UNREACHED = INT32_MAX
};

static uint32_t road_count(const pdstar_planner *planner)
{
    return planner->guidance.traffic.junctions[planner->world->node_count].first_road;
}

static void list_roads(pdstar_planner *planner)
{
    pds_traffic *traffic = &planner->guidance.traffic;
    const pdstar_world *world = planner->world;
    uint32_t count = 0;
    for (pdstar_node node = 0; node < world->node_count; node++) {
        traffic->junctions[node] = (pds_junction){.first_road = count};
        pds_link links[PDSTAR_MAX_DEGREE];
        for (uint32_t i = pds_world_entries(world, &(pds_access){0}, node, links); i-- > 0;) {
            uint64_t length = (uint64_t)links[i].cost * WEIGHT_ONE / world->typical_cost;
            traffic->roads[count++] =
                (pds_road){.from = links[i].node,
                           .edge = links[i].edge,
                           .flow = traffic->flows[links[i].edge],
                           .length = (uint32_t)PDS_MAX(PDS_MIN(length, LONGEST_ROAD), 1)};
        }
    }
    traffic->junctions[world->node_count].first_road = count;
    for (pdstar_node node = 0; node < world->node_count; node++) {
        for (uint32_t i = traffic->junctions[node].first_road; i < traffic->junctions[node + 1].first_road;
             i++) {
            const pds_junction *start = &traffic->junctions[traffic->roads[i].from];
            for (uint32_t back = start->first_road; back < start[1].first_road; back++)
                if (traffic->roads[back].from == node)
                    traffic->roads[i].opposite = back + 1;
        }
    }
}

/* A trip starts where a robot is, or where it is going: that is where its next one will. */
static void list_trips(pdstar_planner *planner)
{
    pds_traffic *traffic = &planner->guidance.traffic;
    traffic->goal_count = 0;
    for (uint32_t slot = 0; slot < planner->slot_count; slot++) {
        const pds_robot *robot = &planner->robots[slot];
        if (!pds_is_under_way(robot))
            continue;
        traffic->goals[traffic->goal_count++] = robot->goal.node;
        traffic->junctions[robot->goal.node].trips++;
        traffic->junctions[pds_node(planner, robot->at)].trips++;
    }
}

bool pds_start_traffic(pdstar_planner *planner, uint32_t round_count)
{
    pds_traffic *traffic = &planner->guidance.traffic;
    const pdstar_allocator *allocator = &planner->allocator;
    const pdstar_world *world = planner->world;
    if (!PDS_RESERVE(allocator, traffic->junctions, world->node_count + 1ULL) ||
        !PDS_RESERVE(allocator, traffic->roads, world->edge_count) ||
        !PDS_RESERVE(allocator, traffic->flows, world->edge_count) ||
        !PDS_RESERVE(allocator, traffic->queue, world->edge_count + 2ULL) ||
        !PDS_RESERVE(allocator, traffic->buckets, BUCKETS) ||
        !PDS_RESERVE(allocator, traffic->reached, world->node_count) ||
        !PDS_RESERVE(allocator, traffic->goals, planner->slot_count))
        return false;
    list_roads(planner);
    list_trips(planner);
    traffic->round = 0;
    traffic->round_count = round_count;
    traffic->random = planner->tick_seed;
    return true;
}

static uint32_t inflow(const pds_traffic *traffic, pdstar_node node)
{
    uint32_t flow = 0;
    for (uint32_t i = traffic->junctions[node].first_road; i < traffic->junctions[node + 1].first_road; i++)
        flow += traffic->roads[i].flow;
    return flow;
}

static uint32_t weight_of(const pdstar_planner *planner, const pds_road *road, pdstar_node to,
                          uint32_t all_inflow)
{
    const pds_traffic *traffic = &planner->guidance.traffic;
    uint64_t oncoming = road->opposite ? traffic->roads[road->opposite - 1].flow : 0;
    uint64_t crossing = all_inflow - road->flow;
    uint64_t bother = oncoming * ONCOMING_WEIGHT + crossing * CROSSING_WEIGHT;
    uint64_t weight = WEIGHT_ONE + (bother * planner->effort.lane_strength / 100 >> FLOW_BITS);
    weight += planner->guidance.resting[to] * (uint64_t)WEIGHT_ONE;
    return (uint32_t)PDS_MIN(weight, HEAVIEST);
}

/* The first guess counts only until flows have begun to form. */
static void set_prices(pdstar_planner *planner)
{
    pds_traffic *traffic = &planner->guidance.traffic;
    bool heeds_guess = !traffic->has_flows && traffic->round < traffic->round_count / 4;
    for (pdstar_node node = 0; node < planner->world->node_count; node++) {
        uint32_t all_inflow = inflow(traffic, node);
        for (uint32_t i = traffic->junctions[node].first_road; i < traffic->junctions[node + 1].first_road;
             i++) {
            pds_road *road = &traffic->roads[i];
            uint32_t weight = weight_of(planner, road, node, all_inflow);
            if (heeds_guess && planner->guidance.draft[road->edge] > PDS_PLAIN_WEIGHT)
                weight += WEIGHT_ONE / 2;
            road->price = weight * road->length / WEIGHT_ONE;
        }
    }
}

/* Dial's algorithm, with a little noise so that equal ways share their load. Returns how many it reached. */
static uint32_t reach_from(pds_traffic *traffic, pdstar_node goal)
{
    pds_junction *junctions = traffic->junctions;
    uint32_t reached = 0, queued = 1, waiting = 1;
    junctions[goal].distance = 0;
    traffic->queue[queued] = (pds_queued_node){.node = goal};
    traffic->buckets[0] = queued++;
    for (uint32_t distance = 0; waiting;) {
        uint32_t *bucket = &traffic->buckets[distance % BUCKETS];
        if (!*bucket) {
            distance++;
            continue;
        }
        pds_queued_node top = traffic->queue[*bucket];
        *bucket = top.next;
        waiting--;
        if (junctions[top.node].distance != distance)
            continue;
        traffic->reached[reached++] = top.node;
        uint64_t noise = pds_random(&traffic->random);
        for (uint32_t i = junctions[top.node].first_road; i < junctions[top.node + 1].first_road;
             i++, noise >>= 2) {
            const pds_road *road = &traffic->roads[i];
            uint32_t through = distance + road->price + (uint32_t)(noise % 4);
            if (through >= junctions[road->from].distance)
                continue;
            junctions[road->from].distance = through;
            junctions[road->from].road_on = i;
            junctions[road->from].node_on = top.node;
            traffic->queue[queued] = (pds_queued_node){road->from, traffic->buckets[through % BUCKETS]};
            traffic->buckets[through % BUCKETS] = queued++;
            waiting++;
        }
    }
    return reached;
}

/* Sends every trip to one goal, and returns the steps that they take in all. */
static uint64_t route_trips(pdstar_planner *planner, pdstar_node goal)
{
    pds_traffic *traffic = &planner->guidance.traffic;
    pds_junction *junctions = traffic->junctions;
    for (pdstar_node node = 0; node < planner->world->node_count; node++) {
        junctions[node].distance = UNREACHED;
        junctions[node].load = junctions[node].trips;
    }
    uint64_t steps = 0;
    for (uint32_t i = reach_from(traffic, goal); i-- > 1;) {
        const pds_junction *at = &junctions[traffic->reached[i]];
        traffic->roads[at->road_on].load += at->load;
        junctions[at->node_on].load += at->load;
        steps += at->load;
    }
    return steps;
}

void pds_refine_traffic(pdstar_planner *planner)
{
    pds_traffic *traffic = &planner->guidance.traffic;
    set_prices(planner);
    uint64_t steps = 1;
    for (uint32_t i = 0; i < PDS_GOALS_PER_ROUND; i++)
        steps +=
            route_trips(planner, traffic->goals[pds_random_below(&traffic->random, traffic->goal_count)]);
    /* Every robot is on some road, so the flows add up to the size of the fleet. */
    uint64_t scale = ((uint64_t)traffic->goal_count << (FLOW_BITS + 16)) / steps;
    traffic->round++;
    uint32_t inertia = (uint32_t)PDS_MAX(traffic->round_count / 16, 4);
    if (!traffic->has_flows)
        inertia = PDS_MIN(inertia, traffic->round);
    for (pds_road *road = traffic->roads, *end = road + road_count(planner); road < end; road++) {
        uint64_t flow = PDS_MIN(road->load * scale >> 16, 16U << FLOW_BITS);
        road->flow = (uint32_t)(((uint64_t)road->flow * (inertia - 1) + flow) / inertia);
        road->load = 0;
    }
}

uint32_t pds_finish_traffic(pdstar_planner *planner)
{
    pds_traffic *traffic = &planner->guidance.traffic;
    uint8_t *draft = planner->guidance.draft;
    uint64_t all_flow = 1, all_weight = PDS_PLAIN_WEIGHT;
    memset(draft, PDS_PLAIN_WEIGHT, planner->world->edge_count);
    for (pdstar_node node = 0; node < planner->world->node_count; node++) {
        uint32_t all_inflow = inflow(traffic, node);
        for (uint32_t i = traffic->junctions[node].first_road; i < traffic->junctions[node + 1].first_road;
             i++) {
            const pds_road *road = &traffic->roads[i];
            uint32_t weight = weight_of(planner, road, node, all_inflow);
            draft[road->edge] = (uint8_t)((weight * PDS_PLAIN_WEIGHT + WEIGHT_ONE / 2) / WEIGHT_ONE);
            traffic->flows[road->edge] = road->flow;
            all_flow += road->flow;
            all_weight += (uint64_t)road->flow * draft[road->edge];
        }
    }
    traffic->has_flows = true;
    return (uint32_t)((all_weight + all_flow / 2) / all_flow);
}

void pds_traffic_free(pds_traffic *traffic, const pdstar_allocator *allocator)
{
    void *blocks[] = {traffic->junctions, traffic->roads,   traffic->flows, traffic->queue,
                      traffic->buckets,   traffic->reached, traffic->goals};
    for (size_t i = 0; i < sizeof blocks / sizeof *blocks; i++)
        pds_free(allocator, blocks[i]);
}
