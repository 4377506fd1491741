#include "input.h"

#include "files.h"

#include <stdlib.h>
#include <string.h>

static void read_floor(sim_input *input, const char *path, uint32_t connectivity)
{
    loaded_file file = load_file(path);
    require_parsed(&file, pdstar_parse_world(&file.text, connectivity, &input->world, &file.error));
    input->shape.size = sizeof input->shape;
    require_ok(pdstar_world_get_info(input->world, &input->shape, &file.error), &file.error);
    if (!input->shape.width) {
        uint32_t *count = &input->exclusion_count, stride = sizeof *input->exclusions;
        require_parsed(&file, pdstar_parse_exclusions(&file.text, NULL, 0, stride, count, &file.error));
        input->exclusions = allocate(*count, stride);
        require_parsed(&file, pdstar_parse_exclusions(&file.text, input->exclusions, *count, stride, count,
                                                      &file.error));
    }
    free(file.bytes);
}

/* Keeps the first `wanted` of the trips, or all for 0. */
static void choose_robots(sim_input *input, uint32_t available, uint32_t wanted)
{
    if (available == 0)
        FAIL(EXIT_BAD_INPUT, "%s: there are no robots in it", input->robots_path);
    if (wanted > available)
        FAIL(EXIT_BAD_INPUT, "%s:%u: the file ends after %u robots, but the run needs %u", input->robots_path,
             input->trips[available - 1].line, available, wanted);
    input->robot_count = wanted ? wanted : available;
    if (input->robot_count > PDSTAR_MAX_ROBOTS)
        FAIL(EXIT_BAD_INPUT, "%s:%u: there are more than %d robots", input->robots_path,
             input->trips[PDSTAR_MAX_ROBOTS].line, PDSTAR_MAX_ROBOTS);
    uint32_t *line_starting_on = allocate(input->shape.node_count, sizeof *line_starting_on);
    for (const pdstar_trip *trip = input->trips; trip < input->trips + input->robot_count; trip++) {
        if (line_starting_on[trip->start])
            FAIL(EXIT_BAD_INPUT, "%s:%u: this robot has the same start as the one on line %u",
                 input->robots_path, trip->line, line_starting_on[trip->start]);
        line_starting_on[trip->start] = trip->line;
    }
    free(line_starting_on);
}

static void read_scenario(sim_input *input, const sim_options *options)
{
    const uint32_t shortest_row = sizeof "robot 0 0" - 1;
    read_floor(input, options->floor_path, (uint32_t)options->connectivity);
    input->robots_path = path_beside("", options->scenario_path);
    loaded_file file = load_file(input->robots_path);
    uint32_t capacity = (uint32_t)file.text.length / shortest_row, count;
    input->trips = allocate(capacity, sizeof *input->trips);
    require_parsed(&file, pdstar_parse_scenario(&file.text, input->world, input->trips, capacity,
                                                sizeof *input->trips, &count, &file.error));
    free(file.bytes);
    choose_robots(input, count, (uint32_t)options->robots);
}

static pdstar_stop *read_stops(const sim_input *input, const char *path, bool are_tasks, uint32_t *count)
{
    loaded_file file = load_file(path);
    /* Room for the most that the text could hold saves a pass over it; pages that stay unused cost nothing.
     */
    uint32_t capacity = (uint32_t)file.text.length / 2;
    pdstar_stop *stops = allocate(capacity, sizeof *stops);
    require_parsed(&file, (are_tasks ? pdstar_parse_tasks : pdstar_parse_agents)(
                              &file.text, input->world, stops, capacity, sizeof *stops, count, &file.error));
    free(file.bytes);
    return stops;
}

static void read_agents(sim_input *input, uint32_t wanted)
{
    uint32_t count;
    pdstar_stop *starts = read_stops(input, input->robots_path, false, &count);
    input->trips = allocate(count, sizeof *input->trips);
    for (uint32_t i = 0; i < count; i++)
        input->trips[i] = (pdstar_trip){starts[i].node, PDSTAR_NO_NODE, starts[i].line};
    free(starts);
    choose_robots(input, count, wanted);
}

