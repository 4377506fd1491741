/* Changing the floor between ticks. */
#include "base/error.h"
#include "base/memory.h"
#include "base/record.h"
#include "world/plant.h"

static bool names_edge(uint32_t kind)
{
    return kind != PDSTAR_BLOCK_NODE && kind != PDSTAR_OPEN_NODE && kind != PDSTAR_BAR_NODE;
}

/* A plant keeps limits and times in its lanes, and not in rules. */
static bool sets_lane(const pdstar_world *world, uint32_t kind)
{
    return world->plant && (kind == PDSTAR_SET_EDGE_TIME || kind == PDSTAR_SET_SPEED_LIMIT);
}

static pdstar_status check_edge_change(const pdstar_world *world, const pdstar_change *change, uint32_t index,
                                       pdstar_error *error)
{
    pds_link link;
    if (change->kind == PDSTAR_SET_SPEED_LIMIT)
        return PDS_FAIL(error, PDSTAR_UNSUPPORTED, "changes[%u] sets a speed limit, which only a plant has",
                        index);
    if (!pds_world_find_edge(world, change->node, change->to, &link))
        return PDS_INVALID(error, "changes[%u]: no edge leads from node %u to %u", index, change->node,
                           change->to);
    if (change->kind == PDSTAR_SET_EDGE_COST && (change->value == 0 || change->value > PDSTAR_MAX_EDGE_COST))
        return PDS_INVALID(error, "changes[%u] has cost %u, which is not from 1 to %d", index, change->value,
                           PDSTAR_MAX_EDGE_COST);
    if (change->kind == PDSTAR_SET_EDGE_TIME && (change->value == 0 || change->value > PDSTAR_MAX_MOVE_TICKS))
        return PDS_INVALID(error, "changes[%u] has %u ticks, which is not from 1 to %d", index, change->value,
                           PDSTAR_MAX_MOVE_TICKS);
    return PDSTAR_OK;
}

static pdstar_status check_lane_change(const pdstar_world *world, const pdstar_change *change, uint32_t index,
                                       pdstar_error *error)
{
    const pds_plant *plant = world->plant;
    if (change->kind == PDSTAR_SET_EDGE_COST)
        return PDS_FAIL(error, PDSTAR_UNSUPPORTED,
                        "changes[%u] sets a cost, but a plant's costs are its times", index);
    uint32_t lane = pds_find_lane(world, change->node, change->to);
    pds_link link;
    if (lane == PDS_NONE && pds_world_find_edge(world, change->node, change->to, &link)) {
        const pdstar_lane *whole = &plant->lanes[plant->pieces[link.edge].lane];
        return PDS_INVALID(error, "changes[%u] names one piece of a lane; name the whole lane, from %s to %s",
                           index, pds_world_label(world, whole->from).text,
                           pds_world_label(world, whole->to).text);
    }
    if (lane == PDS_NONE)
        return PDS_INVALID(error, "changes[%u]: no lane leads from %s to %s", index,
                           pds_world_label(world, change->node).text,
                           pds_world_label(world, change->to).text);
    if (change->kind == PDSTAR_SET_EDGE_TIME && change->value &&
        plant->first_pieces[lane + 1] - plant->first_pieces[lane] > 1)
        return PDS_INVALID(error, "changes[%u] sets a time, but the lane from %s to %s is cut", index,
                           pds_world_label(world, change->node).text,
                           pds_world_label(world, change->to).text);
    return PDSTAR_OK;
}

static pdstar_status check_change(const pdstar_world *world, const pdstar_change *change, uint32_t index,
                                  pdstar_error *error)
{
    if (change->kind < PDSTAR_BLOCK_NODE || change->kind > PDSTAR_SET_SPEED_LIMIT)
        return PDS_INVALID(error, "changes[%u] has the unknown kind %u", index, change->kind);
    pdstar_node highest = names_edge(change->kind) ? PDS_MAX(change->node, change->to) : change->node;
    if (highest >= world->node_count)
        return PDS_INVALID(error, "changes[%u] names node %u, but there are %u nodes", index, highest,
                           world->node_count);
    if (!names_edge(change->kind))
        return PDSTAR_OK;
    return world->plant ? check_lane_change(world, change, index, error)
                        : check_edge_change(world, change, index, error);
}

/* Numbers of rules, which for edges are their own. */
typedef struct span {
    uint32_t first, end;
} span;

/* What a change is about: a node, an edge, or the pieces of a lane. */
static span span_of(const pdstar_world *world, const pdstar_change *change)
{
    if (world->plant && names_edge(change->kind)) {
        uint32_t lane = pds_find_lane(world, change->node, change->to);
        return (span){world->plant->first_pieces[lane], world->plant->first_pieces[lane + 1]};
    }
    pds_link link = {.edge = world->edge_count + change->node};
    if (names_edge(change->kind))
        pds_world_find_edge(world, change->node, change->to, &link);
    return (span){link.edge, link.edge + 1};
}

static bool reserve_rules(pdstar_world *world, const pdstar_change *change)
{
    if (change->kind <= PDSTAR_OPEN_NODE || sets_lane(world, change->kind))
        return true;
    if (!pds_reserve(&world->allocator, &world->rule_pages, pds_world_rule_page_count(world), sizeof(void *)))
        return false;
    span rules = span_of(world, change);
    for (uint32_t page = rules.first / PDS_RULES_PER_PAGE; page * PDS_RULES_PER_PAGE < rules.end; page++)
        if (!PDS_RESERVE(&world->allocator, world->rule_pages[page], PDS_RULES_PER_PAGE))
            return false;
    return true;
}

