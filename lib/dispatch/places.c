#include "dispatch/places.h"

#include "base/memory.h"
#include "resolve/order.h"
#include "resolve/outlook.h"

/* The use of a node is some of these, and ONE_USER for each robot that has it or is bound for it. */
enum {
    IDLED_ON = 1, /* by a robot that would make way */
    TAKEN = 2,    /* by a robot that is there, or whose own it is */
    SENT_TO = 4,  /* by the host, who named it */
    ONE_USER = 8
};

static const pds_tick *tick_of(const pds_places *places)
{
    return places->matcher->tick;
}

static uint32_t use_of(const pds_places *places, pdstar_node node)
{
    uint32_t use = pds_map_get(&places->uses, node);
    return use == PDS_NONE ? 0 : use;
}

static bool has_room_on(const pds_places *places, uint32_t slot, pdstar_node node)
{
    return pds_has_room_on(&places->room, places->roster->robots[slot].robot_class, node);
}

static void add_use(pds_places *places, uint32_t slot, pdstar_node node, uint32_t kind)
{
    if (kind & (TAKEN | SENT_TO) && !(use_of(places, node) & (TAKEN | SENT_TO)))
        pds_room_take(&places->room, places->roster->robots[slot].robot_class, node);
    pds_map_set(&places->uses, node, (use_of(places, node) | kind) + (kind == IDLED_ON ? 0 : ONE_USER));
}

static bool back_up(pds_places *places, uint32_t slot, uint32_t index)
{
    places->is_out_of_memory |=
        !PDS_RESERVE(tick_of(places)->allocator, places->backups, places->backup_count + 1ULL);
    if (!places->is_out_of_memory)
        places->backups[places->backup_count++] = pds_back_up_goal(places->roster, slot, index);
    return !places->is_out_of_memory;
}

static void choose(pds_places *places, uint32_t slot, uint32_t index, pdstar_node node,
                   pds_choice_kind choice)
{
    if (back_up(places, slot, index))
        pds_roster_choose(places->roster, slot, index, node, choice);
}

static void keep_node(pds_places *places, uint32_t slot, uint32_t index, pds_choice_kind choice)
{
    if (pds_note_at(places->roster, slot, index)->choice != choice)
        choose(places, slot, index, pds_goal_at(&places->roster->robots[slot], index).node, choice);
}

static bool is_idle(const pds_roster *roster, uint32_t slot)
{
    const pds_robot *robot = &roster->robots[slot];
    return pds_is_on_floor(robot) && !pds_told_goal_count(roster, slot) && !robot->dwell_left &&
           !pds_is_paused(roster, robot);
}

static bool is_retry_due(const pds_places *places)
{
    return places->roster->ticks % tick_of(places)->tuning->dispatch.retry_ticks == 0;
}

static bool is_in_its_set(const pds_places *places, uint32_t slot, uint32_t index)
{
    return pds_is_in_set(pds_world_set(tick_of(places)->world, pds_note_at(places->roster, slot, index)->set),
                         pds_goal_at(&places->roster->robots[slot], index).node);
}

static bool may_drive(const pds_places *places, uint32_t slot)
{
    return !places->roster->robots[slot].dwell_left && !pds_is_halted(tick_of(places)->execution, slot);
}

/* Whether it is on its first goal, or its decided steps take it there. */
static bool has_got_there(const pds_places *places, uint32_t slot)
{
    pds_outlook outlook = pds_look_past_steps(tick_of(places), slot);
    return outlook.reached || outlook.rests;
}

static bool has_set_goal(const pds_roster *roster, uint32_t slot)
{
    return roster->profiles[slot].note.set && !pds_is_parking(roster, slot);
}

static bool has_settled_on_own(const pds_roster *roster, uint32_t slot)
{
    return roster->robots[slot].settled && roster->profiles[slot].note.choice == PDS_OWN;
}

/* ---- Who uses which node ---- */

static void note_fixed_uses(pds_places *places, uint32_t slot)
{
    const pds_roster *roster = places->roster;
    const pds_robot *robot = &roster->robots[slot];
    pdstar_node end = pds_node(roster->motion, pds_state_after_steps(tick_of(places)->execution, slot));
    if (!may_drive(places, slot))
        add_use(places, slot, robot->dwell_left ? pds_node(roster->motion, robot->at) : end, TAKEN);
    else if (!robot->goal_count)
        add_use(places, slot, end, IDLED_ON);
    if (!pds_told_goal_count(roster, slot))
        return;
    if (!has_set_goal(roster, slot))
        add_use(places, slot, robot->goal.node, has_got_there(places, slot) ? TAKEN : SENT_TO);
    else if (has_settled_on_own(roster, slot))
        add_use(places, slot, robot->goal.node, TAKEN);
}

