/* The frozen constants and struct layouts: it compiles only where they hold. Written by update.sh.
 * Of two numbers, the first is for 32-bit pointers and the second for 64-bit ones. */
#include "layout.h"

CONSTANT(PDSTAR_NO_ROBOT, 0);
CONSTANT(PDSTAR_NO_STATE, 0xffffffff);
CONSTANT(PDSTAR_COST_PENDING, 0xfffffffffffffffe);
CONSTANT(PDSTAR_NO_NODE, 0xffffffff);
CONSTANT(PDSTAR_UNREACHABLE, 0xffffffffffffffff);
CONSTANT(PDSTAR_OK, 0);
CONSTANT(PDSTAR_INVALID_ARGUMENT, 1);
CONSTANT(PDSTAR_OUT_OF_MEMORY, 2);
CONSTANT(PDSTAR_UNKNOWN_ROBOT, 3);
CONSTANT(PDSTAR_CONFLICT, 4);
CONSTANT(PDSTAR_WRONG_STATE, 5);
CONSTANT(PDSTAR_LIMIT, 6);
CONSTANT(PDSTAR_PARSE_ERROR, 7);
CONSTANT(PDSTAR_UNSUPPORTED, 8);
CONSTANT(PDSTAR_SEARCH_FAILED, 9);
CONSTANT(PDSTAR_MAX_TEXT_BYTES, 268435456);
CONSTANT(PDSTAR_MAX_JSON_DEPTH, 64);
CONSTANT(PDSTAR_MAX_PATH_BYTES, 1024);
CONSTANT(PDSTAR_MAX_ROBOTS, 4194304);
CONSTANT(PDSTAR_MAX_GOALS, 1048576);
CONSTANT(PDSTAR_MAX_COMMIT_STEPS, 64);
CONSTANT(PDSTAR_HEADING_ANY, 0);
CONSTANT(PDSTAR_HEADING_X_PLUS, 1);
CONSTANT(PDSTAR_HEADING_Y_PLUS, 2);
CONSTANT(PDSTAR_HEADING_X_MINUS, 3);
CONSTANT(PDSTAR_HEADING_Y_MINUS, 4);
CONSTANT(PDSTAR_ROBOT_IDLE, 0);
CONSTANT(PDSTAR_ROBOT_MOVING, 1);
CONSTANT(PDSTAR_ROBOT_WAITING, 2);
CONSTANT(PDSTAR_ROBOT_ARRIVED, 3);
CONSTANT(PDSTAR_ROBOT_DWELLING, 4);
CONSTANT(PDSTAR_ROBOT_QUEUED, 5);
CONSTANT(PDSTAR_ROBOT_GOAL_TAKEN, 6);
CONSTANT(PDSTAR_ROBOT_NO_ROUTE, 7);
CONSTANT(PDSTAR_ROBOT_ROUTE_PENDING, 8);
CONSTANT(PDSTAR_ROBOT_STUCK, 9);
CONSTANT(PDSTAR_ROBOT_PAUSED, 10);
CONSTANT(PDSTAR_ROBOT_LEFT, 11);
CONSTANT(PDSTAR_EVENT_ARRIVED, 1);
CONSTANT(PDSTAR_EVENT_LEFT, 2);
CONSTANT(PDSTAR_EVENT_DWELL_OVER, 3);
CONSTANT(PDSTAR_EVENT_NO_ROUTE, 4);
CONSTANT(PDSTAR_EVENT_GOAL_TAKEN, 5);
CONSTANT(PDSTAR_EVENT_FORCED_WAIT, 6);
CONSTANT(PDSTAR_EVENT_HOLD, 7);
CONSTANT(PDSTAR_EVENT_STEPS_BLOCKED, 8);
CONSTANT(PDSTAR_EVENT_STEPS_RECALLED, 9);
CONSTANT(PDSTAR_EVENT_JAM_UNSOLVABLE, 10);
CONSTANT(PDSTAR_EVENT_JAM_OVER_BUDGET, 11);
CONSTANT(PDSTAR_EVENT_OVERDUE, 12);
CONSTANT(PDSTAR_EVENT_HELD_UP, 13);
CONSTANT(PDSTAR_RULES_FLEET, 0);
CONSTANT(PDSTAR_RULES_PAPER, 1);
CONSTANT(PDSTAR_EFFORT_NORMAL, 0);
CONSTANT(PDSTAR_EFFORT_LOW, 1);
CONSTANT(PDSTAR_EFFORT_HIGH, 2);
CONSTANT(PDSTAR_ORDER_FREEDOM, 0);
CONSTANT(PDSTAR_ORDER_FARTHEST, 1);
CONSTANT(PDSTAR_ORDER_RANDOM, 2);
CONSTANT(PDSTAR_ORDER_FIXED, 3);
CONSTANT(PDSTAR_ORDER_CALLBACK, 4);
CONSTANT(PDSTAR_TURNS, 1);
CONSTANT(PDSTAR_NO_FOLLOW, 2);
CONSTANT(PDSTAR_REPORTS, 4);
CONSTANT(PDSTAR_DIRECTED_FREEDOM, 8);
CONSTANT(PDSTAR_NO_GUIDANCE, 16);
CONSTANT(PDSTAR_NO_QUEUES, 32);
CONSTANT(PDSTAR_NO_SHARING, 64);
CONSTANT(PDSTAR_ARRIVE_DEFAULT, 0);
CONSTANT(PDSTAR_ARRIVE_STAY, 1);
CONSTANT(PDSTAR_ARRIVE_LEAVE, 2);
CONSTANT(PDSTAR_ARRIVE_DWELL, 3);
CONSTANT(PDSTAR_ARRIVE_HOLD, 4);
CONSTANT(PDSTAR_REPORT_DONE, 0);
CONSTANT(PDSTAR_REPORT_NOT_DONE, 1);
CONSTANT(PDSTAR_REPORT_FOUND, 2);
CONSTANT(PDSTAR_MAX_NODES, 67108864);
CONSTANT(PDSTAR_MAX_EDGES, 268435456);
CONSTANT(PDSTAR_MAX_DEGREE, 64);
CONSTANT(PDSTAR_MAX_EXCLUSIONS, 16777216);
CONSTANT(PDSTAR_MAX_EXCLUSIONS_EACH, 64);
CONSTANT(PDSTAR_MAX_EDGE_COST, 1000000000);
CONSTANT(PDSTAR_MAX_MOVE_TICKS, 10000);
CONSTANT(PDSTAR_MAX_CLASSES, 32);
CONSTANT(PDSTAR_EXCLUDE_NODES, 0);
CONSTANT(PDSTAR_EXCLUDE_EDGES, 1);
CONSTANT(PDSTAR_BLOCK_NODE, 1);
CONSTANT(PDSTAR_OPEN_NODE, 2);
CONSTANT(PDSTAR_CLOSE_EDGE, 3);
CONSTANT(PDSTAR_OPEN_EDGE, 4);
CONSTANT(PDSTAR_SET_EDGE_COST, 5);
CONSTANT(PDSTAR_BAR_NODE, 6);
CONSTANT(PDSTAR_BAR_EDGE, 7);

