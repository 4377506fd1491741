/* The validator's floor, and the changes to it that are not moves. */
#include "model.h"

#include "grid_step.h"

#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>

validator *validator_create(const pdstar_world *world, validator_rules rules, uint32_t robot_count)
{
    pdstar_world_info shape = {.size = sizeof shape};
    if (pdstar_world_get_info(world, &shape, NULL) != PDSTAR_OK)
        return NULL;
    validator *floor = malloc(sizeof *floor);
    if (!floor)
        return NULL;
    size_t tags = (size_t)robot_count + 1;
    *floor = (validator){.world = world,
                         .shape = shape,
                         .rules = rules,
                         .robot_count = robot_count,
                         .cells = calloc(shape.node_count, sizeof *floor->cells),
                         .cell_flags = calloc(shape.node_count, sizeof *floor->cell_flags),
                         .nodes = calloc(tags, sizeof *floor->nodes),
                         .targets = calloc(tags, sizeof *floor->targets),
                         .headings = calloc(tags, sizeof *floor->headings),
                         .present = calloc(tags, sizeof *floor->present),
                         .paused = calloc(tags, sizeof *floor->paused),
                         .unfinished = calloc(tags, sizeof *floor->unfinished),
                         .finished = calloc(tags, sizeof *floor->finished)};
    if (!floor->cells || !floor->cell_flags || !floor->nodes || !floor->targets || !floor->headings ||
        !floor->present || !floor->paused || !floor->unfinished || !floor->finished) {
        validator_destroy(floor);
        return NULL;
    }
    for (size_t tag = 0; tag < tags; tag++)
        floor->targets[tag] = PDSTAR_NO_NODE;
    floor->view = (validator_view){floor->nodes, floor->headings, floor->present, floor->finished, 0, 0};
    return floor;
}

void validator_destroy(validator *floor)
{
    if (!floor)
        return;
    free(floor->cells);
    free(floor->cell_flags);
    free(floor->nodes);
    free(floor->targets);
    free(floor->headings);
    free(floor->present);
    free(floor->paused);
    free(floor->unfinished);
    free(floor->finished);
    free(floor);
}

node_name model_name(const validator *floor, pdstar_node node)
{
    node_name name;
    pdstar_node_info info = {.size = sizeof info};
    if (!floor->shape.width || pdstar_world_get_node(floor->world, node, &info, NULL) != PDSTAR_OK)
        snprintf(name.text, sizeof name.text, "node %u", node);
    else if (floor->shape.depth > 1)
        snprintf(name.text, sizeof name.text, "(%d,%d,%d)", info.point.x, info.point.y, info.point.z);
    else
        snprintf(name.text, sizeof name.text, "(%d,%d)", info.point.x, info.point.y);
    return name;
}

bool model_fault(validator *floor, const char *format, ...)
{
    va_list values;
    va_start(values, format);
    vsnprintf(floor->fault, sizeof floor->fault, format, values);
    va_end(values);
    return false;
}

uint8_t model_learn_cell(validator *floor, pdstar_node node)
{
    pdstar_node_info info = {.size = sizeof info};
    pdstar_world_get_node(floor->world, node, &info, NULL);
    bool ends_row = (uint32_t)info.point.x + 1 == floor->shape.width;
    floor->cell_flags[node] = CELL_KNOWN | (info.blocked ? CELL_BLOCKED : 0) | (ends_row ? CELL_ENDS_ROW : 0);
    return floor->cell_flags[node];
}

void model_release_claims(validator *floor, uint32_t robot)
{
    pdstar_node to = floor->targets[robot + 1];
    floor->targets[robot + 1] = PDSTAR_NO_NODE;
    floor->cells[to].claimant = NOBODY;
    grid_sweep sweep;
    if (floor->shape.connectivity >= 8 && grid_step(&floor->shape, floor->nodes[robot], to, &sweep))
        for (uint32_t i = 0; i < sweep.count; i++)
            floor->cells[sweep.cells[i]].claimant = NOBODY;
}

bool validator_place(validator *floor, uint32_t robot, pdstar_node node, uint32_t heading)
{
    if (robot >= floor->robot_count || floor->present[robot] || node >= floor->shape.node_count)
        return model_fault(floor, "robot %u cannot be put on node %u", robot, node);
    if (model_cell_flags(floor, node) & CELL_BLOCKED)
        return model_fault(floor, "robot %u is put on the blocked %s", robot, model_name(floor, node).text);
    floor_cell *cell = &floor->cells[node];
    if (cell->occupant || cell->claimant)
        return model_fault(floor, "robot %u is put on %s, which robot %u holds", robot,
                           model_name(floor, node).text,
                           (cell->occupant ? cell->occupant : cell->claimant) - 1);
    cell->occupant = robot + 1;
    floor->nodes[robot] = node;
    floor->headings[robot] = (uint8_t)heading;
    floor->present[robot] = true;
    return true;
}

void validator_remove(validator *floor, uint32_t robot)
{
    if (!floor->present[robot])
        return;
    if (floor->targets[robot + 1] != PDSTAR_NO_NODE) {
        model_release_claims(floor, robot);
        /* It may be placed and moved again before the tick ends, so its old move cannot stay listed. */
        uint32_t kept = 0;
        for (uint32_t i = 0; i < floor->view.unfinished_count; i++)
            if (floor->unfinished[i].robot != robot)
                floor->unfinished[kept++] = floor->unfinished[i];
        floor->view.unfinished_count = kept;
    }
    floor->cells[floor->nodes[robot]].occupant = NOBODY;
    floor->present[robot] = floor->paused[robot] = false;
}

void validator_set_blocked(validator *floor, pdstar_node node, bool blocked)
{
    uint8_t others = model_cell_flags(floor, node) & ~CELL_BLOCKED;
    floor->cell_flags[node] = others | (blocked ? CELL_BLOCKED : 0);
}

void validator_set_paused(validator *floor, uint32_t robot, bool paused)
{
    floor->paused[robot] = paused;
}

bool validator_is_claimed(const validator *floor, pdstar_node node)
{
    return floor->cells[node].claimant != NOBODY;
}

const validator_view *validator_look(const validator *floor)
{
    return &floor->view;
}

const char *validator_fault(const validator *floor)
{
    return floor->fault;
}
