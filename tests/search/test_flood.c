/* Floods and packed arcs against the plain heap, on grids of several blocks with lanes, and each set of
 * kernels against the other. */
#include "disturbances.h"
#include "ledger.h"

#include "search/dstar_lite.h"
#include "search/terrain.h"

enum {
    HEAP,
    UNPACKED,
    PLAIN,
    BEST,
    RIVALS
};

typedef struct rival {
    pds_terrain terrain;
    const pdstar_graph *graph;
    void *search;
} rival;

typedef struct contest {
    floor_model *floor;
    ledger memory;
    uint8_t *weights;
    rival rivals[RIVALS];
    pdstar_state goals[PDS_HEADINGS];
    uint32_t goal_count, state_count;
    pdstar_cost *costs; /* by the heap, searching afresh */
} contest;

static void *new_search(const contest *game, const rival *who)
{
    void *search;
    EXPECT_OK(pdstar_search_dstar_lite()->create(NULL, who->graph, game->goals, game->goal_count, &search));
    return search;
}

static void work_out_costs(contest *game)
{
    void *search = new_search(game, &game->rivals[HEAP]);
    for (pdstar_state state = 0; state < game->state_count; state++) {
        pdstar_query query = {.count = 1,
                              .budget = UINT64_MAX,
                              .focus = PDSTAR_NO_STATE,
                              .states = &state,
                              .costs = &game->costs[state]};
        EXPECT_OK(pdstar_search_dstar_lite()->answer(search, &query));
    }
    pdstar_search_dstar_lite()->destroy(search);
}

/* The contest takes over the floor. Weights run from `least` to `most`. */
static contest *begin(floor_model *floor, bool turns, uint32_t least, uint32_t most, pdstar_node goal)
{
    contest *game = zeroed(1, sizeof *game);
    game->floor = floor;
    game->weights = zeroed(floor->node_count, PDS_HEADINGS);
    for (uint32_t edge = 0; edge < floor->node_count * PDS_HEADINGS; edge++)
        game->weights[edge] = (uint8_t)(chance(50) ? least : least + roll(most - least + 1));
    pds_lanes lanes = {most > 1 ? game->weights : NULL, least, 1 + roll(most)};
    game->goal_count = turns && chance(50) ? PDS_HEADINGS : 1;
    for (uint32_t i = 0, first = roll(PDS_HEADINGS); i < game->goal_count; i++)
        game->goals[i] = turns ? goal * PDS_HEADINGS + (first + i) % PDS_HEADINGS : goal;
    const pdstar_allocator *allocator = open_ledger(&game->memory);
    uint32_t graph_index = roll(3);
    for (uint32_t i = 0; i < RIVALS; i++) {
        rival *who = &game->rivals[i];
        pds_terrain_init(&who->terrain, floor->world, allocator, turns);
        pds_terrain_set_lanes(&who->terrain, lanes);
        if (i == PLAIN)
            who->terrain.spares.kernels = pds_plain_kernels();
        EXPECT(i <= UNPACKED || pds_terrain_allow_packing(&who->terrain));
        who->graph = pds_terrain_graph(&who->terrain, graph_index);
        EXPECT(who->graph && !who->graph->exits == (i <= UNPACKED));
        if (i == HEAP)
            who->terrain.graphs[graph_index]->blocks_down = 0;
        who->search = new_search(game, who);
    }
    game->state_count = game->rivals[0].graph->state_count;
    game->costs = zeroed(game->state_count, sizeof *game->costs);
    work_out_costs(game);
    return game;
}

static void end(contest *game)
{
    for (rival *who = game->rivals; who < game->rivals + RIVALS; who++) {
        pdstar_search_dstar_lite()->destroy(who->search);
        pds_terrain_free(&who->terrain);
    }
    EXPECT_EQUAL(game->memory.bytes, 0);
    floor_destroy(game->floor);
    free(game->weights);
    free(game->costs);
    free(game);
}