static void give_to_first_comer(pds_places *places, uint32_t slot)
{
    pdstar_node node = places->roster->robots[slot].goal.node;
    keep_node(places, slot, 0, use_of(places, node) & TAKEN ? PDS_HOPED : PDS_OWN);
    add_use(places, slot, node, TAKEN);
}

static bool has_lost_way(const pds_robot *robot)
{
    return robot->status.reason == PDSTAR_ROBOT_NO_ROUTE || robot->status.reason == PDSTAR_ROBOT_GOAL_TAKEN;
}

static void check_choice(pds_places *places, uint32_t slot)
{
    const pds_robot *robot = &places->roster->robots[slot];
    uint32_t choice = places->roster->profiles[slot].note.choice;
    if (choice == PDS_UNCHOSEN || has_got_there(places, slot))
        return;
    bool is_cut_off =
        robot->status.reason == PDSTAR_ROBOT_NO_ROUTE || tick_of(places)->world->blocked[robot->goal.node];
    if (!is_in_its_set(places, slot, 0) || (is_cut_off && (choice != PDS_CUT_OFF || is_retry_due(places)))) {
        keep_node(places, slot, 0, PDS_UNCHOSEN);
        return;
    }
    bool keeps = choice == PDS_OWN && may_drive(places, slot) && has_room_on(places, slot, robot->goal.node);
    if (choice == PDS_OWN && !keeps)
        keep_node(places, slot, 0, PDS_HOPED);
    add_use(places, slot, robot->goal.node, keeps ? TAKEN : 0);
}

/* ---- Choosing ---- */

/* Robots that want the same, and are served together. */
typedef struct group {
    const pds_keyed *members;
    uint32_t count;
    uint32_t index; /* of the goal */
    pds_node_set set;
} group;

static pds_note *note_of(const pds_places *places, const group *all, uint32_t member)
{
    return pds_note_at(places->roster, all->members[member].item, all->index);
}

/* The ticks that a robot has waited are a head start. A later goal is reached from the one before it. */
static void add_seeker(const pds_places *places, uint32_t slot, uint32_t index)
{
    const pds_robot *robot = &places->roster->robots[slot];
    pds_seeker seeker = pds_robot_as_seeker(tick_of(places), slot);
    if (index)
        seeker.state = pds_state(places->roster->motion, pds_goal_at(robot, index - 1).node, 0);
    else
        seeker.price += (uint64_t)(UINT32_MAX - robot->stalled_ticks) * PDS_PRICE_OF_TICK;
    pds_add_seeker(places->matcher, seeker);
}

static void add_place(pds_matcher *matcher, pdstar_node node, uint32_t room)
{
    if (room && !matcher->tick->world->blocked[node])
        pds_add_target(matcher, (pds_target){.node = node, .room = room, .holder = PDS_NONE});
}

/* For the seekers that were added. */
static void add_free_place(const pds_places *places, pdstar_node node)
{
    pds_matcher *matcher = places->matcher;
    pds_target target = {.node = node, .barred_classes = UINT32_MAX, .room = 1, .holder = PDS_NONE};
    for (uint32_t robot_class = 0; robot_class < PDSTAR_MAX_CLASSES && matcher->classes >> robot_class;
         robot_class++)
        if (matcher->classes >> robot_class & 1 && pds_has_room_on(&places->room, robot_class, node))
            target.barred_classes &= ~(1U << robot_class);
    if (target.barred_classes != UINT32_MAX && !tick_of(places)->world->blocked[node])
        pds_add_target(matcher, target);
}

/* The node that a seeker was matched with, unless one that was given out just before is too near. */
static pdstar_node node_won_by(const pds_places *places, const pds_seeker *seeker)
{
    pdstar_node node =
        seeker->target == PDS_NONE ? PDSTAR_NO_NODE : places->matcher->targets[seeker->target].node;
    return node != PDSTAR_NO_NODE && has_room_on(places, seeker->item, node) ? node : PDSTAR_NO_NODE;
}

