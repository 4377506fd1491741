/* Fencing jams off, and playing their solutions out. */
#include "resolve/jams/jam.h"

static pdstar_node node_in(const pds_jam *jam, uint32_t arrangement, uint32_t robot)
{
    return jam->places[pds_puzzle_layout(&jam->puzzle, arrangement)[robot]];
}

/* The arrangement that the members are on their way to, which is the one they are in if there is no other. */
static uint32_t next_arrangement(const pds_jam *jam)
{
    uint32_t next =
        jam->now.phase == PDS_JAM_PLAYING ? jam->puzzle.arrangements[jam->now.played].parent : PDS_NONE;
    return next == PDS_NONE ? jam->now.played : next;
}

/* Whether the members are still there, free to move, and where the solution has them. */
static bool is_intact(const pds_jams *jams, const pds_jam *jam)
{
    for (uint32_t robot = 0; robot < jam->puzzle.robot_count; robot++) {
        const pds_mover *mover = &jams->movers[pds_member_slot(jam, robot)];
        if (mover->role == PDS_ABSENT || mover->is_parked ||
            pds_id_of(jams->tick->roster, pds_member_slot(jam, robot)) != jam->robots[robot])
            return false;
        pdstar_node node = pds_node_under(jams->tick, mover);
        if (node != node_in(jam, jam->now.played, robot) &&
            node != node_in(jam, next_arrangement(jam), robot))
            return false;
    }
    const pds_route *route = jams->movers[pds_member_slot(jam, 0)].route;
    return route && route->key.goal == jam->target &&
           pds_allows_rings(jams->tick->motion) >= jam->puzzle.pushing.allows_rings;
}

