/* Reading a plant: its lanes, and how long a piece takes. */
#include "world/plant.h"

#include "base/error.h"
#include "base/memory.h"
#include "base/record.h"

void pds_plant_destroy(pds_plant *plant, const pdstar_allocator *allocator)
{
    if (!plant)
        return;
    PDS_FREE_ALL(allocator, plant->nodes, plant->lanes, plant->pieces, plant->first_pieces, plant->cuts,
                 plant->cuttings, plant);
}

static uint64_t divide_up(uint64_t dividend, uint64_t divisor)
{
    return dividend ? (dividend - 1) / divisor + 1 : 0;
}

uint32_t pds_piece_ticks(const pds_plant *plant, uint32_t edge, pds_pace pace)
{
    const pds_piece *piece = &plant->pieces[edge];
    const pdstar_lane *lane = &plant->lanes[piece->lane];
    uint32_t speed = lane->speed_limit ? PDS_MIN(pace.speed, lane->speed_limit) : pace.speed;
    uint64_t micrometres_a_tick = (uint64_t)speed * pace.tick_milliseconds;
    uint64_t ticks = divide_up(piece->end * UINT64_C(1000), micrometres_a_tick) -
                     divide_up(piece->start * UINT64_C(1000), micrometres_a_tick);
    uint64_t least = lane->milliseconds ? divide_up(lane->milliseconds, pace.tick_milliseconds) : 1;
    return (uint32_t)PDS_MIN(PDS_MAX(ticks, least), PDS_MAX_PIECE_TICKS);
}

uint32_t pds_find_lane(const pdstar_world *world, pdstar_node from, pdstar_node to)
{
    const pds_lists *out = &world->roadmap.out;
    for (uint32_t i = out->first[from]; i < out->first[from + 1]; i++) {
        uint32_t lane = world->plant->pieces[out->items[i]].lane;
        if (world->plant->lanes[lane].from == from && world->plant->lanes[lane].to == to)
            return lane;
    }
    return PDS_NONE;
}

pdstar_status pdstar_world_get_piece(const pdstar_world *world, pdstar_node from, pdstar_node to,
                                     pdstar_piece *piece, pdstar_error *error)
{
    if (!world)
        return PDS_INVALID(error, "world is NULL");
    if (!world->plant)
        return PDS_FAIL(error, PDSTAR_UNSUPPORTED, "only a plant has pieces");
    if (PDS_MAX(from, to) >= world->node_count)
        return PDS_INVALID(error, "node %u is not among the world's %u nodes", PDS_MAX(from, to),
                           world->node_count);
    pds_link link;
    if (!pds_world_find_edge(world, from, to, &link))
        return PDS_INVALID(error, "no piece leads from %s to %s", pds_world_label(world, from).text,
                           pds_world_label(world, to).text);
    const pds_piece *found = &world->plant->pieces[link.edge];
    pdstar_piece ours = {.lane = found->lane,
                         .start = found->start,
                         .end = found->end,
                         .whole = world->plant->lanes[found->lane]};
    return pds_write_struct(piece, &ours, sizeof ours, "piece", error);
}
