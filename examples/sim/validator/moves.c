/* The rules that every move must keep. */
#include "grid_step.h"
#include "model.h"

#include <stddef.h>

static bool not_a_step(validator *floor, const validator_move *move)
{
    return model_fault(floor, "robot %u jumps from %s to %s", move->robot, model_name(floor, move->from).text,
                       model_name(floor, move->to).text);
}

/* The usual case, without a division or a branch that depends on the direction. */
static bool check_straight_step(validator *floor, const validator_move *move)
{
    pdstar_node low = move->from < move->to ? move->from : move->to, high = move->from ^ move->to ^ low;
    uint64_t off_row = (high - low - 1) | (model_cell_flags(floor, low) & CELL_ENDS_ROW);
    uint64_t off_column = high - low - floor->shape.width;
    return off_row * off_column == 0 || not_a_step(floor, move);
}

/* This and the next stay apart, so that the usual case is small enough to be inlined. */
__attribute__((noinline)) static bool check_slanted_step(validator *floor, const validator_move *move)
{
    grid_sweep sweep;
    if (!grid_step(&floor->shape, move->from, move->to, &sweep))
        return not_a_step(floor, move);
    for (uint32_t i = 0; i < sweep.count; i++) {
        floor_cell *cell = &floor->cells[sweep.cells[i]];
        if (model_cell_flags(floor, sweep.cells[i]) & CELL_BLOCKED)
            return model_fault(floor, "robot %u cuts the corner of the blocked %s", move->robot,
                               model_name(floor, sweep.cells[i]).text);
        if (cell->occupant || cell->claimant)
            return model_fault(floor, "robot %u sweeps %s, which robot %u uses", move->robot,
                               model_name(floor, sweep.cells[i]).text,
                               (cell->occupant ? cell->occupant : cell->claimant) - 1);
        cell->claimant = move->robot + 1;
    }
    return true;
}

__attribute__((noinline)) static bool check_roadmap_step(validator *floor, const validator_move *move)
{
    pdstar_edge edges[PDSTAR_MAX_DEGREE];
    uint32_t count = 0;
    pdstar_world_get_edges(floor->world, move->from, 0, edges, PDSTAR_MAX_DEGREE, sizeof *edges, &count,
                           NULL);
    for (uint32_t i = 0; i < count; i++) {
        if (edges[i].to != move->to)
            continue;
        return move->ticks >= edges[i].ticks ||
               model_fault(floor, "robot %u drives an edge of %u ticks in %u", move->robot, edges[i].ticks,
                           move->ticks);
    }
    return not_a_step(floor, move);
}

static bool check_heading(validator *floor, const validator_move *move)
{
    const uint32_t width = floor->shape.width, forward[] = {1, width, 0 - 1u, 0 - width};
    uint32_t before = floor->headings[move->robot] - 1u, after = move->heading - 1;
    bool turns = (move->to == move->from) & ((before - after) % 4 != 2);
    bool drives = (before == after) & (move->to - move->from == forward[after % 4]);
    return ((after < 4) & (turns | drives)) ||
           model_fault(floor, "robot %u neither waits, turns a quarter nor drives forward", move->robot);
}

static bool check_drive(validator *floor, const validator_move *move)
{
    if (model_cell_flags(floor, move->to) & CELL_BLOCKED)
        return model_fault(floor, "robot %u drives into the blocked %s", move->robot,
                           model_name(floor, move->to).text);
    robot_tag ahead = floor->cells[move->to].occupant, behind = floor->cells[move->from].claimant;
    /* One test, since whether there is a robot ahead cannot be predicted. */
    if (((ahead ^ behind) | (ahead == NOBODY)) == 0)
        return model_fault(floor, "robots %u and %u swap %s and %s", ahead - 1, move->robot,
                           model_name(floor, move->to).text, model_name(floor, move->from).text);
    if (floor->rules.no_follow && ahead)
        return model_fault(floor, "robot %u enters %s before robot %u has left it", move->robot,
                           model_name(floor, move->to).text, ahead - 1);
    if (floor->shape.connectivity == 4)
        return check_straight_step(floor, move);
    return floor->shape.width ? check_slanted_step(floor, move) : check_roadmap_step(floor, move);
}

static bool check_mover(validator *floor, const validator_move *move)
{
    uint32_t robot = move->robot;
    if (robot >= floor->robot_count || !floor->present[robot])
        return model_fault(floor, "robot %u moves, but is not on the floor", robot);
    if (floor->targets[robot + 1] != PDSTAR_NO_NODE)
        return model_fault(floor, "robot %u starts a move before its last has ended", robot);
    if (floor->paused[robot])
        return model_fault(floor, "robot %u moves while it is paused", robot);
    if (move->from != floor->nodes[robot])
        return model_fault(floor, "robot %u moves from %s, but stands on %s", robot,
                           model_name(floor, move->from).text, model_name(floor, floor->nodes[robot]).text);
    if (move->ticks == 0)
        return model_fault(floor, "robot %u moves in no time", robot);
    return move->to < floor->shape.node_count || not_a_step(floor, move);
}

