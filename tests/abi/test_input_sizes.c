/* A caller built against an older or a newer header: its structs, arrays and vtables work, or are refused. */
#include "fixture.h"
#include "flood_search.h"

#include <stdlib.h>
#include <string.h>

typedef enum vintage {
    OLDER,        /* without the fields that have a default */
    NEWER,        /* with further fields, all zero */
    NEWER_IN_USE, /* with a further field that is set */
    SIZE_NEVER_SET,
    VINTAGES
} vintage;

typedef struct caller {
    vintage age;
    corridor floor;
    void *records; /* what recast() made */
    uint32_t size; /* of each */
} caller;

/* Lays records out as the caller would. What follows an older one would be refused, were it read. */
static void *recast(caller *host, const void *records, size_t count, size_t our_size, size_t older_size)
{
    size_t size = host->age == OLDER ? older_size : our_size + GROWTH;
    char *theirs = malloc(count * size + our_size);
    if (!theirs)
        abort();
    memset(theirs, 0, count * size);
    memset(theirs + count * size, 0xff, our_size);
    for (size_t i = 0; i < count; i++)
        memcpy(theirs + i * size, (const char *)records + i * our_size, size < our_size ? size : our_size);
    if (host->age == NEWER_IN_USE)
        theirs[count * size - 1] = 1;
    host->size = host->age == SIZE_NEVER_SET ? 0 : (uint32_t)size;
    host->records = theirs;
    return theirs;
}

static void *recast_struct(caller *host, const void *record, size_t our_size, size_t older_size)
{
    void *theirs = recast(host, record, 1, our_size, older_size);
    return memcpy(theirs, &host->size, sizeof host->size);
}

static uint32_t edge_count(const pdstar_world *world, pdstar_node node)
{
    uint32_t count;
    ASSERT_OK(pdstar_world_get_edges(world, node, 0, NULL, 0, sizeof(pdstar_edge), &count, NULL));
    return count;
}

static pdstar_robot_info info_of(const pdstar_planner *planner, pdstar_robot robot)
{
    pdstar_robot_info info;
    ASSERT_OK(pdstar_planner_get_robot(planner, robot, &info, sizeof info, NULL));
    return info;
}

/* Each attempt makes one call, and checks what came of it if it succeeded. */
typedef pdstar_status attempt(caller *host);

static pdstar_status grid(caller *host)
{
    pdstar_grid ours = {.width = 3, .height = 3};
    pdstar_world *world;
    const pdstar_grid *theirs = recast_struct(host, &ours, sizeof ours, offsetof(pdstar_grid, blocked));
    pdstar_status status = pdstar_world_create_grid(theirs, &world, NULL);
    if (status == PDSTAR_OK) {
        assert_int_equal(edge_count(world, 4), 4);
        pdstar_world_destroy(world);
    }
    return status;
}

static const pdstar_edge fork_edges[] = {{.from = 0, .to = 1, .cost = 5}, {.from = 0, .to = 2, .cost = 7}};
static const pdstar_roadmap fork_roadmap = {.size = sizeof fork_roadmap,
                                            .node_count = 3,
                                            .edges = fork_edges,
                                            .edge_count = 2,
                                            .edge_stride = sizeof *fork_edges};

static pdstar_status create_fork(const pdstar_roadmap *roadmap)
{
    pdstar_world *world;
    pdstar_status status = pdstar_world_create_roadmap(roadmap, &world, NULL);
    if (status == PDSTAR_OK) {
        assert_int_equal(edge_count(world, 0), 2);
        pdstar_world_destroy(world);
    }
    return status;
}

static pdstar_status roadmap(caller *host)
{
    size_t older_size = offsetof(pdstar_roadmap, exclusions);
    return create_fork(recast_struct(host, &fork_roadmap, sizeof fork_roadmap, older_size));
}

static pdstar_status edges(caller *host)
{
    pdstar_roadmap ours = fork_roadmap;
    ours.edges = recast(host, fork_edges, 2, sizeof *fork_edges, offsetof(pdstar_edge, ticks));
    ours.edge_stride = host->size;
    return create_fork(&ours);
}

static pdstar_status exclusions(caller *host)
{
    pdstar_exclusion pairs[] = {{PDSTAR_EXCLUDE_NODES, 1, 2}, {PDSTAR_EXCLUDE_EDGES, 0, 1}};
    pdstar_roadmap ours = fork_roadmap;
    ours.exclusions = recast(host, pairs, 2, sizeof *pairs, sizeof *pairs);
    ours.exclusion_count = 2;
    ours.exclusion_stride = host->size;
    return create_fork(&ours);
}

