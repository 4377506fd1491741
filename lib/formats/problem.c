/* League of Robot Runners problem files. */
#include "base/record.h"
#include "formats/json_values.h"

#include <pdstar/planner.h>

enum {
    MAP_FILE,
    AGENT_FILE,
    TASK_FILE,
    TEAM_SIZE,
    TASKS_REVEALED, /* the first key that may be left out */
    ASSIGNMENT,
    AGENT_COUNTER,
    AGENT_SIZE,
    DELAY_CONFIG,
    KNOWN_KEYS
};

enum {
    KEY_BYTES = 24,
    MOST_REVEALED = 4000
};

static const char key_names[KNOWN_KEYS][KEY_BYTES] = {
    "mapFile",      "agentFile", "taskFile",   "teamSize", "numTasksReveal", "taskAssignmentStrategy",
    "agentCounter", "agentSize", "delayConfig"};

typedef struct problem_text {
    pds_reader reader;
    pdstar_problem problem;
    bool seen[KNOWN_KEYS];
    pdstar_error warnings[KNOWN_KEYS - TASKS_REVEALED];
    uint32_t warning_count;
} problem_text;

static pdstar_status read_path(pds_reader *reader, const char *name, char *path)
{
    const char *at = reader->rest.begin;
    size_t length;
    PDS_TRY(pds_json_string(reader, path, PDSTAR_MAX_PATH_BYTES, &length));
    if (length >= PDSTAR_MAX_PATH_BYTES)
        return PDS_FAIL_AT(reader, at, PDSTAR_LIMIT, "%s is longer than %d bytes", name,
                           PDSTAR_MAX_PATH_BYTES - 1);
    if (length == 0)
        return PDS_BAD_TEXT(reader, at, "%s is empty", name);
    for (size_t i = 0; i < length; i++) {
        if ((uint8_t)path[i] < ' ')
            return PDS_BAD_TEXT(reader, at, "%s holds a control character; write a backslash as \\\\", name);
        if (path[i] == '\\')
            path[i] = '/';
    }
    return PDSTAR_OK;
}

static pdstar_status read_team_size(pds_reader *reader, uint32_t *team_size)
{
    pds_span word;
    int64_t number;
    PDS_TRY(pds_json_number(reader, &word));
    PDS_TRY(pds_number(reader, word, key_names[TEAM_SIZE], 1, PDSTAR_MAX_ROBOTS, &number));
    *team_size = (uint32_t)number;
    return PDSTAR_OK;
}

static uint32_t reveal_in(pds_reader reader)
{
    int64_t millionths;
    reader.error = NULL;
    pds_json_range range = {0, MOST_REVEALED * INT64_C(1000000), ""};
    return pds_json_millionths(&reader, "", range, &millionths) == PDSTAR_OK ? (uint32_t)millionths : 0;
}

/* Reads a key that is not acted on, and warns unless its value asks for what happens anyway. */
static pdstar_status read_setting(problem_text *text, int key)
{
    pds_reader *reader = &text->reader, before = *reader;
    const char *instead = "robots fill one cell and drive one cell a tick";
    bool is_met = false;
    if (key == TASKS_REVEALED) {
        pds_span number;
        PDS_TRY(pds_json_number(reader, &number));
        is_met = pds_word_is(number, "1");
        text->problem.reveal_millionths = reveal_in(before);
        instead = "each robot knows only its current goal";
    } else if (key == ASSIGNMENT) {
        char strategy[KEY_BYTES];
        size_t length;
        PDS_TRY(pds_json_string(reader, strategy, sizeof strategy, &length));
        is_met =
            length < sizeof strategy && pds_word_is((pds_span){strategy, strategy + length}, "roundrobin");
        instead = "tasks are handed out in turn, as by \"roundrobin\"";
    } else {
        PDS_TRY(pds_json_skip_value(reader));
    }
    if (!is_met) {
        pdstar_error *warning = &text->warnings[text->warning_count++];
        pds_describe(warning, PDSTAR_UNSUPPORTED, "this %s is not supported: %s", key_names[key], instead);
        pds_locate(&before, before.rest.begin, warning);
    }
    return PDSTAR_OK;
}

static pdstar_status read_member(problem_text *text)
{
    pds_reader *reader = &text->reader;
    char name[KEY_BYTES];
    size_t length;
    PDS_TRY(pds_json_key(reader, name, sizeof name, &length));
    int key = 0;
    while (key < KNOWN_KEYS &&
           (length != strlen(key_names[key]) || memcmp(name, key_names[key], length) != 0))
        key++;
    if (key == KNOWN_KEYS)
        return pds_json_skip_value(reader);
    if (text->seen[key])
        return PDS_BAD_TEXT(reader, NULL, "%s is given twice", name);
    text->seen[key] = true;
    pds_json_peek(reader);
    char *paths[] = {text->problem.map_file, text->problem.agent_file, text->problem.task_file};
    if (key <= TASK_FILE)
        return read_path(reader, name, paths[key]);
    return key == TEAM_SIZE ? read_team_size(reader, &text->problem.team_size) : read_setting(text, key);
}

static pdstar_status read_problem(problem_text *text)
{
    pds_reader *reader = &text->reader;
    if (!pds_json_accept(reader, '{'))
        return pds_json_unexpected(reader, "the '{' of a League problem");
    if (!pds_json_accept(reader, '}')) {
        do
            PDS_TRY(read_member(text));
        while (pds_json_accept(reader, ','));
        if (!pds_json_accept(reader, '}'))
            return pds_json_unexpected(reader, "',' or '}'");
    }
    pds_json_peek(reader);
    if (pds_length(reader->rest))
        return pds_json_unexpected(reader, "the end of the text");
    for (int key = 0; key < TASKS_REVEALED; key++)
        if (!text->seen[key])
            return PDS_BAD_TEXT(reader, NULL, "the problem has no %s", key_names[key]);
    text->problem.has_pool = text->seen[TASKS_REVEALED] && !text->seen[ASSIGNMENT];
    return PDSTAR_OK;
}

pdstar_status pdstar_parse_problem(const pdstar_text *text, pdstar_problem *problem, pdstar_error *warnings,
                                   uint32_t capacity, uint32_t *count, pdstar_error *error)
{
    problem_text parsed = {.warning_count = 0};
    PDS_TRY(pds_check_output(warnings, capacity, sizeof *warnings, count, "warnings", error));
    PDS_TRY(pds_reader_open(&parsed.reader, text, error));
    pdstar_status status = read_problem(&parsed);
    pds_reader_close(&parsed.reader);
    PDS_TRY(status);
    PDS_TRY(pds_write_struct(problem, &parsed.problem, sizeof parsed.problem, "problem", error));
    for (uint32_t i = 0; i < parsed.warning_count && i < capacity; i++)
        warnings[i] = parsed.warnings[i];
    *count = parsed.warning_count;
    return PDSTAR_OK;
}
