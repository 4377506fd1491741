/* Fencing jams off, and playing their solutions out. */
#include "fleet/fleet.h"

static pdstar_node node_in(const pds_jam *jam, uint32_t arrangement, uint32_t robot)
{
    return jam->places[pds_puzzle_layout(&jam->puzzle, arrangement)[robot]];
}

/* The arrangement that the members are on their way to, which is the one they are in if there is no other. */
static uint32_t next_arrangement(const pds_jam *jam)
{
    uint32_t next = jam->phase == PDS_JAM_PLAYING ? jam->puzzle.arrangements[jam->played].parent : 0;
    return next ? next - 1 : jam->played;
}

/* Whether the members are still there, free to move, and where the solution has them. */
static bool is_intact(const pdstar_planner *planner, const pds_jam *jam)
{
    for (uint32_t robot = 0; robot < jam->puzzle.robot_count; robot++) {
        const pds_mover *mover = &planner->movers[pds_member_slot(jam, robot)];
        if (mover->role == PDS_ABSENT || mover->is_parked ||
            pds_id_of(planner, pds_member_slot(jam, robot)) != jam->members[robot])
            return false;
        pdstar_node node = pds_node(planner, mover->state);
        if (node != node_in(jam, jam->played, robot) && node != node_in(jam, next_arrangement(jam), robot))
            return false;
    }
    const pds_route *route = planner->movers[pds_member_slot(jam, 0)].route;
    return route && route->key.goal == jam->target &&
           pds_allows_rings(planner) >= jam->puzzle.pushing.allows_rings;
}

/* Whether every member has finished the present joint move. */
static bool has_caught_up(const pdstar_planner *planner, const pds_jam *jam)
{
    for (uint32_t robot = 0; robot < jam->puzzle.robot_count; robot++) {
        const pds_mover *mover = &planner->movers[pds_member_slot(jam, robot)];
        if (mover->is_late || pds_node(planner, mover->state) != node_in(jam, next_arrangement(jam), robot))
            return false;
    }
    return true;
}

static pdstar_state turned_toward(pdstar_state state, uint32_t direction)
{
    uint32_t quarters = (direction - state) % PDS_HEADINGS;
    return state - state % PDS_HEADINGS + (state + (quarters == 3 ? 3 : quarters != 0)) % PDS_HEADINGS;
}

/* A puzzle knows no headings, so its solution may leave the first member some turns short of any gain. If it
 * were let go then, it could be pushed back and freed again for ever. Returns its next state. */
static pdstar_state last_turn(pdstar_planner *planner, const pds_jam *jam)
{
    const pds_mover *mover = &planner->movers[pds_member_slot(jam, 0)];
    if (!planner->heading_bits || mover->cost < jam->cost_to_beat)
        return mover->state;
    pdstar_cost least = mover->cost;
    pdstar_state best = mover->state;
    for (uint32_t heading = 1; heading <= PDS_HEADINGS; heading++) {
        pdstar_state state = pds_state(planner, pds_node(planner, mover->state), heading);
        pdstar_cost cost = pds_routes_cost(&planner->routes, mover->route, state);
        if (cost < least) {
            least = cost;
            best = state;
        }
    }
    return turned_toward(mover->state, best);
}

static bool is_played_out(const pds_jam *jam)
{
    return jam->phase == PDS_JAM_PLAYING && jam->played == next_arrangement(jam);
}

/* The state in which a member has turned toward a node or, if it faces it already, driven there. */
static pdstar_state state_toward(const pdstar_planner *planner, const pds_mover *mover, pdstar_node to)
{
    pdstar_node from = pds_node(planner, mover->state);
    pds_link link;
    if (from == to)
        return mover->state;
    if (!pds_world_link(planner->world, &mover->graph->access, from, to, &link))
        return PDSTAR_NO_STATE;
    if (!planner->heading_bits)
        return to;
    pdstar_state turned = turned_toward(mover->state, link.edge);
    return turned == mover->state ? pds_state(planner, to, pds_heading(planner, turned)) : turned;
}