static bool begin_match(pds_places *places, const group *all)
{
    places->is_out_of_memory |= !pds_matcher_begin(places->matcher, all->count, all->set.count);
    return !places->is_out_of_memory;
}

static bool match(pds_places *places)
{
    places->is_out_of_memory |= !pds_match(places->matcher);
    return !places->is_out_of_memory;
}

static bool has_room_left(const pds_matcher *matcher)
{
    for (uint32_t i = 0; i < matcher->target_count; i++)
        if (matcher->targets[i].room)
            return true;
    return false;
}

/* Free nodes that are left over are out of reach of those who got none. */
static void give_free_nodes(pds_places *places, const group *all)
{
    pds_matcher *matcher = places->matcher;
    if (!begin_match(places, all))
        return;
    for (uint32_t i = 0; i < all->count; i++)
        if (may_drive(places, all->members[i].item))
            add_seeker(places, all->members[i].item, 0);
    for (uint32_t i = 0; i < all->set.count; i++)
        if (use_of(places, all->set.nodes[i]) % ONE_USER == 0)
            add_free_place(places, all->set.nodes[i]);
    if (!match(places))
        return;
    bool has_rest = has_room_left(matcher);
    for (const pds_seeker *seeker = matcher->seekers; seeker < matcher->seekers + matcher->seeker_count;
         seeker++) {
        if (node_won_by(places, seeker) != PDSTAR_NO_NODE) {
            choose(places, seeker->item, 0, matcher->targets[seeker->target].node, PDS_OWN);
            add_use(places, seeker->item, matcher->targets[seeker->target].node, TAKEN);
        } else if (places->roster->profiles[seeker->item].note.choice != PDS_UNCHOSEN) {
            keep_node(places, seeker->item, 0,
                      has_rest && seeker->target == PDS_NONE ? PDS_CUT_OFF : PDS_HOPED);
        }
    }
}

/* Sends those without a node to the nearest, where `spreads` among those that then have the fewest users. */
static void give_hopes(pds_places *places, const group *all, bool spreads)
{
    pds_matcher *matcher = places->matcher;
    if (!begin_match(places, all))
        return;
    for (uint32_t i = 0; i < all->count; i++)
        if (note_of(places, all, i)->choice == PDS_UNCHOSEN)
            add_seeker(places, all->members[i].item, all->index);
    if (!matcher->seeker_count)
        return;
    uint64_t users = matcher->seeker_count;
    for (uint32_t i = 0; i < all->set.count; i++)
        users += use_of(places, all->set.nodes[i]) / ONE_USER;
    for (uint32_t i = 0; i < all->set.count; i++) {
        uint32_t level = (uint32_t)((users - 1) / all->set.count + 1),
                 own = use_of(places, all->set.nodes[i]) / ONE_USER;
        add_place(matcher, all->set.nodes[i], spreads ? level - PDS_MIN(level, own) : UINT32_MAX);
    }
    if (!match(places))
        return;
    for (const pds_seeker *seeker = matcher->seekers; seeker < matcher->seekers + matcher->seeker_count;
         seeker++) {
        if (seeker->target != PDS_NONE) {
            choose(places, seeker->item, all->index, matcher->targets[seeker->target].node, PDS_HOPED);
            add_use(places, seeker->item, matcher->targets[seeker->target].node, 0);
        } else if (!spreads) {
            bool moves = all->set.count && !is_in_its_set(places, seeker->item, all->index);
            choose(places, seeker->item, all->index,
                   moves ? all->set.nodes[0]
                         : pds_goal_at(&places->roster->robots[seeker->item], all->index).node,
                   PDS_CUT_OFF);
        }
    }
}

static bool is_tired_of_waiting(const pds_places *places, uint32_t slot)
{
    const pds_robot *robot = &places->roster->robots[slot];
    return places->roster->profiles[slot].note.set && places->roster->profiles[slot].note.choice == PDS_OWN &&
           robot->stalled_ticks &&
           robot->stalled_ticks % (tick_of(places)->tuning->timetable.held_up_ticks / 2) == 0 &&
           may_drive(places, slot) && (pds_is_parking(places->roster, slot) || !has_got_there(places, slot));
}

/* A robot that stays somewhere may bar the way to a free node. Half of the others are drawn to go first, so
 * that two such nodes cannot keep a robot between them. Returns whether it found one. */
