/* The kept paths in a snapshot. */
#include "resolve/crowd/legs.h"

static void store_path(pds_archive *archive, pdstar_state *path, uint32_t depth, const pds_motion *motion)
{
    PDS_STORE_OR_NONE(archive, path[0], pds_state_count(motion));
    for (uint32_t time = 1; path[0] != PDSTAR_NO_STATE && time <= depth; time++) {
        PDS_STORE_BELOW(archive, path[time], pds_state_count(motion));
        pds_require(archive, pds_is_move(motion, 0, path[time - 1], path[time]),
                    "a path that cannot be driven");
    }
}

/* Planning relies on it that the paths never meet. */
static void check_paths(pds_archive *archive, pds_lookahead *lookahead)
{
    pds_table *table = &lookahead->table;
    for (uint32_t time = 0; time <= table->depth; time++) {
        for (uint32_t slot = 0; slot < table->slot_count; slot++) {
            const pdstar_state *path = lookahead->kept_paths + ((size_t)slot << table->time_bits);
            pdstar_state state = path[time];
            if (path[0] == PDSTAR_NO_STATE)
                continue;
            pds_require(archive, pds_table_owner(table, pds_table_node(table, state), time) == PDS_NONE,
                        "paths that meet");
            pds_table_own(table, pds_table_node(table, state), time, slot);
        }
    }
}

void pds_store_paths(pds_archive *archive, pds_lookahead *lookahead, const pds_tick *tick)
{
    PDS_STORE_UP_TO(archive, lookahead->kept_count, tick->roster->slot_count);
    PDS_STORE_UP_TO(archive, lookahead->kept_depth, PDS_MAX_DEPTH);
    PDS_STORE_FLAG(archive, lookahead->kept_following);
    pds_table_shape shape = {lookahead->kept_count, lookahead->kept_depth, 0, lookahead->kept_following};
    uint32_t time_bits = pds_time_bits(shape.depth);
    if (!shape.slot_count || !pds_require(archive, shape.depth, "paths of the wrong length") ||
        !PDS_MAKE_ROOM(archive, lookahead->kept_paths, (uint64_t)shape.slot_count << time_bits))
        return;
    for (uint32_t slot = 0; slot < shape.slot_count; slot++)
        store_path(archive, lookahead->kept_paths + ((size_t)slot << time_bits), shape.depth, tick->motion);
    if (pds_is_restoring(archive) &&
        pds_require_memory(archive,
                           pds_table_reset(&lookahead->table, archive->allocator, tick->motion, shape)))
        check_paths(archive, lookahead);
}