/* Whether every member has finished the present joint move. */
static bool has_caught_up(const pds_jams *jams, const pds_jam *jam)
{
    for (uint32_t robot = 0; robot < jam->puzzle.robot_count; robot++) {
        const pds_mover *mover = &jams->movers[pds_member_slot(jam, robot)];
        if (mover->is_full || pds_node_under(jams->tick, mover) != node_in(jam, next_arrangement(jam), robot))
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
static pdstar_state last_turn(const pds_jams *jams, const pds_jam *jam)
{
    const pds_mover *mover = &jams->movers[pds_member_slot(jam, 0)];
    if (!jams->tick->motion->heading_bits || mover->cost < jam->cost_to_beat)
        return mover->state;
    pdstar_cost least = mover->cost;
    pdstar_state best = mover->state;
    for (uint32_t heading = 1; heading <= PDS_HEADINGS; heading++) {
        pdstar_state state = pds_state(jams->tick->motion, pds_node_under(jams->tick, mover), heading);
        pdstar_cost cost = pds_routes_cost(jams->tick->routes, mover->route, state);
        if (cost < least) {
            least = cost;
            best = state;
        }
    }
    return turned_toward(mover->state, best);
}

static bool is_played_out(const pds_jam *jam)
{
    return jam->now.phase == PDS_JAM_PLAYING && jam->now.played == next_arrangement(jam);
}

/* The state in which a member has turned toward a node or, if it faces it already, driven there. */
static pdstar_state state_toward(const pds_jams *jams, const pds_mover *mover, pdstar_node to)
{
    pdstar_node from = pds_node_under(jams->tick, mover);
    pds_link link;
    if (from == to)
        return mover->state;
    if (!pds_world_link(jams->tick->world, &mover->graph->access, from, to, &link))
        return PDSTAR_NO_STATE;
    if (!jams->tick->motion->heading_bits)
        return to;
    pdstar_state turned = turned_toward(mover->state, link.edge);
    return turned == mover->state ? pds_state(jams->tick->motion, to, pds_heading(jams->tick->motion, turned))
                                  : turned;
}

/* Members drive together, once all of them can. False if the solution no longer fits the floor. */
static bool steer(pds_jams *jams, const pds_jam *jam)
{
    bool may_drive = true;
    for (uint32_t pass = 0; pass < 2; pass++) {
        for (uint32_t robot = 0; robot < jam->puzzle.robot_count; robot++) {
            uint32_t slot = pds_member_slot(jam, robot);
            const pds_mover *mover = &jams->movers[slot];
            pdstar_state next = state_toward(jams, mover, node_in(jam, next_arrangement(jam), robot));
            if (robot == 0 && is_played_out(jam))
                next = last_turn(jams, jam);
            if (next == PDSTAR_NO_STATE)
                return false;
            bool drives = pds_node(jams->tick->motion, next) != pds_node_under(jams->tick, mover);
            if (pass == 0)
                may_drive &= next == mover->state || (drives && mover->role == PDS_FREE);
            else
                jams->steering[slot] =
                    mover->role == PDS_FREE && (may_drive || !drives) ? next : mover->state;
        }
    }
    return true;
}

void pds_put_up_fence(pds_jams *jams, pds_jam *jam)
{
    jams->fenced_count += jam->puzzle.place_count;
    for (uint32_t i = 0; i < jam->puzzle.place_count; i++)
        pds_map_set(&jams->fences, jam->places[i], (uint32_t)(jam - jams->all));
}

void pds_take_down_fence(pds_jams *jams, pds_jam *jam)
{
    for (uint32_t i = 0; i < jam->puzzle.place_count; i++)
        pds_map_set(&jams->fences, jam->places[i], PDS_NONE);
    jams->fenced_count -= jam->puzzle.place_count;
    jam->now.phase = PDS_JAM_NONE;
}

/* Goes on to the next joint move, if the members have made this one. Returns whether the jam goes on. */
static bool play_on(const pds_jams *jams, pds_jam *jam)
{
    if (!is_intact(jams, jam))
        return false;
    if (jam->now.phase != PDS_JAM_PLAYING || !has_caught_up(jams, jam))
        return true;
    jam->now.played = next_arrangement(jam);
    return !is_played_out(jam) || last_turn(jams, jam) != jams->movers[pds_member_slot(jam, 0)].state;
}

/* Has all members stand for now, which tells them from the other robots. */
static void hold_members(pds_jams *jams)
{
    memset(jams->steering, 0xff, jams->lineup->movers.count * sizeof *jams->steering);
    for (const pds_jam *jam = jams->all; jam < jams->all + PDS_MAX_JAMS; jam++)
        for (uint32_t robot = 0; jam->now.phase && robot < jam->puzzle.robot_count; robot++)
            jams->steering[pds_member_slot(jam, robot)] = jams->movers[pds_member_slot(jam, robot)].state;
}

static void let_members_go(pds_jams *jams, pds_jam *jam)
{
    for (uint32_t robot = 0; robot < jam->puzzle.robot_count; robot++)
        jams->steering[pds_member_slot(jam, robot)] = PDSTAR_NO_STATE;
    pds_take_down_fence(jams, jam);
}

/* A robot that is added, found or recalled may stand inside a fence. */
static void end_invaded_jams(pds_jams *jams)
{
    for (uint32_t slot = 0; slot < jams->lineup->movers.count; slot++) {
        const pds_mover *mover = &jams->movers[slot];
        if (mover->role == PDS_ABSENT || jams->steering[slot] != PDSTAR_NO_STATE)
            continue;
        pdstar_node node = pds_node_under(jams->tick, mover);
        uint32_t places[PDS_MAX_PLACES];
        for (uint32_t i = pds_move_places(jams->tick->motion, node, node, places); i-- > 0;)
            if (pds_map_has(&jams->fences, places[i]))
                let_members_go(jams, &jams->all[pds_map_get(&jams->fences, places[i])]);
    }
}

bool pds_jams_steer(pds_jams *jams, const pds_tick *tick, const pds_lineup *lineup)
{
    jams->tick = tick;
    jams->tuning = &tick->tuning->jams;
    jams->lineup = lineup;
    jams->movers = lineup->movers.all;
    for (pds_jam *jam = jams->all; jams->fenced_count && jam < jams->all + PDS_MAX_JAMS; jam++)
        if (jam->now.phase && !play_on(jams, jam))
            pds_take_down_fence(jams, jam);
    jams->is_steering = jams->fenced_count != 0;
    if (!jams->is_steering)
        return true;
    if (!PDS_RESERVE(tick->allocator, jams->steering, lineup->movers.count))
        return false;
    hold_members(jams);
    end_invaded_jams(jams);
    for (pds_jam *jam = jams->all; jam < jams->all + PDS_MAX_JAMS; jam++)
        if (jam->now.phase && !steer(jams, jam))
            let_members_go(jams, jam);
    return true;
}

void pds_jams_fence(const pds_jams *jams, pds_table *table)
{
    for (const pds_jam *jam = jams->all; jams->fenced_count && jam < jams->all + PDS_MAX_JAMS; jam++)
        for (uint32_t i = 0; jam->now.phase && i < jam->puzzle.place_count; i++)
            for (uint32_t time = 1; time <= table->depth; time++)
                pds_table_own(table, jam->places[i], time, PDS_WALL);
}