static pdstar_status count_nodes(pdstar_status status, pdstar_world *world, uint32_t expected)
{
    if (status == PDSTAR_OK) {
        pdstar_world_info info = {.size = sizeof info};
        ASSERT_OK(pdstar_world_get_info(world, &info, NULL));
        assert_int_equal(info.node_count, expected);
        pdstar_world_destroy(world);
    }
    return status;
}

/* The count of nodes shows the length of the lanes, and of their pieces. */
static pdstar_status create_plant(const pdstar_plant *spec, uint32_t node_count)
{
    pdstar_world *world = NULL;
    pdstar_status status = pdstar_world_create_plant(spec, &world, NULL);
    return count_nodes(status, world, node_count);
}

static pdstar_status plant(caller *host)
{
    size_t older_size = offsetof(pdstar_plant, node_names);
    return create_plant(recast_struct(host, &one_lane, sizeof one_lane, older_size), 3);
}

static pdstar_status plant_nodes(caller *host)
{
    pdstar_plant_node nodes[] = {{.x = 0}, {.x = 900, .y = 1200}};
    pdstar_plant ours = one_lane;
    ours.nodes = recast(host, nodes, 2, sizeof *nodes, offsetof(pdstar_plant_node, level));
    ours.node_stride = host->size;
    return create_plant(&ours, 4);
}

static pdstar_status lanes(caller *host)
{
    pdstar_lane both_ways[] = {{.from = 0, .to = 1}, {.from = 1, .to = 0}};
    pdstar_plant ours = one_lane;
    ours.lanes = recast(host, both_ways, 2, sizeof *both_ways, offsetof(pdstar_lane, length));
    ours.lane_count = 2;
    ours.lane_stride = host->size;
    return create_plant(&ours, 3);
}

static pdstar_status layout_options(caller *host)
{
    static const char lif[] = "{\"layouts\": [{\"layoutId\": \"hall\", \"nodes\": ["
                              "{\"nodeId\": \"a\", \"nodePosition\": {\"x\": 0, \"y\": 0}},"
                              "{\"nodeId\": \"b\", \"nodePosition\": {\"x\": 1, \"y\": 0}}],"
                              "\"edges\": [{\"startNodeId\": \"a\", \"endNodeId\": \"b\"}]}]}";
    pdstar_text file = {.size = sizeof file, .length = sizeof lif - 1, .bytes = lif};
    pdstar_layout_options ours = {.piece_length = 250};
    const pdstar_layout_options *theirs =
        recast_struct(host, &ours, sizeof ours, offsetof(pdstar_layout_options, lift_milliseconds));
    pdstar_world *world = NULL;
    uint32_t warning_count;
    pdstar_status status = pdstar_parse_layout(&file, theirs, &world, NULL, 0, &warning_count, NULL);
    return count_nodes(status, world, 5);
}

static pdstar_status zones(caller *host)
{
    const pdstar_node nodes[] = {2, 0, 1};
    pdstar_zone ours[] = {{.capacity = 1, .node_count = 1, .nodes = nodes},
                          {.capacity = 1, .node_count = 2, .nodes = nodes + 1}};
    const pdstar_zone *theirs = recast(host, ours, 2, sizeof *ours, offsetof(pdstar_zone, edges));
    pdstar_status status = pdstar_world_add_zones(host->floor.plant, theirs, 2, host->size, NULL);

    pdstar_planner *planner;
    pdstar_robot_spec on_both_ends[] = {{.node = 0}, {.node = 1}};
    pdstar_robot robots[2];
    ASSERT_OK(pdstar_planner_create(host->floor.plant, NULL, &planner, NULL));
    assert_int_equal(pdstar_planner_add_robots(planner, on_both_ends, 2, sizeof *on_both_ends, robots, NULL),
                     status == PDSTAR_OK ? PDSTAR_CONFLICT : PDSTAR_OK);
    pdstar_planner_destroy(planner);
    return status;
}

static pdstar_status text(caller *host)
{
    static const char agents[] = "2\n1\n3\n";
    pdstar_text ours = {.length = sizeof agents - 1, .bytes = agents};
    const pdstar_text *theirs = recast_struct(host, &ours, sizeof ours, offsetof(pdstar_text, allocator));
    uint32_t count = 0;
    pdstar_status status = pdstar_parse_agents(theirs, host->floor.world, NULL, 0, 0, &count, NULL);
    assert_int_equal(count, status == PDSTAR_OK ? 2 : 0);
    return status;
}

