/* The geometry that the other tests judge by has to find an overlap where there is one. */
#include "ground.h"

enum {
    WEST,
    CORNER,
    NORTH,
    ABOVE,
    PROBE
};

static const pdstar_class_spec DISC = {.radius = 100}, BOX = {.length = 2000, .width = 600};

/* Whether a body on its way meets a disc that stands at a point. */
static bool meets(pdstar_class_spec body, pdstar_node end, double x, double y, uint32_t level)
{
    const place places[] = {
        {.x = -5000}, {.x = 0}, {.y = 5000}, {.level = 1}, {.x = x, .y = y, .level = level}};
    ground moving = {0}, standing = {0};
    cover_way(&moving, &body, places, PDSTAR_NO_NODE, (const pdstar_node[]){WEST, CORNER, end}, 3);
    cover_way(&standing, &DISC, places, PDSTAR_NO_NODE, (const pdstar_node[]){PROBE}, 1);
    bool does = find_overlap(&moving, &standing);
    EXPECT_EQUAL(find_overlap(&standing, &moving) != NULL, does);
    free(moving.patches);
    free(standing.patches);
    return does;
}

TEST(a_body_covers_its_whole_way)
{
    EXPECT(meets(DISC, NORTH, -2345, 190, 0) && !meets(DISC, NORTH, -2345, 200, 0));
    EXPECT(meets(BOX, NORTH, -2345, -390, 0) && !meets(BOX, NORTH, -2345, -400, 0));
    EXPECT(meets(BOX, NORTH, 0, 6090, 0) && !meets(BOX, NORTH, 0, 6100, 0));
}

TEST(a_margin_lies_all_round)
{
    pdstar_class_spec body = BOX;
    body.margin = 400;
    EXPECT(meets(body, NORTH, 300 + 290, 6000 + 400, 0) && !meets(body, NORTH, 300 + 310, 6000 + 400, 0));
}

TEST(a_rectangle_swings_out_in_a_turn)
{
    pdstar_class_spec body = BOX;
    body.flags = PDSTAR_NO_REVERSING;
    EXPECT(meets(body, NORTH, 750, 750, 0) && !meets(body, NORTH, 820, 820, 0));
}

TEST(a_lift_covers_both_its_ends)
{
    EXPECT(meets(DISC, ABOVE, 150, 0, 1) && meets(DISC, ABOVE, 150, 0, 0) && !meets(DISC, NORTH, 150, 0, 1));
}

TEST(rectangles_that_cross_overlap)
{
    patch flat = {.dx = 1, .half_length = 3000, .half_width = 100}, upright = flat;
    upright.dx = 0;
    upright.dy = 1;
    EXPECT(patches_overlap(&flat, &upright));
    upright.y = 3100;
    EXPECT(!patches_overlap(&flat, &upright));
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_body_covers_its_whole_way),      cmocka_unit_test(a_margin_lies_all_round),
        cmocka_unit_test(a_rectangle_swings_out_in_a_turn), cmocka_unit_test(a_lift_covers_both_its_ends),
        cmocka_unit_test(rectangles_that_cross_overlap),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