SIZE(pdstar_error, 256, 256);
OFFSET(pdstar_error, status, 0, 0);
OFFSET(pdstar_error, line, 4, 4);
OFFSET(pdstar_error, column, 8, 8);
OFFSET(pdstar_error, message, 12, 12);

SIZE(pdstar_allocator, 20, 32);
OFFSET(pdstar_allocator, size, 0, 0);
OFFSET(pdstar_allocator, reserved, 4, 4);
OFFSET(pdstar_allocator, context, 8, 8);
OFFSET(pdstar_allocator, allocate, 12, 16);
OFFSET(pdstar_allocator, release, 16, 24);

SIZE(pdstar_text, 24, 32);
OFFSET(pdstar_text, size, 0, 0);
OFFSET(pdstar_text, reserved, 4, 4);
OFFSET(pdstar_text, length, 8, 8);
OFFSET(pdstar_text, bytes, 16, 16);
OFFSET(pdstar_text, allocator, 20, 24);

SIZE(pdstar_trip, 12, 12);
OFFSET(pdstar_trip, start, 0, 0);
OFFSET(pdstar_trip, goal, 4, 4);
OFFSET(pdstar_trip, line, 8, 8);

SIZE(pdstar_stop, 8, 8);
OFFSET(pdstar_stop, node, 0, 0);
OFFSET(pdstar_stop, line, 4, 4);

SIZE(pdstar_excluded_pair, 16, 16);
OFFSET(pdstar_excluded_pair, first_from, 0, 0);
OFFSET(pdstar_excluded_pair, first_to, 4, 4);
OFFSET(pdstar_excluded_pair, second_from, 8, 8);
OFFSET(pdstar_excluded_pair, second_to, 12, 12);

SIZE(pdstar_problem, 3080, 3080);
OFFSET(pdstar_problem, size, 0, 0);
OFFSET(pdstar_problem, team_size, 4, 4);
OFFSET(pdstar_problem, map_file, 8, 8);
OFFSET(pdstar_problem, agent_file, 1032, 1032);
OFFSET(pdstar_problem, task_file, 2056, 2056);