static bool try_elsewhere(pds_places *places, uint32_t slot)
{
    pds_matcher *matcher = places->matcher;
    group alone = {.count = 1,
                   .set = pds_world_set(tick_of(places)->world, places->roster->profiles[slot].note.set)};
    if (!begin_match(places, &alone))
        return false;
    add_seeker(places, slot, 0);
    for (uint32_t i = 0; i < alone.set.count; i++)
        if (!use_of(places, alone.set.nodes[i]))
            add_free_place(places, alone.set.nodes[i]);
    for (uint32_t i = 0; i < matcher->target_count; i++)
        matcher->targets[i].tier = pds_mix(tick_of(places)->seed + matcher->targets[i].node) % 2;
    pdstar_node node = match(places) ? node_won_by(places, matcher->seekers) : PDSTAR_NO_NODE;
    if (node == PDSTAR_NO_NODE)
        return false;
    choose(places, slot, 0, node, PDS_OWN);
    add_use(places, slot, node, TAKEN);
    return true;
}

static void move_tired_robots(pds_places *places)
{
    for (uint32_t slot = 0; slot < places->roster->slot_count; slot++)
        if (is_tired_of_waiting(places, slot) && !try_elsewhere(places, slot) &&
            pds_is_parking(places->roster, slot) && back_up(places, slot, 0))
            pds_roster_clear_goals(places->roster, slot);
}

static bool is_due(pds_places *places, uint32_t slot, uint32_t index)
{
    const pds_roster *roster = places->roster;
    if (index >= pds_told_goal_count(roster, slot) || !pds_note_at(roster, slot, index)->set)
        return false;
    if (index && !is_in_its_set(places, slot, index))
        keep_node(places, slot, index, PDS_UNCHOSEN);
    uint32_t choice = pds_note_at(roster, slot, index)->choice;
    return choice == PDS_UNCHOSEN ||
           (!index && !pds_look_past_steps(tick_of(places), slot).reached &&
            (choice == PDS_HOPED || (choice == PDS_CUT_OFF && is_retry_due(places))));
}

/* A higher priority chooses first. */
static void serve_goals(pds_places *places, uint32_t index)
{
    const pds_roster *roster = places->roster;
    uint32_t count = 0;
    for (uint32_t slot = 0; slot < roster->slot_count; slot++)
        if (is_due(places, slot, index))
            places->wanted[count++] = (pds_keyed){(uint64_t)pds_falling(roster->robots[slot].priority) << 32 |
                                                      pds_note_at(roster, slot, index)->set,
                                                  slot};
    pds_sort(places->wanted, count);
    for (uint32_t first = 0, end; first < count; first = end) {
        end = pds_end_of_run(places->wanted, first, count);
        group all = {places->wanted + first, end - first, index,
                     pds_world_set(tick_of(places)->world, (uint32_t)places->wanted[first].key)};
        if (!index)
            give_free_nodes(places, &all);
        give_hopes(places, &all, true);
        give_hopes(places, &all, false);
    }
}

/* ---- Parking ---- */

/* Returns whether the robot is to look for a place now. */
static bool check_parking(pds_places *places, uint32_t slot)
{
    pds_roster *roster = places->roster;
    const pds_robot *robot = &roster->robots[slot];
    if (!pds_is_parking(roster, slot)) {
        uint32_t ticks = roster->profiles[slot].idle_ticks, due = tick_of(places)->options->parking_ticks;
        return is_idle(roster, slot) && (ticks == due || (ticks > due && is_retry_due(places)));
    }
    if (may_drive(places, slot) && use_of(places, robot->goal.node) < ONE_USER &&
        has_room_on(places, slot, robot->goal.node) && !has_lost_way(robot) &&
        is_in_its_set(places, slot, 0)) {
        add_use(places, slot, robot->goal.node, TAKEN);
        return false;
    }
    if (back_up(places, slot, 0))
        pds_roster_clear_goals(roster, slot);
    return is_idle(roster, slot);
}