static void read_tasks(sim_input *input, const char *path)
{
    uint32_t count;
    pdstar_stop *stops = read_stops(input, path, true, &count);
    if (count == 0)
        FAIL(EXIT_BAD_INPUT, "%s: there are no tasks in it", path);
    input->stops = allocate(count, sizeof *input->stops);
    input->first_stops = allocate((size_t)count + 1, sizeof *input->first_stops);
    for (uint32_t i = 0; i < count; i++) {
        input->stops[i] = stops[i].node;
        if (i == 0 || stops[i].line != stops[i - 1].line)
            input->first_stops[input->task_count++] = i;
    }
    input->first_stops[input->task_count] = count;
    free(stops);
}

/* The library knows nothing of --pool, so what it says of numTasksReveal is replaced. */
static void tell_problem_warnings(const sim_options *options, const pdstar_problem *problem,
                                  const pdstar_error *warnings, uint32_t count)
{
    for (uint32_t i = 0; i < count && i < MOST_WARNINGS; i++)
        if (!(options->pool || problem->has_pool) || !strstr(warnings[i].message, "numTasksReveal"))
            tell_warnings(options->problem_path, &warnings[i], 1);
    if (problem->has_pool && !options->pool)
        complain("%s: warning: without --pool, its pool of tasks is replaced by handing them out in turn, "
                 "and the score is not the League's",
                 options->problem_path);
}

static void read_problem(sim_input *input, const sim_options *options)
{
    loaded_file file = load_file(options->problem_path);
    pdstar_problem problem = {.size = sizeof problem};
    pdstar_error warnings[MOST_WARNINGS];
    uint32_t warning_count;
    require_parsed(&file, pdstar_parse_problem(&file.text, &problem, warnings, MOST_WARNINGS, &warning_count,
                                               &file.error));
    free(file.bytes);

    char *floor_path = path_beside(file.path, problem.map_file);
    char *tasks_path = path_beside(file.path, problem.task_file);
    input->robots_path = path_beside(file.path, problem.agent_file);
    read_floor(input, floor_path, (uint32_t)options->connectivity);
    read_agents(input, options->robots ? (uint32_t)options->robots : problem.team_size);
    read_tasks(input, tasks_path);
    free(floor_path);
    free(tasks_path);
    input->known_tasks = (uint64_t)problem.reveal_millionths * input->robot_count / 1000000;
    if (options->pool && (!input->known_tasks || input->known_tasks > PDSTAR_MAX_JOBS))
        FAIL(EXIT_BAD_INPUT, "%s: --pool needs a numTasksReveal that makes 1 to %d tasks known", file.path,
             PDSTAR_MAX_JOBS);
    /* Last, so that bad input still gets just one line. */
    tell_problem_warnings(options, &problem, warnings, warning_count);
}

sim_input read_input(const sim_options *options)
{
    sim_input input = {0};
    if (options->problem_path)
        read_problem(&input, options);
    else
        read_scenario(&input, options);
    return input;
}

void free_input(sim_input *input)
{
    pdstar_world_destroy(input->world);
    free(input->exclusions);
    free(input->robots_path);
    free(input->trips);
    free(input->stops);
    free(input->first_stops);
}

static pdstar_node_info node_info(const sim_input *input, pdstar_node node)
{
    pdstar_node_info info = {.size = sizeof info};
    pdstar_error error;
    require_ok(pdstar_world_get_node(input->world, node, &info, &error), &error);
    return info;
}

pdstar_point input_point(const sim_input *input, pdstar_node node)
{
    return node_info(input, node).point;
}

bool input_is_blocked(const sim_input *input, pdstar_node node)
{
    return node_info(input, node).blocked;
}
