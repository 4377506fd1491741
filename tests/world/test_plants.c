/* Plants: how lanes are cut and mapped back, their names, and their bends. */
#include "plants.h"

#include "world/plant.h"

#include <math.h>
#include <stdio.h>

static pdstar_node_info info_of(const pdstar_world *world, pdstar_node node)
{
    pdstar_node_info info = {.size = sizeof info};
    EXPECT_OK(pdstar_world_get_node(world, node, &info, NULL));
    return info;
}

TEST(a_lane_and_the_one_back_share_their_cuts)
{
    pdstar_world *world = make_plant(
        (pdstar_plant){NODES({0, 0, 1, 0}, {1300, 0, 1, 0}), LANES(BOTH_WAYS(0, 1)), .level_count = 3});
    pdstar_world_info info = {.size = sizeof info};
    EXPECT_OK(pdstar_world_get_info(world, &info, NULL));
    EXPECT(info.node_count == 4 && info.own_node_count == 2 && info.level_count == 3 && info.has_points);
    EXPECT(info_of(world, 2).point.x == 433 && info_of(world, 3).point.x == 866);
    EXPECT(info_of(world, 3).level == 1 && info_of(world, 3).point.z == 0);
    pdstar_piece out = piece_between(world, 2, 3), back = piece_between(world, 3, 2);
    EXPECT(out.lane == 0 && out.start == 433 && out.end == 866 && out.whole.length == 1300);
    EXPECT(back.lane == 1 && back.start == 434 && back.end == 867 && back.whole.from == 1);
    EXPECT(world->plant->element_count == 7 && world->has_slow_edges && !pds_world_lower_bound(world, 0, 1));
    pdstar_world_destroy(world);
}

static double straight_length(const pdstar_plant *spec, const pdstar_lane *lane)
{
    const pdstar_plant_node *from = &spec->nodes[lane->from], *to = &spec->nodes[lane->to];
    return hypot(to->x - from->x, to->y - from->y);
}

static uint32_t length_of(const pdstar_plant *spec, const pdstar_lane *lane)
{
    return lane->length ? lane->length : (uint32_t)lround(straight_length(spec, lane));
}

static uint32_t wanted_pieces(const pdstar_plant *spec, const pdstar_lane *lane, const pdstar_lane *back)
{
    if ((lane->flags | back->flags) & (PDSTAR_UNCUT | PDSTAR_GATED) || lane->milliseconds ||
        back->milliseconds || spec->nodes[lane->from].level != spec->nodes[lane->to].level)
        return 1;
    double longest = fmax(length_of(spec, lane), length_of(spec, back));
    return (uint32_t)fmax(1, ceil(longest / (spec->piece_length ? spec->piece_length : 500)));
}

static void check_cut(const pdstar_plant *spec, const pdstar_lane *lane, pdstar_node_info cut,
                      uint32_t offset)
{
    const pdstar_plant_node *from = &spec->nodes[lane->from], *to = &spec->nodes[lane->to];
    double length = length_of(spec, lane), share = length ? offset / length : 0;
    /* The shorter of two lanes has its offsets rounded too. */
    double allowed = 0.501 + (length ? straight_length(spec, lane) / length / 2 : 0);
    EXPECT(fabs(from->x + share * (to->x - from->x) - cut.point.x) <= allowed);
    EXPECT(fabs(from->y + share * (to->y - from->y) - cut.point.y) <= allowed);
    EXPECT_EQUAL(cut.level, from->level);
}

/* Returns the edge after the lane's last. */
static uint32_t check_lane(const pdstar_world *world, const pdstar_plant *spec, uint32_t index,
                           uint32_t first)
{
    const pdstar_lane *lane = &spec->lanes[index];
    uint32_t index_back = lane_between(spec, lane->to, lane->from);
    const pdstar_lane *back = index_back < spec->lane_count ? &spec->lanes[index_back] : lane;
    uint32_t count = wanted_pieces(spec, lane, back), offset = 0;
    pdstar_node at = lane->from;
    for (uint32_t i = first; i < first + count; i++) {
        pdstar_edge edge = world->roadmap.edges[i];
        pdstar_piece piece = piece_between(world, at, edge.to);
        uint32_t length = piece.end - piece.start;
        EXPECT(edge.from == at && piece.lane == index && piece.start == offset);
        EXPECT(edge.cost == (length ? length : 1) && edge.ticks == 1);
        EXPECT(fabs(length - (double)length_of(spec, lane) / count) < 2);
        EXPECT(count == 1 || length <= (spec->piece_length ? spec->piece_length : 500));
        pds_link link;
        EXPECT_EQUAL(pds_world_find_edge(world, edge.to, at, &link), back != lane);
        EXPECT(back == lane || world->plant->pieces[link.edge].element == world->plant->pieces[i].element);
        if (i > first) {
            EXPECT(at >= spec->node_count);
            EXPECT_EQUAL(info_of(world, at).flags, (lane->flags | back->flags) & PDSTAR_NO_WAITING);
            check_cut(spec, lane, info_of(world, at), offset);
        }
        at = edge.to;
        offset = piece.end;
    }
    EXPECT(at == lane->to && offset == length_of(spec, lane));
    return first + count;
}