static void park_idle_robots(pds_places *places)
{
    pds_matcher *matcher = places->matcher;
    uint32_t set = tick_of(places)->options->parking_set;
    group all = {.members = places->wanted, .set = pds_world_set(tick_of(places)->world, set)};
    for (uint32_t slot = 0; slot < places->roster->slot_count; slot++)
        if (check_parking(places, slot) && may_drive(places, slot))
            places->wanted[all.count++].item = slot;
    if (!all.count || !begin_match(places, &all))
        return;
    for (uint32_t i = 0; i < all.count; i++) {
        pds_add_seeker(matcher, pds_robot_as_seeker(tick_of(places), all.members[i].item));
        pdstar_node under = pds_node(places->roster->motion, matcher->seekers[i].state);
        if (use_of(places, under) == IDLED_ON)
            pds_map_set(&places->uses, under, PDS_NONE);
    }
    for (uint32_t i = 0; i < all.set.count; i++)
        if (!use_of(places, all.set.nodes[i]))
            add_free_place(places, all.set.nodes[i]);
    for (uint32_t i = 0, count = match(places) ? all.count : 0; i < count; i++) {
        pdstar_node node = node_won_by(places, &matcher->seekers[i]);
        if (node != PDSTAR_NO_NODE && back_up(places, all.members[i].item, 0)) {
            pds_roster_park(places->roster, all.members[i].item, set, node);
            add_use(places, all.members[i].item, node, TAKEN);
        }
    }
}

/* ---- The tick ---- */

bool pds_places_plan(pds_places *places)
{
    const pds_tick *tick = tick_of(places);
    const pds_roster *roster = places->roster;
    places->is_out_of_memory = false;
    if (!roster->set_goal_count && !tick->options->parking_set)
        return true;
    uint32_t hoped_goals = tick->tuning->dispatch.hoped_goals;
    if (!PDS_RESERVE(tick->allocator, places->wanted, 2ULL * roster->slot_count) ||
        !pds_map_reserve(&places->uses, tick->allocator, tick->world->node_count,
                         (hoped_goals + 4ULL) * roster->slot_count) ||
        !pds_room_reset(&places->room, tick->allocator, tick->motion, 4ULL * roster->slot_count))
        return false;
    pds_map_clear(&places->uses);
    for (uint32_t slot = 0; slot < roster->slot_count; slot++)
        if (pds_is_on_floor(&roster->robots[slot]))
            note_fixed_uses(places, slot);
    for (uint32_t slot = 0; slot < roster->slot_count; slot++)
        if (has_set_goal(roster, slot) && !has_settled_on_own(roster, slot) && has_got_there(places, slot))
            give_to_first_comer(places, slot);
    for (uint32_t slot = 0; slot < roster->slot_count; slot++) {
        if (has_set_goal(roster, slot))
            check_choice(places, slot);
        else if (pds_is_parking(roster, slot) && roster->robots[slot].settled)
            add_use(places, slot, roster->robots[slot].goal.node, IDLED_ON);
    }
    serve_goals(places, 0);
    if (tick->options->parking_set)
        park_idle_robots(places);
    move_tired_robots(places);
    for (uint32_t index = 1; index < hoped_goals; index++)
        serve_goals(places, index);
    return !places->is_out_of_memory;
}

void pds_places_commit(pds_places *places)
{
    places->backup_count = 0;
    for (uint32_t slot = 0; tick_of(places)->options->parking_set && slot < places->roster->slot_count;
         slot++)
        pds_roster_count_idling(places->roster, slot, is_idle(places->roster, slot));
}

void pds_places_abandon(pds_places *places)
{
    while (places->backup_count)
        pds_roster_revert_goal(places->roster, &places->backups[--places->backup_count]);
}

void pds_places_free(pds_places *places)
{
    pds_map_free(&places->uses, tick_of(places)->allocator);
    pds_map_free(&places->room.stayers, tick_of(places)->allocator);
    PDS_FREE_ALL(tick_of(places)->allocator, places->backups, places->wanted);
}

bool pds_expect_place(pds_matcher *matcher, uint32_t slot, uint32_t index, pdstar_state from,
                      pdstar_node *node)
{
    const pds_roster *roster = matcher->tick->roster;
    const pds_note *note = pds_note_at(roster, slot, index);
    pds_node_set set = pds_world_set(matcher->tick->world, note->set);
    if (note->choice != PDS_UNCHOSEN)
        return true;
    if (!pds_matcher_begin(matcher, 1, set.count))
        return false;
    pds_add_seeker(matcher, (pds_seeker){.state = from, .robot_class = roster->robots[slot].robot_class});
    for (uint32_t i = 0; i < set.count; i++)
        add_place(matcher, set.nodes[i], 1);
    if (!pds_match(matcher))
        return false;
    if (matcher->seekers->target != PDS_NONE)
        *node = matcher->targets[matcher->seekers->target].node;
    return true;
}
