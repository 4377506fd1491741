#include "guidance/traffic.h"

#include "base/memory.h"

#include <string.h>

enum {
    FLOW_BITS = 16, /* flows are robots a tick, in 65,536ths */
    MOST_FLOW = 16 << FLOW_BITS,
    WEIGHT_ONE = 16, /* weights and lengths are in sixteenths here */
    LONGEST_ROAD = 8 * WEIGHT_ONE,
    BUCKETS = 2048 /* above any price */
};

/* An edge, listed under the junction that it leads to. */
typedef struct pds_road {
    uint32_t edge;
    uint32_t opposite; /* the road back, or PDS_NONE */
    uint32_t flow;
    uint16_t length; /* its cost beside a typical step's */
    bool is_against; /* the first guess */
    uint64_t load;   /* trips in this round */
} road;

/* All that a search reads of a road. */
typedef struct pds_toll {
    uint32_t from;
    uint32_t price; /* its length with its weight */
} toll;

typedef struct pds_junction {
    uint32_t first_road;
    uint32_t trips;                /* that start here */
    uint32_t load;                 /* trips that pass here, toward the goal at hand */
    uint32_t road_on, junction_on; /* toward that goal */
    bool has_resting_robot;
} junction;

typedef struct pds_queued {
    uint32_t junction;
    uint32_t next; /* in its bucket, or PDS_NONE */
} queued;

static uint32_t road_count(const pds_traffic *traffic)
{
    return traffic->junctions[traffic->junction_count].first_road;
}

static uint32_t junction_at(const pds_traffic *traffic, pdstar_node node)
{
    uint32_t index = pds_map_get(&traffic->junction_at, node);
    return index == PDS_NONE ? traffic->junction_count - 1 : index;
}

static void number_junctions(pds_traffic *traffic, const pdstar_world *world)
{
    uint32_t count = 0;
    pds_map_clear(&traffic->junction_at);
    for (pdstar_node node = pds_world_next_open(world, 0); node < world->node_count;
         node = pds_world_next_open(world, node + 1))
        pds_map_set(&traffic->junction_at, node, count++);
    traffic->junction_count = count + 1;
}

static void list_roads(pds_traffic *traffic, const pdstar_world *world, const uint8_t *guess)
{
    junction *next = traffic->junctions;
    uint32_t count = 0;
    for (pdstar_node node = pds_world_next_open(world, 0); node < world->node_count;
         node = pds_world_next_open(world, node + 1)) {
        *next++ = (junction){.first_road = count};
        pds_link links[PDSTAR_MAX_DEGREE];
        for (uint32_t i = pds_world_entries(world, &(pds_access){0}, node, links); i-- > 0;) {
            uint64_t length = (uint64_t)links[i].cost * WEIGHT_ONE / world->typical_cost;
            uint32_t flow = pds_map_get(&traffic->flows, links[i].edge);
            traffic->tolls[count].from = junction_at(traffic, links[i].node);
            traffic->roads[count++] = (road){.edge = links[i].edge,
                                             .opposite = PDS_NONE,
                                             .flow = flow == PDS_NONE ? 0 : flow,
                                             .length = (uint16_t)PDS_MAX(PDS_MIN(length, LONGEST_ROAD), 1),
                                             .is_against = guess[links[i].edge] > PDS_PLAIN_WEIGHT};
        }
    }
    next[0] = next[1] = (junction){.first_road = count};
}

static void pair_roads(pds_traffic *traffic)
{
    const junction *junctions = traffic->junctions;
    for (uint32_t to = 0; to < traffic->junction_count; to++) {
        for (uint32_t i = junctions[to].first_road; i < junctions[to + 1].first_road; i++) {
            const junction *start = &junctions[traffic->tolls[i].from];
            for (uint32_t back = start->first_road; back < start[1].first_road; back++)
                if (traffic->tolls[back].from == to)
                    traffic->roads[i].opposite = back;
        }
    }
}

/* A trip starts where a robot is, or where it is going: that is where its next one will. */
static void list_trips(pds_traffic *traffic, const pds_roster *roster)
{
    traffic->goal_count = 0;
    for (uint32_t slot = 0; slot < roster->slot_count; slot++) {
        const pds_robot *robot = &roster->robots[slot];
        if (robot->settled)
            traffic->junctions[junction_at(traffic, robot->goal.node)].has_resting_robot = true;
        if (!pds_is_under_way(robot))
            continue;
        uint32_t goal = traffic->goals[traffic->goal_count++] = junction_at(traffic, robot->goal.node);
        traffic->junctions[goal].trips++;
        traffic->junctions[junction_at(traffic, pds_node(roster->motion, robot->at))].trips++;
    }
}