/* Returns a hash of which costs the search shows. */
static uint64_t check_table(const contest *game, const rival *who)
{
    const pds_costs_view *view = pds_dstar_lite_exact_costs(who->search);
    uint64_t hash = 0;
    for (pdstar_state state = 0; view && state < game->state_count; state++) {
        uint16_t entry = *pds_costs_entry(view, pds_address_of(&who->graph->tiling, state));
        if (entry && entry != PDS_WIDE_MARK) {
            EXPECT_EQUAL(entry - 1, game->costs[state]);
            hash = hash_in(hash, state);
        }
    }
    return hash;
}

/* One call of each rival; returns whether all have the answer. */
static bool ask(contest *game, pdstar_state state, pdstar_state focus, uint64_t budget)
{
    uint64_t expansions[RIVALS];
    bool all_know = true;
    for (uint32_t i = 0; i < RIVALS; i++) {
        pdstar_cost cost;
        pdstar_query query = {.count = 1, .budget = budget, .focus = focus, .states = &state, .costs = &cost};
        EXPECT_OK(pdstar_search_dstar_lite()->answer(game->rivals[i].search, &query));
        expansions[i] = query.expansions;
        EXPECT(cost == PDSTAR_COST_PENDING ? query.expansions == budget
                                           : cost == game->costs[state] && query.expansions <= budget);
        all_know &= cost != PDSTAR_COST_PENDING;
    }
    EXPECT_EQUAL(expansions[BEST], expansions[PLAIN]);
    return all_know;
}

static void check_tables(const contest *game)
{
    EXPECT_EQUAL(check_table(game, &game->rivals[BEST]), check_table(game, &game->rivals[PLAIN]));
    check_table(game, &game->rivals[UNPACKED]);
}

static void check_arcs(const contest *game)
{
    for (pdstar_state state = 0; state < game->state_count; state++) {
        pdstar_arc packed[PDSTAR_MAX_DEGREE], plain[PDSTAR_MAX_DEGREE];
        uint32_t count = pds_graph_moves(game->rivals[BEST].graph, state, packed);
        EXPECT_EQUAL(count, pds_graph_plain_moves(game->rivals[UNPACKED].graph, state, plain));
        for (uint32_t i = 0; i < count; i++)
            EXPECT(packed[i].state == plain[i].state && packed[i].cost == plain[i].cost);
    }
}

static void catch_up(contest *game, const pdstar_node *obstacles, uint32_t obstacle_count)
{
    for (rival *who = game->rivals; who < game->rivals + RIVALS; who++) {
        const pds_log *log = &who->terrain.changes;
        uint64_t position = log->end;
        EXPECT(pds_terrain_update(&who->terrain, obstacles, obstacle_count) &&
               pds_log_reaches(log, position));
        for (; position < log->end; position++) {
            for (uint32_t heading = 0; heading >> who->graph->heading_bits == 0; heading++) {
                pdstar_state state = pds_log_at(log, position) << who->graph->heading_bits | heading;
                EXPECT_OK(pdstar_search_dstar_lite()->update(who->search, &state, 1));
            }
        }
    }
    work_out_costs(game);
}

static void change_floor(contest *game)
{
    for (uint32_t i = 1 + roll(6); i > 0; i--)
        disturb_floor(game->floor);
    pdstar_node obstacle = roll(game->floor->node_count);
    catch_up(game, &obstacle, roll(2));
}

static contest *random_contest(uint32_t seed)
{
    pdstar_grid grid = {.width = 1 + roll(70)};
    grid.height = 2 + roll(50);
    floor_model *floor = floor_of_grid(grid);
    for (uint32_t node = 0, percent = roll(35); node < floor->node_count; node++)
        floor_block(floor, node, chance(percent));
    uint32_t least = 1 + roll(4), most = seed % 3 ? 8 * least : least;
    if (seed % 5 == 0)
        least = most = 1;
    return begin(floor, seed % 2, least, most, roll(floor->node_count));
}

