/* Floors, layouts, scenarios and League problems, parsed from memory. doc/formats.md has the formats.
 *
 * Every call returns PDSTAR_PARSE_ERROR for a text that breaks its format or does not fit the world, and
 * PDSTAR_LIMIT for one that passes a limit. The error then has the line, and if it can the column. */
#ifndef PDSTAR_FORMATS_H
#define PDSTAR_FORMATS_H

#include "plant.h"

#ifdef __cplusplus
extern "C" {
#endif

enum {
    PDSTAR_MAX_TEXT_BYTES = 1 << 28,
    PDSTAR_MAX_JSON_DEPTH = 64,  /* objects and arrays inside each other */
    PDSTAR_MAX_PATH_BYTES = 1024 /* of a file that a problem names, with its NUL */
};

/* A file's contents as they were saved: UTF-8 or UTF-16, with any line ends. No NUL need follow. */
typedef struct pdstar_text {
    uint32_t size;
    uint32_t reserved;
    uint64_t length; /* in bytes */
    const void *bytes;
    const pdstar_allocator *allocator; /* for the call, and for a world that it makes; default malloc */
} pdstar_text;

/* One robot of a scenario. */
typedef struct pdstar_trip {
    pdstar_node start, goal;
    uint32_t line;
} pdstar_trip;

/* A place in a League agent or task file. The stops of one task share a line. */
typedef struct pdstar_stop {
    pdstar_node node;
    uint32_t line;
} pdstar_stop;

/* An exclusion with its edges spelled out. For two nodes, each `to` equals its `from`. */
typedef struct pdstar_excluded_pair {
    pdstar_node first_from, first_to;
    pdstar_node second_from, second_to;
} pdstar_excluded_pair;

/* A League problem. The paths are UTF-8 with '/' between folders, and relative to the problem file. */
typedef struct pdstar_problem {
    uint32_t size;
    uint32_t team_size; /* the robots are the first so many of the agent file */
    char map_file[PDSTAR_MAX_PATH_BYTES];
    char agent_file[PDSTAR_MAX_PATH_BYTES];
    char task_file[PDSTAR_MAX_PATH_BYTES];
    uint32_t
        reveal_millionths; /* numTasksReveal, the tasks known for each robot; 0 if absent or over 4,000 */
    uint32_t has_pool;     /* 1 if any robot may take any of those, as in 2024 */
} pdstar_problem;

/* What a layout's file does not say. */
typedef struct pdstar_layout_options {
    uint32_t size;
    uint32_t piece_length;      /* as in pdstar_plant */
    uint32_t lift_milliseconds; /* that a lane between two levels takes; default 20,000 */
    uint32_t reserved;
} pdstar_layout_options;

/* Makes a plant, which the caller destroys, from a VDMA LIF 1.0 layout. `options` may be NULL. It lists a
 * warning, with the status PDSTAR_UNSUPPORTED, for each kind of thing that it ignores and that would change a
 * run. PDSTAR_UNSUPPORTED for LIF 2.0. */
PDSTAR_API pdstar_status pdstar_parse_layout(const pdstar_text *text, const pdstar_layout_options *options,
                                             pdstar_world **world, pdstar_error *warnings, uint32_t capacity,
                                             uint32_t *count, pdstar_error *error);

/* Makes a world, which the caller destroys, from a Moving AI map or a roadmap text. `connectivity` is for a
 * map, as in pdstar_grid; a roadmap takes only 0. */
PDSTAR_API pdstar_status pdstar_parse_world(const pdstar_text *text, uint32_t connectivity,
                                            pdstar_world **world, pdstar_error *error);

/* Lists the exclusions of the same text, for a host that checks or draws them. A map has none. */
PDSTAR_API pdstar_status pdstar_parse_exclusions(const pdstar_text *text, pdstar_excluded_pair *pairs,
                                                 uint32_t capacity, uint32_t stride, uint32_t *count,
                                                 pdstar_error *error);

/* Lists the robots of a Moving AI scenario, or of a text of "robot START GOAL" lines. Every start and goal
 * is an open node of the world. Two rows may share a start, since most runs use only the first rows. */
PDSTAR_API pdstar_status pdstar_parse_scenario(const pdstar_text *text, const pdstar_world *world,
                                               pdstar_trip *trips, uint32_t capacity, uint32_t stride,
                                               uint32_t *count, pdstar_error *error);

/* Reads a League problem of 2023 or 2024; the caller sets `problem->size`. It lists a warning, with the
 * status PDSTAR_UNSUPPORTED, for each key that asks for more than handing out tasks in turn, one at a time.
 */
PDSTAR_API pdstar_status pdstar_parse_problem(const pdstar_text *text, pdstar_problem *problem,
                                              pdstar_error *warnings, uint32_t capacity, uint32_t *count,
                                              pdstar_error *error);

/* Lists the starts in a League agent file. Each is an open node of the world. */
PDSTAR_API pdstar_status pdstar_parse_agents(const pdstar_text *text, const pdstar_world *world,
                                             pdstar_stop *starts, uint32_t capacity, uint32_t stride,
                                             uint32_t *count, pdstar_error *error);

/* Lists the stops of all tasks in a League task file, in order. Each is an open node of the world. */
PDSTAR_API pdstar_status pdstar_parse_tasks(const pdstar_text *text, const pdstar_world *world,
                                            pdstar_stop *stops, uint32_t capacity, uint32_t stride,
                                            uint32_t *count, pdstar_error *error);

#ifdef __cplusplus
}
#endif

#endif