static void *counted_allocate(void *context, uint64_t bytes)
{
    ++*(int *)context;
    return malloc((size_t)bytes);
}

static void plain_release(void *context, void *block, uint64_t bytes)
{
    (void)context;
    (void)bytes;
    free(block);
}

static pdstar_status allocator(caller *host)
{
    int allocations = 0;
    pdstar_allocator ours = {.context = &allocations, .allocate = counted_allocate, .release = plain_release};
    pdstar_roadmap with_allocator = fork_roadmap;
    with_allocator.allocator = recast_struct(host, &ours, sizeof ours, sizeof ours);
    pdstar_status status = create_fork(&with_allocator);
    assert_int_equal(allocations > 0, status == PDSTAR_OK);
    return status;
}

static pdstar_status changes(caller *host)
{
    pdstar_change ours[] = {{.kind = PDSTAR_BLOCK_NODE, .node = 2}, {.kind = PDSTAR_BLOCK_NODE, .node = 4}};
    const pdstar_change *theirs = recast(host, ours, 2, sizeof *ours, offsetof(pdstar_change, to));
    pdstar_status status = pdstar_world_apply(host->floor.world, theirs, 2, host->size, NULL);
    assert_int_equal(edge_count(host->floor.world, 3), status == PDSTAR_OK ? 0 : 2);
    return status;
}

/* A second planner drives one robot along the corridor, through a change that calls for `update`. */
static pdstar_status drive_with(const caller *host, const pdstar_options *settings)
{
    pdstar_planner *planner;
    pdstar_status status = pdstar_planner_create(host->floor.world, settings, &planner, NULL);
    if (status != PDSTAR_OK)
        return status;
    pdstar_robot_spec spec = {.node = 0};
    pdstar_goal goal = {.node = 3};
    ASSERT_OK(pdstar_planner_add_robots(planner, &spec, 1, sizeof spec, &goal.robot, NULL));
    ASSERT_OK(pdstar_planner_set_goals(planner, &goal, 1, sizeof goal, NULL));
    for (uint32_t tick = 0; tick < 3; tick++) {
        ASSERT_OK(pdstar_world_set_blocked(host->floor.world, 4, tick % 2, NULL));
        ASSERT_OK(pdstar_planner_step(planner, NULL));
    }
    assert_int_equal(info_of(planner, goal.robot).node, 3);
    pdstar_planner_destroy(planner);
    return status;
}

static pdstar_status options(caller *host)
{
    pdstar_options ours = {.effort = PDSTAR_EFFORT_LOW};
    return drive_with(host, recast_struct(host, &ours, sizeof ours, offsetof(pdstar_options, seed)));
}

static pdstar_status search_vtable(caller *host)
{
    pdstar_options ours = {.size = sizeof ours};
    ours.search = recast_struct(host, &flood_search, sizeof flood_search, offsetof(pdstar_search, update));
    return drive_with(host, &ours);
}

static pdstar_status class_spec(caller *host)
{
    pdstar_class_spec ours = {.ticks_per_move = 2};
    const pdstar_class_spec *theirs = recast_struct(host, &ours, sizeof ours, sizeof ours.size);
    return pdstar_planner_define_class(host->floor.planner, 1, theirs, NULL);
}

/* The ticks that a robot of this class takes for the first 500 mm of the plant. */
static pdstar_status time_piece(const caller *host, const pdstar_options *settings,
                                const pdstar_class_spec *vehicle, uint32_t expected)
{
    pdstar_planner *planner = NULL;
    pdstar_status status = pdstar_planner_create(host->floor.plant, settings, &planner, NULL);
    if (status == PDSTAR_OK)
        status = pdstar_planner_define_class(planner, 0, vehicle, NULL);
    if (status == PDSTAR_OK) {
        pdstar_robot_spec spec = {.node = 0};
        pdstar_goal goal = {.node = 1};
        pdstar_move move = {0};
        uint32_t count;
        ASSERT_OK(pdstar_planner_add_robots(planner, &spec, 1, sizeof spec, &goal.robot, NULL));
        ASSERT_OK(pdstar_planner_set_goals(planner, &goal, 1, sizeof goal, NULL));
        ASSERT_OK(pdstar_planner_step(planner, NULL));
        ASSERT_OK(pdstar_planner_get_moves(planner, &move, 1, sizeof move, &count, NULL));
        assert_int_equal(move.ticks, expected);
    }
    pdstar_planner_destroy(planner);
    return status;
}

static const pdstar_class_spec slow_vehicle = {.size = sizeof slow_vehicle, .speed = 250};