static void check_cutting(uint32_t seed)
{
    (void)seed;
    random_plant plant;
    roll_plant(&plant);
    pdstar_world *world = make_plant(plant.spec);
    uint32_t edge = 0, element_count = world->node_count;
    for (uint32_t lane = 0; lane < plant.spec.lane_count; lane++)
        edge = check_lane(world, &plant.spec, lane, edge);
    EXPECT_EQUAL(edge, world->edge_count);
    for (uint32_t i = 0; i < world->edge_count; i++) {
        pds_link back;
        element_count +=
            !pds_world_find_edge(world, world->roadmap.edges[i].to, world->roadmap.edges[i].from, &back) ||
            back.edge > i;
    }
    EXPECT_EQUAL(world->plant->element_count, element_count);
    for (pdstar_node node = 0; node < plant.spec.node_count; node++)
        EXPECT_EQUAL(info_of(world, node).flags, plant.nodes[node].flags);
    pdstar_world_destroy(world);
}

TEST(random_lanes_are_cut_evenly_and_map_back)
{
    for_each_seed(2000, check_cutting);
}

TEST(names_are_copied_and_found)
{
    enum {
        NAMED = 1000
    };
    static pdstar_plant_node nodes[NAMED + 1] = {[1] = {.x = 900}};
    char texts[NAMED][32];
    const char *names[NAMED + 1] = {0}, *levels[] = {"Erdgescho\xc3\x9f", NULL};
    for (uint32_t i = 0; i < NAMED; i++) {
        snprintf(texts[i], sizeof texts[i], "dock %u", i);
        names[i] = texts[i];
    }
    pdstar_world *world = make_plant((pdstar_plant){.nodes = nodes,
                                                    .node_count = COUNT(nodes),
                                                    LANES(LANE(0, 1)),
                                                    .node_names = names,
                                                    .level_names = levels,
                                                    .level_count = 2});
    for (uint32_t i = 0; i < NAMED; i++)
        EXPECT_EQUAL(pdstar_world_find_node(world, texts[i]), i);
    memset(texts, 0, sizeof texts);
    EXPECT(strcmp(pdstar_world_node_name(world, 77), "dock 77") == 0);
    EXPECT(strcmp(pdstar_world_level_name(world, 0), levels[0]) == 0);
    EXPECT(!pdstar_world_node_name(world, NAMED) && !pdstar_world_node_name(world, NAMED + 1));
    EXPECT(!pdstar_world_node_name(world, PDSTAR_NO_NODE) && !pdstar_world_node_name(NULL, 0));
    EXPECT(!pdstar_world_level_name(world, 1) && !pdstar_world_level_name(world, 2) &&
           !pdstar_world_level_name(NULL, 0));
    EXPECT_EQUAL(pdstar_world_find_node(world, "dock"), PDSTAR_NO_NODE);
    EXPECT_EQUAL(pdstar_world_find_node(world, NULL), PDSTAR_NO_NODE);
    EXPECT_EQUAL(pdstar_world_find_node(NULL, "dock 1"), PDSTAR_NO_NODE);
    pdstar_world_destroy(world);

    world = make_plant((pdstar_plant){NODES({0})});
    EXPECT(pdstar_world_find_node(world, "") == PDSTAR_NO_NODE && !pdstar_world_node_name(world, 0));
    pdstar_world_destroy(world);
}

static double wanted_bend(const pdstar_plant *spec, const pdstar_lane *in, const pdstar_lane *out)
{
    const pdstar_plant_node *a = &spec->nodes[in->from], *b = &spec->nodes[in->to];
    const pdstar_plant_node *c = &spec->nodes[out->from], *d = &spec->nodes[out->to];
    if (a->level != b->level || c->level != d->level || !straight_length(spec, in) ||
        !straight_length(spec, out))
        return 0;
    double turn = atan2(d->y - c->y, d->x - c->x) - atan2(b->y - a->y, b->x - a->x);
    return 1000 * fabs(remainder(turn, 2 * acos(-1)));
}

static void check_bends(const pdstar_plant *spec)
{
    pdstar_world *world = make_plant(*spec);
    const pds_plant *plant = world->plant;
    for (uint32_t i = 0; i < world->edge_count; i++) {
        pdstar_edge in = world->roadmap.edges[i];
        pds_link exits[PDSTAR_MAX_DEGREE];
        for (uint32_t k = pds_world_exits(world, &(pds_access){0}, in.to, exits); k-- > 0;) {
            uint32_t bend = pds_bend(plant, in.from, in.to, exits[k].node);
            double wanted = wanted_bend(spec, &spec->lanes[plant->pieces[i].lane],
                                        &spec->lanes[plant->pieces[exits[k].edge].lane]);
            EXPECT_THAT(fabs(bend - wanted) < 0.6, "a bend of %u, not %f", bend, wanted);
            EXPECT(in.to < spec->node_count || bend == 0 || bend == 3142);
        }
    }
    pdstar_world_destroy(world);
}

static void check_random_bends(uint32_t seed)
{
    random_plant plant;
    roll_plant(&plant);
    if (seed % 2) {
        plant.spec.piece_length = PDSTAR_MAX_COORDINATE / 5;
        for (uint32_t i = 0; i < plant.spec.node_count; i++) {
            plant.nodes[i].x = (int32_t)roll(70000000);
            plant.nodes[i].y = -(int32_t)roll(70000000);
        }
    }
    check_bends(&plant.spec);
}

TEST(bends_agree_with_atan2)
{
    for_each_seed(2000, check_random_bends);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_lane_and_the_one_back_share_their_cuts),
        cmocka_unit_test(random_lanes_are_cut_evenly_and_map_back),
        cmocka_unit_test(names_are_copied_and_found),
        cmocka_unit_test(bends_agree_with_atan2),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
