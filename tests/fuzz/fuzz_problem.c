/* League problem files. */
#include "parser_checks.h"

#include <string.h>

enum {
    CAPACITY = 2
};

static void require_path(const char *path)
{
    REQUIRE(path[0] && memchr(path, 0, PDSTAR_MAX_PATH_BYTES) && !strchr(path, '\\'));
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    pdstar_text text = fuzz_text(data, size);
    pdstar_problem problem = {.size = sizeof problem};
    pdstar_error error, warnings[CAPACITY];
    uint32_t count = 0;
    pdstar_status status = pdstar_parse_problem(&text, &problem, warnings, CAPACITY, &count, &error);
    if (!parsed_or_explained(status, &error, &text)) {
        REQUIRE(count == 0 && problem.team_size == 0 && problem.map_file[0] == 0);
        return 0;
    }
    REQUIRE(problem.team_size >= 1 && problem.team_size <= PDSTAR_MAX_ROBOTS);
    require_path(problem.map_file);
    require_path(problem.agent_file);
    require_path(problem.task_file);
    for (uint32_t i = 0; i < count && i < CAPACITY; i++)
        REQUIRE(warnings[i].status == PDSTAR_UNSUPPORTED && warnings[i].line && warnings[i].column);
    return 0;
}