static pdstar_status plant_options(caller *host)
{
    pdstar_options ours = {.tick_milliseconds = 50};
    size_t older_size = offsetof(pdstar_options, base_milliseconds);
    return time_piece(host, recast_struct(host, &ours, sizeof ours, older_size), &slow_vehicle, 40);
}

static pdstar_status plant_class_spec(caller *host)
{
    size_t older_size = offsetof(pdstar_class_spec, turn_rate);
    return time_piece(host, NULL, recast_struct(host, &slow_vehicle, sizeof slow_vehicle, older_size), 20);
}

static pdstar_status robot_specs(caller *host)
{
    pdstar_planner *planner;
    ASSERT_OK(pdstar_planner_create(host->floor.world, NULL, &planner, NULL));
    pdstar_robot_spec ours[] = {{.node = 1}, {.node = 4}};
    pdstar_robot robots[2];
    const pdstar_robot_spec *theirs =
        recast(host, ours, 2, sizeof *ours, offsetof(pdstar_robot_spec, robot_class));
    pdstar_status status = pdstar_planner_add_robots(planner, theirs, 2, host->size, robots, NULL);
    if (status == PDSTAR_OK)
        assert_int_equal(info_of(planner, robots[1]).node, 4);
    pdstar_planner_destroy(planner);
    return status;
}

static pdstar_status goals(caller *host)
{
    const corridor *floor = &host->floor;
    pdstar_goal ours[] = {{.robot = floor->back, .node = 0}, {.robot = floor->front, .node = 1}};
    const pdstar_goal *theirs = recast(host, ours, 2, sizeof *ours, offsetof(pdstar_goal, arrival));
    pdstar_status status = pdstar_planner_set_goals(floor->planner, theirs, 2, host->size, NULL);
    assert_int_equal(info_of(floor->planner, floor->front).goal, status == PDSTAR_OK ? 1 : 4);
    return status;
}

static pdstar_status reports(caller *host)
{
    const corridor *floor = &host->floor;
    pdstar_report ours[] = {{.robot = floor->back, .kind = PDSTAR_REPORT_FOUND, .node = 0},
                            {.robot = floor->front, .kind = PDSTAR_REPORT_FOUND, .node = 4}};
    const pdstar_report *theirs = recast(host, ours, 2, sizeof *ours, offsetof(pdstar_report, heading));
    pdstar_status status = pdstar_planner_report(floor->planner, theirs, 2, host->size, NULL);
    assert_int_equal(info_of(floor->planner, floor->front).node, status == PDSTAR_OK ? 4 : 2);
    return status;
}

static void works_or_is_refused(void **state)
{
    static const pdstar_status expected[VINTAGES] = {
        [OLDER] = PDSTAR_OK,
        [NEWER] = PDSTAR_OK,
        [NEWER_IN_USE] = PDSTAR_UNSUPPORTED,
        [SIZE_NEVER_SET] = PDSTAR_INVALID_ARGUMENT,
    };
    attempt *call = *(attempt **)*state;
    for (vintage age = OLDER; age < VINTAGES; age++) {
        caller host = {.age = age, .floor = open_corridor()};
        assert_int_equal(call(&host), expected[age]);
        free(host.records);
        close_corridor(&host.floor);
    }
}

static void a_vtable_that_ends_before_a_required_call_is_refused(void **state)
{
    (void)state;
    caller host = {.floor = open_corridor()};
    pdstar_search cut_short = flood_search;
    cut_short.size = offsetof(pdstar_search, answer);
    pdstar_options settings = {.size = sizeof settings, .search = &cut_short};
    assert_int_equal(drive_with(&host, &settings), PDSTAR_INVALID_ARGUMENT);
    close_corridor(&host.floor);
}

#define CASE(call)                                           \
    {                                                        \
#call, works_or_is_refused, NULL, NULL, &(attempt *) \
        {                                                    \
            call                                             \
        }                                                    \
    }

int main(void)
{
    const struct CMUnitTest tests[] = {
        CASE(grid),
        CASE(roadmap),
        CASE(edges),
        CASE(exclusions),
        CASE(text),
        CASE(allocator),
        CASE(changes),
        CASE(options),
        CASE(search_vtable),
        CASE(class_spec),
        CASE(robot_specs),
        CASE(goals),
        CASE(reports),
        CASE(plant),
        CASE(plant_nodes),
        CASE(lanes),
        CASE(layout_options),
        CASE(zones),
        CASE(plant_options),
        CASE(plant_class_spec),
        cmocka_unit_test(a_vtable_that_ends_before_a_required_call_is_refused),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