bool pds_start_traffic(pds_traffic *traffic, const pds_guidance_inputs *inputs, const uint8_t *guess,
                       uint32_t round_count)
{
    const pdstar_allocator *allocator = inputs->allocator;
    const pdstar_world *world = inputs->world;
    uint64_t open_count = pds_world_open_count(world);
    uint64_t most_roads = pds_world_most_open_edges(world);
    if (!pds_map_reserve(&traffic->junction_at, allocator, world->node_count, open_count) ||
        !pds_map_reserve(&traffic->flows, allocator, world->edge_count, traffic->flow_count + most_roads) ||
        !PDS_RESERVE(allocator, traffic->junctions, open_count + 2) ||
        !PDS_RESERVE(allocator, traffic->roads, most_roads) ||
        !PDS_RESERVE(allocator, traffic->queue, most_roads + 1) ||
        !PDS_RESERVE(allocator, traffic->tolls, most_roads) ||
        !PDS_RESERVE(allocator, traffic->distances, open_count + 1) ||
        !PDS_RESERVE(allocator, traffic->buckets, BUCKETS) ||
        !PDS_RESERVE(allocator, traffic->reached, open_count + 1) ||
        !PDS_RESERVE(allocator, traffic->goals, inputs->roster->slot_count))
        return false;
    memset(traffic->buckets, 0xff, BUCKETS * sizeof *traffic->buckets);
    number_junctions(traffic, world);
    list_roads(traffic, world, guess);
    pair_roads(traffic);
    list_trips(traffic, inputs->roster);
    traffic->round = 0;
    traffic->round_count = round_count;
    traffic->random = inputs->seed;
    return true;
}

static uint32_t inflow(const pds_traffic *traffic, const junction *to)
{
    uint32_t flow = 0;
    for (uint32_t i = to->first_road; i < to[1].first_road; i++)
        flow += traffic->roads[i].flow;
    return flow;
}

static uint32_t weight_of(const pds_traffic *traffic, const pds_guidance_tuning *tuning, const road *way,
                          const junction *to, uint32_t all_inflow)
{
    uint64_t oncoming = way->opposite == PDS_NONE ? 0 : traffic->roads[way->opposite].flow;
    uint64_t crossing = all_inflow - way->flow;
    uint64_t bother = (oncoming * tuning->oncoming_weight + crossing * tuning->crossing_weight) * WEIGHT_ONE;
    uint64_t weight = WEIGHT_ONE + (bother * tuning->strength / 100 >> FLOW_BITS);
    weight += to->has_resting_robot ? WEIGHT_ONE : 0;
    return (uint32_t)PDS_MIN(weight, (uint64_t)tuning->heaviest * WEIGHT_ONE);
}

/* The first guess counts only until flows have begun to form. */
static void set_prices(pds_traffic *traffic, const pds_guidance_tuning *tuning)
{
    bool heeds_guess = !traffic->has_flows && traffic->round < traffic->round_count / 4;
    for (const junction *to = traffic->junctions; to < traffic->junctions + traffic->junction_count; to++) {
        uint32_t all_inflow = inflow(traffic, to);
        for (road *way = traffic->roads + to->first_road; way < traffic->roads + to[1].first_road; way++) {
            uint32_t weight = weight_of(traffic, tuning, way, to, all_inflow);
            if (heeds_guess && way->is_against)
                weight += WEIGHT_ONE / 2;
            traffic->tolls[way - traffic->roads].price = weight * way->length / WEIGHT_ONE;
        }
    }
}

/* Dial's algorithm, with a little noise so that equal ways share their load. Returns how many it reached. */
static uint32_t reach_from(pds_traffic *traffic, uint32_t goal, uint32_t turn_price)
{
    junction *restrict junctions = traffic->junctions;
    const toll *restrict tolls = traffic->tolls;
    uint32_t *restrict distances = traffic->distances, *restrict buckets = traffic->buckets;
    queued *restrict queue = traffic->queue;
    uint32_t reached = 0, queued_count = 1, taken_count = 0;
    memset(distances, 0xff, traffic->junction_count * sizeof *distances);
    distances[goal] = buckets[0] = 0;
    queue[0] = (queued){goal, PDS_NONE};
    for (uint32_t distance = 0; taken_count < queued_count; taken_count++) {
        while (buckets[distance % BUCKETS] == PDS_NONE)
            distance++;
        queued top = queue[buckets[distance % BUCKETS]];
        buckets[distance % BUCKETS] = top.next;
        if (distances[top.junction] != distance)
            continue;
        traffic->reached[reached++] = top.junction;
        uint64_t noise = pds_random(&traffic->random);
        uint32_t end = junctions[top.junction + 1].first_road;
        for (uint32_t i = junctions[top.junction].first_road; i < end; i++, noise >>= 2) {
            uint32_t from = tolls[i].from, through = distance + tolls[i].price + (uint32_t)(noise % 4);
            if (turn_price && distance &&
                (traffic->roads[i].edge ^ traffic->roads[junctions[top.junction].road_on].edge) %
                    PDS_HEADINGS)
                through += turn_price;
            if (through >= distances[from])
                continue;
            distances[from] = through;
            junctions[from].road_on = i;
            junctions[from].junction_on = top.junction;
            queue[queued_count] = (queued){from, buckets[through % BUCKETS]};
            buckets[through % BUCKETS] = queued_count++;
        }
    }
    return reached;
}

