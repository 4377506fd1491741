/* Changing the floor between ticks. */
#include "base/error.h"
#include "base/memory.h"
#include "base/record.h"
#include "world/world.h"

static bool names_edge(uint32_t kind)
{
    return kind == PDSTAR_CLOSE_EDGE || kind == PDSTAR_OPEN_EDGE || kind == PDSTAR_SET_EDGE_COST ||
           kind == PDSTAR_BAR_EDGE;
}

static pdstar_status check_change(const pdstar_world *world, const pdstar_change *change, uint32_t index,
                                  pdstar_error *error)
{
    if (change->kind < PDSTAR_BLOCK_NODE || change->kind > PDSTAR_BAR_EDGE)
        return PDS_INVALID(error, "changes[%u] has the unknown kind %u", index, change->kind);
    pdstar_node highest = names_edge(change->kind) ? PDS_MAX(change->node, change->to) : change->node;
    if (highest >= world->node_count)
        return PDS_INVALID(error, "changes[%u] names node %u, but there are %u nodes", index, highest,
                           world->node_count);
    pds_link link;
    if (names_edge(change->kind) && !pds_world_find_edge(world, change->node, change->to, &link))
        return PDS_INVALID(error, "changes[%u]: no edge leads from node %u to %u", index, change->node,
                           change->to);
    if (change->kind == PDSTAR_SET_EDGE_COST && (change->value == 0 || change->value > PDSTAR_MAX_EDGE_COST))
        return PDS_INVALID(error, "changes[%u] has cost %u, which is not from 1 to %d", index, change->value,
                           PDSTAR_MAX_EDGE_COST);
    return PDSTAR_OK;
}

/* The rule that a change writes to, made if need be; NULL if there is no memory. */
static pds_rule *rule_for(pdstar_world *world, const pdstar_change *change)
{
    pds_link link = {.edge = world->edge_count + change->node};
    if (names_edge(change->kind))
        pds_world_find_edge(world, change->node, change->to, &link);
    if (!pds_reserve(&world->allocator, &world->rule_pages, pds_world_rule_page_count(world), sizeof(void *)))
        return NULL;
    pds_rule **page = &world->rule_pages[link.edge / PDS_RULES_PER_PAGE];
    if (!PDS_RESERVE(&world->allocator, *page, PDS_RULES_PER_PAGE))
        return NULL;
    return &(*page)[link.edge % PDS_RULES_PER_PAGE];
}

/* A change that is taken back must leave no trace, so the edge's own cost is no rule. */
static void set_cost(pdstar_world *world, const pdstar_change *change, pds_rule *rule)
{
    pds_link made = {0};
    pds_world_find_edge(world, change->node, change->to, &made);
    uint32_t old_cost = rule->cost ? rule->cost : made.cost,
             new_rule = change->value == made.cost ? 0 : change->value;
    if (pds_world_is_grid(world))
        pds_world_count_cost(world, rule->cost, new_rule);
    else
        pds_world_count_cost(world, old_cost, change->value);
    rule->cost = new_rule;
    /* Every search relies on the lower bound, so all must start again. */
    if (pds_world_change_cost(world, change->node, change->to, old_cost, change->value))
        pds_log_break(&world->changes);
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
    return rule->cost || rule->barred_classes || rule->closed;
}

static void change_rule(pdstar_world *world, const pdstar_change *change, pds_rule *rule)
{
    pds_rule old = *rule;
    if (change->kind == PDSTAR_SET_EDGE_COST)
        set_cost(world, change, rule);
    else if (change->kind == PDSTAR_BAR_NODE || change->kind == PDSTAR_BAR_EDGE)
        set_bars(world, change->value, rule);
    else
        rule->closed = change->kind == PDSTAR_CLOSE_EDGE;
    world->rule_count += (uint32_t)says_anything(rule) - says_anything(&old);
    if (old.cost == rule->cost && old.barred_classes == rule->barred_classes && old.closed == rule->closed)
        return;
    if (names_edge(change->kind))
        pds_log_append(&world->changes, change->node);
    else
        pds_world_log_around(world, change->node, &world->changes);
}

static void make_change(pdstar_world *world, const pdstar_change *change)
{
    bool blocks = change->kind == PDSTAR_BLOCK_NODE;
    if (change->kind > PDSTAR_OPEN_NODE) {
        pds_rule *rule = rule_for(world, change);
        if (rule)
            change_rule(world, change, rule);
    } else if (world->blocked[change->node] != blocks) {
        world->blocked[change->node] = blocks;
        world->blocked_count = blocks ? world->blocked_count + 1 : world->blocked_count - 1;
        pds_world_log_around(world, change->node, &world->changes);
    }
}

pdstar_status pdstar_world_apply(pdstar_world *world, const pdstar_change *changes, uint32_t count,
                                 uint32_t stride, pdstar_error *error)
{
    if (!world)
        return PDS_INVALID(error, "world is NULL");
    if (atomic_load(&world->readers))
        return PDS_FAIL(error, PDSTAR_WRONG_STATE,
                        "the world cannot change while a planner is at work on it");
    pdstar_change change;
    PDS_TRY(pds_check_input(changes, count, stride, sizeof change, "changes", error));
    for (uint32_t i = 0; i < count; i++) {
        pds_read_item(&change, sizeof change, changes, stride, i);
        PDS_TRY(check_change(world, &change, i, error));
        if (change.kind > PDSTAR_OPEN_NODE && !rule_for(world, &change))
            return PDS_NO_MEMORY(error);
    }
    if (!PDS_RESERVE(&world->allocator, world->changes.entries, PDS_LOG_LENGTH))
        return PDS_NO_MEMORY(error);
    for (uint32_t i = 0; i < count; i++) {
        pds_read_item(&change, sizeof change, changes, stride, i);
        make_change(world, &change);
    }
    pds_world_find_typical_cost(world);
    return PDSTAR_OK;
}

pdstar_status pdstar_world_set_blocked(pdstar_world *world, pdstar_node node, uint32_t blocked,
                                       pdstar_error *error)
{
    pdstar_change change = {.kind = blocked ? PDSTAR_BLOCK_NODE : PDSTAR_OPEN_NODE, .node = node};
    return pdstar_world_apply(world, &change, 1, sizeof change, error);
}