static void ask_at_random(contest *game)
{
    pdstar_state state = roll(game->state_count), focus = chance(30) ? PDSTAR_NO_STATE : state;
    ask(game, state, focus, chance(30) ? UINT64_MAX : 1 + roll(600));
    check_tables(game);
}

static void flood_in_instalments(uint32_t seed)
{
    contest *game = random_contest(seed);
    check_arcs(game);
    for (int round = 0; round < 12; round++)
        ask_at_random(game);
    end(game);
}

TEST(a_flood_shows_only_exact_costs_and_the_same_with_any_kernels)
{
    for_each_seed(100, flood_in_instalments);
}

static void repair_a_flood(uint32_t seed)
{
    contest *game = random_contest(seed);
    for (int round = 0; round < 6; round++) {
        for (uint32_t i = roll(4); i > 0; i--)
            ask_at_random(game);
        change_floor(game);
        check_tables(game);
    }
    check_arcs(game);
    for (pdstar_state state = 0; state < game->state_count; state += 7)
        EXPECT(ask(game, state, state, UINT64_MAX));
    end(game);
}

TEST(repairs_pick_up_wherever_a_flood_stopped)
{
    for_each_seed(60, repair_a_flood);
}

TEST(the_least_budget_gets_there_though_the_question_keeps_changing)
{
    seed_dice(1);
    contest *game = begin(floor_of_grid((pdstar_grid){.width = 60, .height = 60}), false, 4, 8, 30 * 60 + 30);
    bool is_done = false;
    for (uint32_t calls = 0; !is_done; calls += 2) {
        EXPECT(calls <= 2 * game->state_count);
        is_done = ask(game, 0, PDSTAR_NO_STATE, 1);
        is_done &= ask(game, game->state_count - 1, PDSTAR_NO_STATE, 1);
    }
    check_tables(game);
    end(game);
}

static void outgrow_16_bits(uint32_t seed)
{
    uint32_t least = seed % 4 < 2 ? PDS_MAX_PACKED_COST : 100, width = 900;
    floor_model *floor = floor_of_grid((pdstar_grid){.width = width, .height = 3});
    contest *game = begin(floor, seed % 2, least, PDS_MAX_PACKED_COST, 0);
    pdstar_state last = game->state_count - 1;
    EXPECT(game->costs[last] > UINT16_MAX);
    for (uint32_t i = seed / 4 * 4; i > 0; i--)
        ask_at_random(game);
    EXPECT(ask(game, last, last, UINT64_MAX));
    check_tables(game);
    end(game);
}

TEST(the_heap_takes_over_when_costs_outgrow_16_bits)
{
    for_each_seed(12, outgrow_16_bits);
}

/* It turns up in the middle of a flood, or after a part has been settled. */
static void meet_a_dear_edge(uint32_t seed)
{
    contest *game = begin(floor_of_grid((pdstar_grid){.width = 90, .height = 1}), seed % 2, 1, 4, 0);
    ask(game, roll(game->state_count / 2), PDSTAR_NO_STATE, 1 + roll(100));
    pdstar_node node = 1 + roll(89);
    floor_apply(game->floor, &(pdstar_change){PDSTAR_SET_EDGE_COST, node, node - 1, 256 << seed % 12}, 1);
    catch_up(game, NULL, 0);
    EXPECT(ask(game, game->state_count - 1, PDSTAR_NO_STATE, UINT64_MAX));
    check_tables(game);
    end(game);
}

TEST(the_heap_takes_over_at_an_edge_that_is_too_dear)
{
    for_each_seed(48, meet_a_dear_edge);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_flood_shows_only_exact_costs_and_the_same_with_any_kernels),
        cmocka_unit_test(repairs_pick_up_wherever_a_flood_stopped),
        cmocka_unit_test(the_least_budget_gets_there_though_the_question_keeps_changing),
        cmocka_unit_test(the_heap_takes_over_when_costs_outgrow_16_bits),
        cmocka_unit_test(the_heap_takes_over_at_an_edge_that_is_too_dear),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