/* Sends every trip to one goal, and returns the steps that they take in all. */
static uint64_t route_trips(pds_traffic *traffic, uint32_t goal, uint32_t turn_price)
{
    junction *junctions = traffic->junctions;
    for (junction *at = junctions, *end = at + traffic->junction_count; at < end; at++)
        at->load = at->trips;
    uint64_t steps = 0;
    for (uint32_t i = reach_from(traffic, goal, turn_price); i-- > 1;) {
        const junction *at = &junctions[traffic->reached[i]];
        traffic->roads[at->road_on].load += at->load;
        junctions[at->junction_on].load += at->load;
        steps += at->load;
    }
    return steps;
}

static void run_round(pds_traffic *traffic, const pds_guidance_tuning *tuning)
{
    set_prices(traffic, tuning);
    uint64_t steps = 1;
    for (uint32_t i = 0; traffic->goal_count && i < tuning->goals_per_round; i++)
        steps += route_trips(traffic, traffic->goals[pds_random_below(&traffic->random, traffic->goal_count)],
                             tuning->turn_price);
    /* Every robot is on some road, so the flows add up to the size of the fleet. */
    uint64_t scale = ((uint64_t)traffic->goal_count << (FLOW_BITS + 16)) / steps;
    traffic->round++;
    uint32_t inertia = PDS_MAX(traffic->round_count / tuning->memories, tuning->shortest_memory);
    if (!traffic->has_flows)
        inertia = PDS_MIN(inertia, traffic->round);
    for (road *way = traffic->roads, *end = way + road_count(traffic); way < end; way++) {
        uint64_t flow = PDS_MIN(way->load * scale >> 16, MOST_FLOW);
        way->flow = (uint32_t)(((uint64_t)way->flow * (inertia - 1) + flow) / inertia);
        way->load = 0;
    }
}

void pds_refine_traffic(pds_traffic *traffic, const pds_guidance_tuning *tuning, uint32_t rounds_done)
{
    while (traffic->round < rounds_done)
        run_round(traffic, tuning);
}

uint32_t pds_weigh_traffic(const pds_traffic *traffic, const pds_guidance_inputs *inputs, uint8_t *weights)
{
    uint64_t all_flow = 1, all_weight = PDS_PLAIN_WEIGHT;
    memset(weights, PDS_PLAIN_WEIGHT, inputs->world->edge_count);
    for (const junction *to = traffic->junctions; to < traffic->junctions + traffic->junction_count; to++) {
        uint32_t all_inflow = inflow(traffic, to);
        for (const road *way = traffic->roads + to->first_road; way < traffic->roads + to[1].first_road;
             way++) {
            uint32_t weight = weight_of(traffic, inputs->tuning, way, to, all_inflow);
            weights[way->edge] = (uint8_t)((weight * PDS_PLAIN_WEIGHT + WEIGHT_ONE / 2) / WEIGHT_ONE);
            all_flow += way->flow;
            all_weight += (uint64_t)way->flow * weights[way->edge];
        }
    }
    return (uint32_t)((all_weight + all_flow / 2) / all_flow);
}

void pds_keep_flows(pds_traffic *traffic)
{
    for (const road *way = traffic->roads, *end = way + road_count(traffic); way < end; way++) {
        traffic->flow_count += !pds_map_has(&traffic->flows, way->edge);
        pds_map_set(&traffic->flows, way->edge, way->flow);
    }
    traffic->has_flows = true;
}

void pds_store_flows(pds_archive *archive, pds_traffic *traffic, const pdstar_world *world)
{
    PDS_STORE_FLAG(archive, traffic->has_flows);
    traffic->flow_count = pds_store_map(archive, &traffic->flows, world->edge_count, MOST_FLOW + 1);
}

void pds_traffic_free(pds_traffic *traffic, const pdstar_allocator *allocator)
{
    pds_map_free(&traffic->flows, allocator);
    pds_map_free(&traffic->junction_at, allocator);
    PDS_FREE_ALL(allocator, traffic->junctions, traffic->roads, traffic->tolls, traffic->distances,
                 traffic->queue, traffic->buckets, traffic->reached, traffic->goals);
}
