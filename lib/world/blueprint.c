#include "world/blueprint.h"

#include "base/error.h"
#include "base/memory.h"
#include "world/plant_input.h"

/* ---- Drawing ---- */

#define COPY(plan, field, items, count) \
    (((plan)->field = pds_copy_of((plan)->allocator, items, count, sizeof *(plan)->field)) != NULL)

static bool draw_grid(pds_blueprint *plan, const pdstar_world *world)
{
    plan->kind = PDS_GRID;
    plan->width = world->grid.width;
    plan->height = world->grid.height;
    plan->depth = world->grid.depth;
    plan->connectivity = world->grid.direction_count;
    if (!COPY(plan, walls, world->blocked, world->node_count))
        return false;
    for (pdstar_node node = 0; node < world->node_count; node++)
        plan->walls[node] = plan->walls[node] == PDS_WALLED;
    return true;
}

static bool draw_roadmap(pds_blueprint *plan, const pdstar_world *world)
{
    const pds_roadmap *roadmap = &world->roadmap;
    plan->kind = PDS_ROADMAP;
    plan->edge_count = world->edge_count;
    plan->exclusion_count = world->exclusion_count;
    return (!roadmap->points || COPY(plan, points, roadmap->points, world->node_count)) &&
           COPY(plan, edges, roadmap->edges, world->edge_count) &&
           COPY(plan, exclusions, roadmap->excluded, world->exclusion_count);
}

static bool draw_plant(pds_blueprint *plan, const pds_plant *plant)
{
    plan->kind = PDS_PLANT;
    plan->piece_length = plant->piece_length;
    plan->level_count = plant->level_count;
    plan->lane_count = plan->cutting_count = plant->lane_count;
    return COPY(plan, nodes, plant->nodes, plan->node_count) &&
           COPY(plan, lanes, plant->lanes, plant->lane_count) &&
           COPY(plan, cuttings, plant->cuttings, plant->lane_count);
}

static bool draw_zones(pds_blueprint *plan, const pds_zones *zones)
{
    plan->zone_count = zones->count;
    plan->zone_list_count = zones->listed_count;
    return COPY(plan, zones, zones->all, zones->count) &&
           COPY(plan, zone_lists, zones->listed, zones->listed_count);
}

/* A change without a value is none. */
static bool note_change(pds_blueprint *plan, pdstar_change change)
{
    if (!change.value)
        return true;
    if (!PDS_RESERVE(plan->allocator, plan->changes, plan->change_count + 1ULL))
        return false;
    plan->changes[plan->change_count++] = change;
    return true;
}

/* On a plant, the first piece of a lane stands for all. */
static bool note_edge_rule(pds_blueprint *plan, const pdstar_world *world, pdstar_node from, pds_link link)
{
    const pds_plant *plant = world->plant;
    if (plant && plant->first_pieces[plant->pieces[link.edge].lane] != link.edge)
        return true;
    pdstar_node to = plant ? plant->lanes[plant->pieces[link.edge].lane].to : link.node;
    pds_rule rule = pds_world_rule(world, link.edge);
    return note_change(plan, (pdstar_change){PDSTAR_CLOSE_EDGE, from, to, rule.closed}) &&
           note_change(plan, (pdstar_change){PDSTAR_BAR_EDGE, from, to, rule.barred_classes}) &&
           note_change(plan, (pdstar_change){PDSTAR_SET_EDGE_COST, from, to, rule.cost}) &&
           note_change(plan, (pdstar_change){PDSTAR_SET_EDGE_TIME, from, to, rule.ticks});
}

static bool note_changes_at(pds_blueprint *plan, const pdstar_world *world, pdstar_node node)
{
    pds_link links[PDSTAR_MAX_DEGREE];
    for (uint32_t i = 0, count = world->rule_count ? pds_world_all_exits(world, node, links) : 0; i < count;
         i++)
        if (!note_edge_rule(plan, world, node, links[i]))
            return false;
    uint32_t barred_classes = pds_world_rule(world, world->edge_count + node).barred_classes;
    return note_change(plan,
                       (pdstar_change){PDSTAR_BLOCK_NODE, node, 0, world->blocked[node] == PDS_CLOSED}) &&
           note_change(plan, (pdstar_change){PDSTAR_BAR_NODE, node, 0, barred_classes});
}

