#include "guidance/lanes.h"

#include "base/memory.h"

#include <string.h>

enum {
    FULL_VOTE = 1024
};

/* The last aisle that passed each position along the lines. */
typedef struct aisle {
    int32_t sign;
    uint32_t line;
} aisle;

typedef struct sweep {
    const pdstar_world *world;
    uint8_t *weights;
    const pds_guidance_tuning *tuning;
    aisle *aisles;
    uint32_t axis, length;
    uint32_t along, across; /* between node numbers */
} sweep;

static void weigh_run(const sweep *lines, pdstar_node origin, uint32_t line, uint32_t first, uint32_t end)
{
    const pdstar_world *world = lines->world;
    int64_t vote = 0;
    for (uint32_t i = first; i < end; i++)
        if (lines->aisles[i].sign)
            vote -= lines->aisles[i].sign * (int64_t)(FULL_VOTE / (line - lines->aisles[i].line));
    bool runs_forward = vote ? vote > 0 : line % 2;
    uint32_t ways = world->grid.direction_count;
    for (uint32_t i = first; i < end; i++) {
        if (end - first >= lines->tuning->shortest_aisle)
            lines->aisles[i] = (aisle){runs_forward ? 1 : -1, line};
        if (i + 1 == end)
            break;
        pdstar_node node = origin + i * lines->along;
        uint32_t forward = node * ways + lines->axis,
                 backward = (node + lines->along) * ways + lines->axis + 2;
        /* Where the host has set a cost or a direction, that is the lane. */
        pds_rule one = pds_world_rule(world, forward), other = pds_world_rule(world, backward);
        if (!one.closed && !other.closed && one.cost == other.cost)
            lines->weights[runs_forward ? backward : forward] = (uint8_t)lines->tuning->wrong_way_weight;
    }
}

static void sweep_layer(const sweep *lines, pdstar_node layer, uint32_t line_count)
{
    memset(lines->aisles, 0, lines->length * sizeof *lines->aisles);
    for (uint32_t line = 0; line < line_count; line++) {
        pdstar_node origin = layer + line * lines->across;
        for (uint32_t first = 0, end = 0; first < lines->length; first = ++end) {
            while (end < lines->length && !lines->world->blocked[origin + end * lines->along])
                end++;
            weigh_run(lines, origin, line, first, end);
        }
    }
}

bool pds_draft_lanes(uint8_t *weights, const pds_guidance_inputs *inputs)
{
    const pds_grid *grid = &inputs->world->grid;
    aisle *aisles = pds_allocate(inputs->allocator, PDS_MAX(grid->width, grid->height), sizeof *aisles);
    if (!aisles)
        return false;
    sweep rows = {inputs->world, weights, inputs->tuning, aisles, 0, grid->width, 1, grid->width};
    sweep columns = {inputs->world, weights, inputs->tuning, aisles, 1, grid->height, grid->width, 1};
    for (uint32_t z = 0; z < grid->depth; z++) {
        sweep_layer(&rows, z * grid->width * grid->height, grid->height);
        sweep_layer(&columns, z * grid->width * grid->height, grid->width);
    }
    pds_free(inputs->allocator, aisles);
    return true;
}
