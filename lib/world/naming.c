/* The names of a world's nodes and levels. */
#include "base/error.h"
#include "world/world.h"

pds_label pds_world_label(const pdstar_world *world, pdstar_node node)
{
    return pds_label_node(node, pds_name_of(&world->node_names, node));
}

pdstar_status pds_world_name_node(pdstar_world *world, pdstar_node node, const char *name,
                                  pdstar_error *error)
{
    pdstar_node bearer = name ? pds_names_find(&world->node_names, name) : node;
    if (bearer == node)
        return PDSTAR_OK;
    if (bearer != PDS_NONE)
        return PDS_INVALID(error, "%s repeats the name of node %u", pds_label_node(node, name).text, bearer);
    if (pds_name_of(&world->node_names, node))
        return PDS_INVALID(error, "%s has a name already", pds_world_label(world, node).text);
    return pds_names_add(&world->node_names, &world->allocator, node, name) ? PDSTAR_OK
                                                                            : PDS_NO_MEMORY(error);
}

pdstar_status pds_world_name_plant(pdstar_world *world, const pdstar_plant *plant, pdstar_node first_node,
                                   pdstar_error *error)
{
    for (uint32_t i = 0; plant->node_names && i < plant->node_count; i++)
        PDS_TRY(pds_world_name_node(world, first_node + i, plant->node_names[i], error));
    for (uint32_t level = 0; plant->level_names && level < PDS_MAX(plant->level_count, 1); level++)
        if (plant->level_names[level] && !pds_name_of(&world->level_names, level) &&
            !pds_names_add(&world->level_names, &world->allocator, level, plant->level_names[level]))
            return PDS_NO_MEMORY(error);
    return PDSTAR_OK;
}

pdstar_status pdstar_world_name_nodes(pdstar_world *world, const pdstar_node *nodes, const char *const *names,
                                      uint32_t count, pdstar_error *error)
{
    PDS_TRY(pds_check_changeable(world, error));
    if (count && !names)
        return PDS_INVALID(error, "names is NULL");
    PDS_TRY(pds_check_nodes(world, nodes, count, "nodes", error));
    PDS_TRY(pds_check_names(names, count, "names", error));
    uint32_t old_count = world->node_names.count;
    pdstar_status status = PDSTAR_OK;
    for (uint32_t i = 0; status == PDSTAR_OK && i < count; i++)
        status = pds_world_name_node(world, nodes[i], names[i], error);
    if (status != PDSTAR_OK)
        pds_names_keep(&world->node_names, &world->allocator, old_count);
    return status;
}

pdstar_node pdstar_world_find_node(const pdstar_world *world, const char *name)
{
    return world && name ? pds_names_find(&world->node_names, name) : PDSTAR_NO_NODE;
}

const char *pdstar_world_node_name(const pdstar_world *world, pdstar_node node)
{
    return world ? pds_name_of(&world->node_names, node) : NULL;
}

const char *pdstar_world_level_name(const pdstar_world *world, uint32_t level)
{
    return world ? pds_name_of(&world->level_names, level) : NULL;
}