/* Members drive together, once all of them can. False if the solution no longer fits the floor. */
static bool steer(pdstar_planner *planner, const pds_jam *jam, uint32_t index)
{
    bool may_drive = true;
    for (uint32_t pass = 0; pass < 2; pass++) {
        for (uint32_t robot = 0; robot < jam->puzzle.robot_count; robot++) {
            pds_mover *mover = &planner->movers[pds_member_slot(jam, robot)];
            pdstar_state next = state_toward(planner, mover, node_in(jam, next_arrangement(jam), robot));
            if (robot == 0 && is_played_out(jam))
                next = last_turn(planner, jam);
            if (next == PDSTAR_NO_STATE)
                return false;
            bool drives = pds_node(planner, next) != pds_node(planner, mover->state);
            if (pass == 0) {
                may_drive &= next == mover->state || (drives && mover->role == PDS_FREE);
                continue;
            }
            if (mover->role == PDS_FREE && (may_drive || !drives))
                mover->next = next;
            mover->role = PDS_FIXED;
            mover->jam = (uint8_t)(index + 1);
        }
    }
    return true;
}

bool pds_put_up_fence(pdstar_planner *planner, uint32_t index)
{
    pds_jams *jams = &planner->jams;
    const pds_jam *jam = &jams->all[index];
    if (!pds_map_reserve(&jams->fences, &planner->allocator, pds_world_place_count(planner->world),
                         jams->fenced_count + jam->puzzle.place_count))
        return false;
    jams->fenced_count += jam->puzzle.place_count;
    for (uint32_t i = 0; i < jam->puzzle.place_count; i++)
        pds_map_set(&jams->fences, jam->places[i], index + 1);
    return true;
}

void pds_take_down_fence(pds_jams *jams, pds_jam *jam)
{
    for (uint32_t i = 0; i < jam->puzzle.place_count; i++)
        pds_map_set(&jams->fences, jam->places[i], 0);
    jams->fenced_count -= jam->puzzle.place_count;
    jam->phase = PDS_JAM_NONE;
}

/* A robot that is added, found or recalled may stand inside a fence. */
static void end_invaded_jams(pdstar_planner *planner)
{
    pds_jams *jams = &planner->jams;
    for (uint32_t i = 0; i < PDS_MAX_JAMS; i++)
        for (uint32_t robot = 0; jams->all[i].phase && robot < jams->all[i].puzzle.robot_count; robot++)
            planner->marks[pds_member_slot(&jams->all[i], robot)] = 1;
    for (uint32_t slot = 0; slot < planner->slot_count; slot++) {
        pdstar_node node = pds_node(planner, planner->movers[slot].state);
        uint32_t places[PDS_MAX_PLACES];
        bool is_outsider = !planner->marks[slot] && planner->movers[slot].role != PDS_ABSENT;
        planner->marks[slot] = 0;
        for (uint32_t i = is_outsider ? pds_places_of(planner->world, node, node, places) : 0; i-- > 0;) {
            uint32_t fence = pds_map_get(&jams->fences, places[i]);
            if (fence)
                pds_take_down_fence(jams, &jams->all[fence - 1]);
        }
    }
}

void pds_steer_jams(pdstar_planner *planner)
{
    pds_jams *jams = &planner->jams;
    for (pds_jam *jam = jams->all; jams->fenced_count && jam < jams->all + PDS_MAX_JAMS; jam++) {
        if (!jam->phase)
            continue;
        bool goes_on = jam->phase != PDS_JAM_FOUND && is_intact(planner, jam);
        if (goes_on && jam->phase == PDS_JAM_PLAYING && jam->steered_in != planner->counters.ticks + 1 &&
            has_caught_up(planner, jam)) {
            jam->played = next_arrangement(jam);
            goes_on = !is_played_out(jam) ||
                      last_turn(planner, jam) != planner->movers[pds_member_slot(jam, 0)].state;
        }
        jam->steered_in = planner->counters.ticks + 1;
        if (!goes_on)
            pds_take_down_fence(jams, jam);
    }
    if (jams->fenced_count)
        end_invaded_jams(planner);
    for (uint32_t i = 0; jams->fenced_count && i < PDS_MAX_JAMS; i++)
        if (jams->all[i].phase && !steer(planner, &jams->all[i], i))
            pds_take_down_fence(jams, &jams->all[i]);
}

void pds_fence_jams(pdstar_planner *planner)
{
    const pds_jams *jams = &planner->jams;
    for (const pds_jam *jam = jams->all; jams->fenced_count && jam < jams->all + PDS_MAX_JAMS; jam++)
        for (uint32_t i = 0; jam->phase && i < jam->puzzle.place_count; i++)
            for (uint32_t time = 1; time <= planner->table.depth; time++)
                pds_table_own(&planner->table, jam->places[i], time, PDS_WALL);
}