static bool start_move(validator *floor, const validator_move *move)
{
    if (!check_mover(floor, move) || (floor->rules.turns && !check_heading(floor, move)) ||
        (move->to != move->from && !check_drive(floor, move)))
        return false;
    floor_cell *cell = &floor->cells[move->to];
    if (cell->claimant)
        return model_fault(floor, "robots %u and %u both use %s", cell->claimant - 1, move->robot,
                           model_name(floor, move->to).text);
    cell->claimant = move->robot + 1;
    floor->targets[move->robot + 1] = move->to;
    floor->unfinished[floor->view.unfinished_count++] = *move;
    return true;
}

/* The robots that use a node, or that drive an edge. */
static floor_cell users_of(const validator *floor, pdstar_node from, pdstar_node to)
{
    floor_cell cell = floor->cells[from];
    if (from == to)
        return cell;
    return (floor_cell){floor->targets[cell.occupant] == to ? cell.occupant : NOBODY, NOBODY};
}

static bool check_exclusion(validator *floor, const pdstar_excluded_pair *pair)
{
    floor_cell first = users_of(floor, pair->first_from, pair->first_to);
    floor_cell second = users_of(floor, pair->second_from, pair->second_to);
    for (int i = 0; i < 4; i++) {
        robot_tag one = i / 2 ? first.claimant : first.occupant;
        robot_tag other = i % 2 ? second.claimant : second.occupant;
        if (one && other && one != other)
            return model_fault(floor, "robots %u and %u break the exclusion of %s %u and %u", one - 1,
                               other - 1, pair->first_from == pair->first_to ? "nodes" : "edges out of nodes",
                               pair->first_from, pair->second_from);
    }
    return true;
}

__attribute__((always_inline)) static inline void prefetch_cell(const validator *floor, pdstar_node node)
{
    node = node < floor->shape.node_count ? node : 0;
    __builtin_prefetch(&floor->cells[node]);
    __builtin_prefetch(&floor->cell_flags[node]);
}

bool validator_start(validator *floor, const validator_move *moves, uint32_t count)
{
    /* The planner has had the cache since the last tick, and waiting for cells would be most of the work. */
    const uint32_t ahead = 24;
    for (uint32_t i = 0; i < count; i++) {
        if (i + ahead < count) {
            prefetch_cell(floor, moves[i + ahead].from);
            prefetch_cell(floor, moves[i + ahead].to);
        }
        if (!start_move(floor, &moves[i]))
            return false;
    }
    for (uint32_t i = 0; i < floor->rules.exclusion_count; i++)
        if (!check_exclusion(floor, &floor->rules.exclusions[i]))
            return false;
    return true;
}

void validator_call_off(validator *floor, uint32_t robot)
{
    if (floor->targets[robot + 1] != PDSTAR_NO_NODE)
        model_release_claims(floor, robot);
}

static bool collide(validator *floor, const validator_move *move)
{
    return model_fault(floor, "robot %u drives into robot %u on %s", move->robot,
                       floor->cells[move->to].occupant - 1, model_name(floor, move->to).text);
}

/* Lifts the robots whose moves end now off their nodes, so that those who follow can be set down. */
static void lift_finishers(validator *floor)
{
    /* Mostly every move ends, so the two lists trade places and only the exceptions are copied. */
    validator_move *moves = floor->unfinished;
    floor->unfinished = floor->finished;
    floor->view.finished = floor->finished = moves;
    uint32_t finished = 0, unfinished = 0;
    for (uint32_t i = 0, count = floor->view.unfinished_count; i < count; i++) {
        if (floor->targets[moves[i].robot + 1] == PDSTAR_NO_NODE)
            continue;
        if (moves[i].ticks > 1) {
            floor->unfinished[unfinished] = moves[i];
            floor->unfinished[unfinished++].ticks--;
            continue;
        }
        floor->cells[moves[i].from].occupant = NOBODY;
        if (finished++ != i)
            moves[finished - 1] = moves[i];
    }
    floor->view.finished_count = finished;
    floor->view.unfinished_count = unfinished;
}

bool validator_finish(validator *floor)
{
    lift_finishers(floor);
    for (uint32_t i = 0; floor->shape.connectivity >= 8 && i < floor->view.finished_count; i++)
        model_release_claims(floor, floor->finished[i].robot);
    for (uint32_t i = 0, count = floor->view.finished_count; i < count; i++) {
        const validator_move move = floor->finished[i];
        if (floor->cells[move.to].occupant)
            return collide(floor, &floor->finished[i]);
        floor->cells[move.to] = (floor_cell){move.robot + 1, NOBODY};
        floor->targets[move.robot + 1] = PDSTAR_NO_NODE;
        floor->nodes[move.robot] = move.to;
        floor->headings[move.robot] = (uint8_t)move.heading;
    }
    /* A long move may trail another, but never head for a robot that stands still. */
    for (uint32_t i = 0; i < floor->view.unfinished_count; i++) {
        robot_tag ahead = floor->cells[floor->unfinished[i].to].occupant;
        if (ahead && floor->targets[ahead] == PDSTAR_NO_NODE)
            return collide(floor, &floor->unfinished[i]);
    }
    return true;
}