/* A change that is taken back must leave no trace, so the edge's own cost is no rule. */
static void set_cost(pdstar_world *world, const pdstar_change *change, pds_rule *rule)
{
    pds_link made = {0};
    pds_world_find_edge(world, change->node, change->to, &made);
    uint32_t old_cost = rule->cost ? rule->cost : made.cost,
             new_rule = change->value == made.cost ? 0 : change->value;
    if (pds_world_is_grid(world))
        pds_count_in_bands(world->cost_bands, rule->cost, new_rule);
    else
        pds_count_in_bands(world->cost_bands, old_cost, change->value);
    rule->cost = new_rule;
    /* Every search relies on the lower bound, so all must start again. */
    if (pds_world_change_cost(world, change->node, change->to, old_cost, change->value))
        pds_log_break(&world->changes);
}

static void set_ticks(pdstar_world *world, const pdstar_change *change, pds_rule *rule)
{
    pds_link made = {0};
    pds_world_find_edge(world, change->node, change->to, &made);
    uint32_t new_rule = change->value == made.ticks ? 0 : change->value;
    if (pds_world_is_grid(world))
        pds_count_in_bands(world->tick_bands, rule->ticks, new_rule);
    else
        pds_count_in_bands(world->tick_bands, rule->ticks ? rule->ticks : made.ticks, change->value);
    rule->ticks = (uint16_t)new_rule;
}

static void set_bars(pdstar_world *world, uint32_t classes, pds_rule *rule)
{
    world->barred_classes = 0;
    for (uint32_t i = 0; i < PDSTAR_MAX_CLASSES; i++) {
        world->bar_counts[i] += (classes >> i & 1) - (rule->barred_classes >> i & 1);
        world->barred_classes |= (uint32_t)(world->bar_counts[i] != 0) << i;
    }
    rule->barred_classes = classes;
}

static bool says_anything(const pds_rule *rule)
{
    return rule->cost || rule->ticks || rule->barred_classes || rule->closed;
}

static void change_rule(pdstar_world *world, const pdstar_change *change, uint32_t index)
{
    pds_rule *rule = &world->rule_pages[index / PDS_RULES_PER_PAGE][index % PDS_RULES_PER_PAGE];
    pds_rule old = *rule;
    if (change->kind == PDSTAR_SET_EDGE_COST)
        set_cost(world, change, rule);
    else if (change->kind == PDSTAR_SET_EDGE_TIME)
        set_ticks(world, change, rule);
    else if (change->kind == PDSTAR_BAR_NODE || change->kind == PDSTAR_BAR_EDGE)
        set_bars(world, change->value, rule);
    else
        rule->closed = change->kind == PDSTAR_CLOSE_EDGE;
    world->rule_count += (uint32_t)says_anything(rule) - says_anything(&old);
    if (old.cost == rule->cost && old.ticks == rule->ticks && old.barred_classes == rule->barred_classes &&
        old.closed == rule->closed)
        return;
    if (names_edge(change->kind))
        pds_log_append(&world->changes, world->plant ? world->roadmap.edges[index].from : change->node);
    else
        pds_world_log_around(world, change->node, &world->changes);
}

static void change_lane(pdstar_world *world, const pdstar_change *change)
{
    span pieces = span_of(world, change);
    pdstar_lane *lane = &world->plant->lanes[world->plant->pieces[pieces.first].lane];
    uint32_t *value = change->kind == PDSTAR_SET_EDGE_TIME ? &lane->milliseconds : &lane->speed_limit;
    if (*value == change->value)
        return;
    *value = change->value;
    for (uint32_t edge = pieces.first; edge < pieces.end; edge++)
        pds_log_append(&world->changes, world->roadmap.edges[edge].from);
}

static void make_change(pdstar_world *world, const pdstar_change *change)
{
    bool blocks = change->kind == PDSTAR_BLOCK_NODE;
    if (sets_lane(world, change->kind)) {
        change_lane(world, change);
    } else if (change->kind > PDSTAR_OPEN_NODE) {
        span rules = span_of(world, change);
        for (uint32_t index = rules.first; index < rules.end; index++)
            change_rule(world, change, index);
    } else if (!world->blocked[change->node] == blocks) {
        world->blocked[change->node] = blocks ? PDS_CLOSED : 0;
        world->blocked_count = blocks ? world->blocked_count + 1 : world->blocked_count - 1;
        pds_world_log_around(world, change->node, &world->changes);
    }
}

pdstar_status pdstar_world_apply(pdstar_world *world, const pdstar_change *changes, uint32_t count,
                                 uint32_t stride, pdstar_error *error)
{
    PDS_TRY(pds_check_changeable(world, error));
    pdstar_change change;
    PDS_TRY(pds_check_input(changes, count, stride, sizeof change, "changes", error));
    for (uint32_t i = 0; i < count; i++) {
        pds_read_item(&change, sizeof change, changes, stride, i);
        PDS_TRY(check_change(world, &change, i, error));
        if (!reserve_rules(world, &change))
            return PDS_NO_MEMORY(error);
    }
    if (!PDS_RESERVE(&world->allocator, world->changes.entries, PDS_LOG_LENGTH))
        return PDS_NO_MEMORY(error);
    for (uint32_t i = 0; i < count; i++) {
        pds_read_item(&change, sizeof change, changes, stride, i);
        make_change(world, &change);
    }
    pds_world_sum_up_edges(world);
    return PDSTAR_OK;
}

pdstar_status pdstar_world_set_blocked(pdstar_world *world, pdstar_node node, uint32_t blocked,
                                       pdstar_error *error)
{
    pdstar_change change = {.kind = blocked ? PDSTAR_BLOCK_NODE : PDSTAR_OPEN_NODE, .node = node};
    return pdstar_world_apply(world, &change, 1, sizeof change, error);
}