bool pds_draw_blueprint(pds_blueprint *plan, const pdstar_world *world)
{
    plan->node_count = world->node_count;
    plan->log_end = world->changes.end;
    plan->bound_scale = world->bound_scale;
    for (pdstar_node node = 0; node < world->node_count; node++)
        if (!note_changes_at(plan, world, node))
            return false;
    if (world->zones && !draw_zones(plan, world->zones))
        return false;
    if (world->plant)
        return draw_plant(plan, world->plant);
    return pds_world_is_grid(world) ? draw_grid(plan, world) : draw_roadmap(plan, world);
}

void pds_blueprint_free(pds_blueprint *plan)
{
    PDS_FREE_ALL(plan->allocator, plan->walls, plan->points, plan->edges, plan->exclusions, plan->nodes,
                 plan->lanes, plan->cuttings, plan->zones, plan->zone_lists, plan->changes);
}

/* ---- Building ---- */

static pdstar_status build_plant(const pds_blueprint *plan, pdstar_world **world, pdstar_error *error)
{
    pdstar_plant spec, given = {.size = sizeof given,
                                .piece_length = plan->piece_length,
                                .node_count = plan->node_count,
                                .node_stride = sizeof *plan->nodes,
                                .lane_count = plan->lane_count,
                                .lane_stride = sizeof *plan->lanes,
                                .level_count = plan->level_count,
                                .nodes = plan->nodes,
                                .lanes = plan->lanes,
                                .allocator = plan->allocator};
    PDS_TRY(pds_read_plant(&spec, &given, error));
    return pds_cut_plant(&spec, plan->cuttings, plan->cutting_count, world, error);
}

static pdstar_status build_floor(const pds_blueprint *plan, pdstar_world **world, pdstar_error *error)
{
    if (plan->kind == PDS_PLANT)
        return build_plant(plan, world, error);
    if (plan->kind == PDS_GRID)
        return pdstar_world_create_grid(&(pdstar_grid){.size = sizeof(pdstar_grid),
                                                       .width = plan->width,
                                                       .height = plan->height,
                                                       .depth = plan->depth,
                                                       .connectivity = plan->connectivity,
                                                       .blocked = plan->walls,
                                                       .allocator = plan->allocator},
                                        world, error);
    return pdstar_world_create_roadmap(&(pdstar_roadmap){.size = sizeof(pdstar_roadmap),
                                                         .node_count = plan->node_count,
                                                         .edge_count = plan->edge_count,
                                                         .edge_stride = sizeof *plan->edges,
                                                         .exclusion_count = plan->exclusion_count,
                                                         .exclusion_stride = sizeof *plan->exclusions,
                                                         .points = plan->points,
                                                         .edges = plan->edges,
                                                         .exclusions = plan->exclusions,
                                                         .allocator = plan->allocator},
                                       world, error);
}

static pdstar_status build_zones(const pds_blueprint *plan, pdstar_world *world, pdstar_error *error)
{
    pdstar_zone *zones = pds_allocate(plan->allocator, plan->zone_count, sizeof *zones);
    if (!zones)
        return PDS_NO_MEMORY(error);
    const pdstar_node *list = plan->zone_lists;
    for (uint32_t i = 0; i < plan->zone_count; i++) {
        const pds_zone *zone = &plan->zones[i];
        zones[i] = (pdstar_zone){.capacity = zone->capacity,
                                 .flags = zone->has_one_direction ? PDSTAR_ONE_DIRECTION : 0,
                                 .node_count = zone->node_count,
                                 .edge_count = zone->edge_count,
                                 .nodes = list,
                                 .edges = list + zone->node_count};
        list = zones[i].edges + 2 * (size_t)zone->edge_count;
    }
    pdstar_status status = pdstar_world_add_zones(world, zones, plan->zone_count, sizeof *zones, error);
    pds_free(plan->allocator, zones);
    return status;
}

pdstar_status pds_build_world(const pds_blueprint *plan, pdstar_world **world, pdstar_error *error)
{
    pdstar_world *made;
    PDS_TRY(build_floor(plan, &made, error));
    pdstar_status status = build_zones(plan, made, error);
    if (status == PDSTAR_OK && plan->change_count)
        status = pdstar_world_apply(made, plan->changes, plan->change_count, sizeof *plan->changes, error);
    if (status != PDSTAR_OK) {
        pdstar_world_destroy(made);
        return status;
    }
    /* Plans depend on how much has changed, and a change counts for more if it moves the bound. */
    made->changes.end = plan->log_end;
    if (made->cheap_count)
        made->bound_scale = PDS_MIN(made->bound_scale, plan->bound_scale);
    *world = made;
    return PDSTAR_OK;
}