SIZE(pdstar_robot_info, 56, 56);
OFFSET(pdstar_robot_info, robot, 0, 0);
OFFSET(pdstar_robot_info, node, 8, 8);
OFFSET(pdstar_robot_info, heading, 12, 12);
OFFSET(pdstar_robot_info, next_node, 16, 16);
OFFSET(pdstar_robot_info, state, 20, 20);
OFFSET(pdstar_robot_info, goal, 24, 24);
OFFSET(pdstar_robot_info, goal_count, 28, 28);
OFFSET(pdstar_robot_info, freedom, 32, 32);
OFFSET(pdstar_robot_info, rank, 36, 36);
OFFSET(pdstar_robot_info, queue_place, 40, 40);
OFFSET(pdstar_robot_info, robot_class, 44, 44);
OFFSET(pdstar_robot_info, priority, 48, 48);
OFFSET(pdstar_robot_info, stalled_ticks, 52, 52);

SIZE(pdstar_move, 48, 48);
OFFSET(pdstar_move, robot, 0, 0);
OFFSET(pdstar_move, after, 8, 8);
OFFSET(pdstar_move, sequence, 16, 16);
OFFSET(pdstar_move, after_sequence, 24, 24);
OFFSET(pdstar_move, from, 32, 32);
OFFSET(pdstar_move, to, 36, 36);
OFFSET(pdstar_move, heading, 40, 40);
OFFSET(pdstar_move, ticks, 44, 44);

SIZE(pdstar_precedence, 24, 24);
OFFSET(pdstar_precedence, sequence, 0, 0);
OFFSET(pdstar_precedence, after, 8, 8);
OFFSET(pdstar_precedence, after_sequence, 16, 16);

SIZE(pdstar_event, 24, 24);
OFFSET(pdstar_event, robot, 0, 0);
OFFSET(pdstar_event, other, 8, 8);
OFFSET(pdstar_event, kind, 16, 16);
OFFSET(pdstar_event, node, 20, 20);

SIZE(pdstar_counters, 96, 96);
OFFSET(pdstar_counters, size, 0, 0);
OFFSET(pdstar_counters, robots, 4, 4);
OFFSET(pdstar_counters, ticks, 8, 8);
OFFSET(pdstar_counters, moves, 16, 16);
OFFSET(pdstar_counters, waits, 24, 24);
OFFSET(pdstar_counters, forced_waits, 32, 32);
OFFSET(pdstar_counters, arrivals, 40, 40);
OFFSET(pdstar_counters, expansions, 48, 48);
OFFSET(pdstar_counters, searches_started, 56, 56);
OFFSET(pdstar_counters, search_bytes, 64, 64);
OFFSET(pdstar_counters, jams_solved, 72, 72);
OFFSET(pdstar_counters, jams_reported, 80, 80);
OFFSET(pdstar_counters, vetoes, 88, 88);

SIZE(pdstar_options, 104, 128);
OFFSET(pdstar_options, size, 0, 0);
OFFSET(pdstar_options, rules, 4, 4);
OFFSET(pdstar_options, effort, 8, 8);
OFFSET(pdstar_options, order, 12, 12);
OFFSET(pdstar_options, flags, 16, 16);
OFFSET(pdstar_options, commit_steps, 20, 20);
OFFSET(pdstar_options, seed, 24, 24);
OFFSET(pdstar_options, effort_budget, 32, 32);
OFFSET(pdstar_options, search_budget, 40, 40);
OFFSET(pdstar_options, search_memory, 48, 48);
OFFSET(pdstar_options, jam_budget, 56, 56);
OFFSET(pdstar_options, jam_memory, 64, 64);
OFFSET(pdstar_options, search, 72, 72);
OFFSET(pdstar_options, allocator, 76, 80);
OFFSET(pdstar_options, order_callback, 80, 88);
OFFSET(pdstar_options, order_context, 84, 96);
OFFSET(pdstar_options, parallel_for, 88, 104);
OFFSET(pdstar_options, parallel_context, 92, 112);
OFFSET(pdstar_options, overdue_ticks, 96, 120);
OFFSET(pdstar_options, reserved, 100, 124);

SIZE(pdstar_robot_spec, 24, 24);
OFFSET(pdstar_robot_spec, node, 0, 0);
OFFSET(pdstar_robot_spec, heading, 4, 4);
OFFSET(pdstar_robot_spec, robot_class, 8, 8);
OFFSET(pdstar_robot_spec, priority, 12, 12);
OFFSET(pdstar_robot_spec, start_tick, 16, 16);

SIZE(pdstar_class_spec, 8, 8);
OFFSET(pdstar_class_spec, size, 0, 0);
OFFSET(pdstar_class_spec, ticks_per_move, 4, 4);

SIZE(pdstar_goal, 24, 24);
OFFSET(pdstar_goal, robot, 0, 0);
OFFSET(pdstar_goal, node, 8, 8);
OFFSET(pdstar_goal, heading, 12, 12);
OFFSET(pdstar_goal, arrival, 16, 16);
OFFSET(pdstar_goal, dwell_ticks, 20, 20);

SIZE(pdstar_report, 32, 32);
OFFSET(pdstar_report, robot, 0, 0);
OFFSET(pdstar_report, kind, 8, 8);
OFFSET(pdstar_report, node, 12, 12);
OFFSET(pdstar_report, heading, 16, 16);
OFFSET(pdstar_report, reserved, 20, 20);
OFFSET(pdstar_report, sequence, 24, 24);

SIZE(pdstar_arc, 16, 16);
OFFSET(pdstar_arc, cost, 0, 0);
OFFSET(pdstar_arc, state, 8, 8);
OFFSET(pdstar_arc, reserved, 12, 12);

SIZE(pdstar_query, 40, 48);
OFFSET(pdstar_query, size, 0, 0);
OFFSET(pdstar_query, count, 4, 4);
OFFSET(pdstar_query, budget, 8, 8);
OFFSET(pdstar_query, expansions, 16, 16);
OFFSET(pdstar_query, focus, 24, 24);
OFFSET(pdstar_query, reserved, 28, 28);
OFFSET(pdstar_query, states, 32, 32);
OFFSET(pdstar_query, costs, 36, 40);

SIZE(pdstar_search, 32, 56);
OFFSET(pdstar_search, size, 0, 0);
OFFSET(pdstar_search, reserved, 4, 4);
OFFSET(pdstar_search, context, 8, 8);
OFFSET(pdstar_search, create, 12, 16);
OFFSET(pdstar_search, destroy, 16, 24);
OFFSET(pdstar_search, answer, 20, 32);
OFFSET(pdstar_search, update, 24, 40);
OFFSET(pdstar_search, memory, 28, 48);

SIZE(pdstar_point, 12, 12);
OFFSET(pdstar_point, x, 0, 0);
OFFSET(pdstar_point, y, 4, 4);
OFFSET(pdstar_point, z, 8, 8);

SIZE(pdstar_grid, 32, 40);
OFFSET(pdstar_grid, size, 0, 0);
OFFSET(pdstar_grid, width, 4, 4);
OFFSET(pdstar_grid, height, 8, 8);
OFFSET(pdstar_grid, depth, 12, 12);
OFFSET(pdstar_grid, connectivity, 16, 16);
OFFSET(pdstar_grid, reserved, 20, 20);
OFFSET(pdstar_grid, blocked, 24, 24);
OFFSET(pdstar_grid, allocator, 28, 32);

SIZE(pdstar_edge, 16, 16);
OFFSET(pdstar_edge, from, 0, 0);
OFFSET(pdstar_edge, to, 4, 4);
OFFSET(pdstar_edge, cost, 8, 8);
OFFSET(pdstar_edge, ticks, 12, 12);

SIZE(pdstar_exclusion, 12, 12);
OFFSET(pdstar_exclusion, kind, 0, 0);
OFFSET(pdstar_exclusion, first, 4, 4);
OFFSET(pdstar_exclusion, second, 8, 8);

SIZE(pdstar_roadmap, 40, 56);
OFFSET(pdstar_roadmap, size, 0, 0);
OFFSET(pdstar_roadmap, node_count, 4, 4);
OFFSET(pdstar_roadmap, edge_count, 8, 8);
OFFSET(pdstar_roadmap, edge_stride, 12, 12);
OFFSET(pdstar_roadmap, exclusion_count, 16, 16);
OFFSET(pdstar_roadmap, exclusion_stride, 20, 20);
OFFSET(pdstar_roadmap, points, 24, 24);
OFFSET(pdstar_roadmap, edges, 28, 32);
OFFSET(pdstar_roadmap, exclusions, 32, 40);
OFFSET(pdstar_roadmap, allocator, 36, 48);

SIZE(pdstar_world_info, 28, 28);
OFFSET(pdstar_world_info, size, 0, 0);
OFFSET(pdstar_world_info, node_count, 4, 4);
OFFSET(pdstar_world_info, width, 8, 8);
OFFSET(pdstar_world_info, height, 12, 12);
OFFSET(pdstar_world_info, depth, 16, 16);
OFFSET(pdstar_world_info, connectivity, 20, 20);
OFFSET(pdstar_world_info, has_points, 24, 24);

SIZE(pdstar_node_info, 24, 24);
OFFSET(pdstar_node_info, size, 0, 0);
OFFSET(pdstar_node_info, point, 4, 4);
OFFSET(pdstar_node_info, blocked, 16, 16);
OFFSET(pdstar_node_info, barred_classes, 20, 20);

SIZE(pdstar_change, 16, 16);
OFFSET(pdstar_change, kind, 0, 0);
OFFSET(pdstar_change, node, 4, 4);
OFFSET(pdstar_change, to, 8, 8);
OFFSET(pdstar_change, value, 12, 12);
