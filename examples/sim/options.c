#include "options.h"

#include "common.h"
#include "shift/shift.h"
#include "snapshots.h"

#include <errno.h>
#include <inttypes.h>
#include <stdlib.h>
#include <string.h>

typedef enum option_kind {
    HEADING, /* in the help only */
    FLAG,
    PATH,
    COUNT,
    BYTES,
    REAL,
    CHOICE /* its value is the place of the word in `value_name` */
} option_kind;

typedef struct option {
    const char *name, *value_name, *help;
    option_kind kind;
    bool suits_shifts, suits_snapshots;
    size_t offset;
    uint64_t least, most;
} option;

#define SETS(option_kind, field) .kind = (option_kind), .offset = offsetof(sim_options, field)
#define SETS_WITHIN(option_kind, field, low, high) SETS(option_kind, field), .least = (low), .most = (high)
#define SHIFTS_TOO .suits_shifts = true
#define SNAPSHOTS_TOO .suits_snapshots = true

enum {
    MILLION = 1000000,
    MOST_THREADS = 256
};

static const option known_options[] = {
    {"The run", .kind = HEADING},
    {"-n", "N", "use the first N robots (default: all, or the problem's team)",
     SETS_WITHIN(COUNT, robots, 1, PDSTAR_MAX_ROBOTS), SHIFTS_TOO},
    {"--ticks", "T", "stop after T ticks", SETS_WITHIN(COUNT, ticks, 0, UINT32_MAX), SHIFTS_TOO,
     SNAPSHOTS_TOO},
    {"--connectivity", "4|8|16", "steps out of a map's cell (default 4)", SETS(CHOICE, connectivity)},
    {"--turns", NULL, "a tick is a wait, a quarter turn or a step forward", SETS(FLAG, turns)},
    {"--no-follow", NULL, "nobody enters a cell in the tick that another leaves it", SETS(FLAG, no_follow)},
    {"--dwell", "T", "a League robot stands T ticks at each goal", SETS_WITHIN(COUNT, dwell, 0, MILLION)},
    {"--seed", "S", "for the planner and for mishaps (default 0)", SETS_WITHIN(COUNT, seed, 0, UINT64_MAX),
     SHIFTS_TOO},

    {"--pool", NULL, "the League's rules of 2024: any robot may take any known task", SETS(FLAG, pool)},
    {"--patience", "T", "with --pool, tasks that have waited T ticks go first",
     SETS_WITHIN(COUNT, patience, 1, INT32_MAX)},
    {"Mishaps", .kind = HEADING},
    {"--delay", "P", "each move fails with probability P", SETS_WITHIN(REAL, delay, 0, 1)},
    {"--closures", "R", "R cells close in a tick, on average", SETS_WITHIN(REAL, closures, 0, 10000)},
    {"--closure-ticks", "T", "how long a cell stays closed (default 20)",
     SETS_WITHIN(COUNT, closure_ticks, 1, MILLION)},
    {"--breakdowns", "R", "R robots break down in a tick, on average",
     SETS_WITHIN(REAL, breakdowns, 0, 10000)},
    {"--breakdown-ticks", "T", "how long a robot stays broken (default 20)",
     SETS_WITHIN(COUNT, breakdown_ticks, 1, MILLION)},

    {"--restart-every", "N", "save, destroy and restore the planner every N ticks",
     SETS_WITHIN(COUNT, restart_every, 1, UINT32_MAX), SHIFTS_TOO},
    {"The planner", .kind = HEADING},
    {"--rules", "fleet|paper", "paper: no stopping, and robots leave at the goal", SETS(CHOICE, rules)},
    {"--search", "dstar-lite|astar", "both give the same plan", SETS(CHOICE, search), SHIFTS_TOO,
     SNAPSHOTS_TOO},
    {"--effort", "normal|low|high", "how far it looks ahead", SETS(CHOICE, effort), SHIFTS_TOO},
    {"--order", "freedom|farthest|random|fixed", "who goes first", SETS(CHOICE, order), SHIFTS_TOO},
    {"--resolver", "auto|timetable|crowd", "book whole routes in time, or push a few steps ahead",
     SETS(CHOICE, resolver), SHIFTS_TOO},
    {"--commit-steps", "K", "each robot's next K steps are a promise",
     SETS_WITHIN(COUNT, commit_steps, 0, PDSTAR_MAX_COMMIT_STEPS)},
    {"--effort-budget", "N", "steps tried in a tick to improve the plan",
     SETS_WITHIN(COUNT, effort_budget, 0, UINT64_MAX), SHIFTS_TOO},
    {"--search-budget", "N", "states that searches may expand in a tick",
     SETS_WITHIN(COUNT, search_budget, 0, UINT64_MAX), SHIFTS_TOO},
    {"--search-memory", "BYTES", "for all searches, as 65536, 512K, 64M or 2G",
     SETS_WITHIN(BYTES, search_memory, 0, UINT64_MAX), SHIFTS_TOO},
    {"--jam-budget", "N", "moves tried in a tick to solve jams",
     SETS_WITHIN(COUNT, jam_budget, 0, UINT64_MAX), SHIFTS_TOO},
    {"--no-guidance", NULL, "no traffic lanes", SETS(FLAG, no_guidance)},
    {"--no-queues", NULL, "no queues at busy stations and passages", SETS(FLAG, no_queues)},
    {"--no-sharing", NULL, "a search for each robot instead of each goal", SETS(FLAG, no_sharing)},
    {"--directed-freedom", NULL, "the cell just left does not count as freedom",
     SETS(FLAG, directed_freedom)},
    {"--threads", "N", "search on N threads; the plan stays the same (default 1)",
     SETS_WITHIN(COUNT, threads, 1, MOST_THREADS), SHIFTS_TOO, SNAPSHOTS_TOO},

    {"Output", .kind = HEADING},
    {"--json", NULL, "print the summary as one JSON object", SETS(FLAG, json), SHIFTS_TOO, SNAPSHOTS_TOO},
    {"--plan", "FILE", "write the executed plan, one line a tick", SETS(PATH, plan_path)},
    {"--html", "FILE", "write a replay as one self-contained page", SETS(PATH, html_path), SNAPSHOTS_TOO},
    {"--trace", "FILE", "write where a shift's vehicles drove, as CSV", SETS(PATH, trace_path), SHIFTS_TOO},
    {"--errands", "FILE", "with --pool, write who did which stop when, as CSV", SETS(PATH, errands_path)},
    {"--save", "FILE", "write a snapshot of the planner at the end", SETS(PATH, save_path), SHIFTS_TOO,
     SNAPSHOTS_TOO},
    {"--watch", NULL, "draw a small map in the terminal, tick by tick", SETS(FLAG, watch)},
    {"--help", NULL, "print this", SETS(FLAG, help)},
    {"--version", NULL, "print the version", SETS(FLAG, version)},
};

#define OPTION_COUNT (sizeof known_options / sizeof *known_options)

static void print_help(void)
{
    const int help_column = 30;
    puts("Usage: pdstar-sim FLOOR SCENARIO [options]        each robot to its goal\n"
         "       pdstar-sim PROBLEM.json --ticks T [options]  a new goal on every arrival\n"
         "       pdstar-sim SHIFT.json [options]              vehicles on a plant, in metres and seconds\n"
         "       pdstar-sim SNAPSHOT [options]                a saved fleet: why it stands, and how it goes "
         "on\n"
         "\n"
         "Steps a fleet with the pdstar planner, and checks every tick. FLOOR is a Moving AI map or a\n"
         "roadmap; PROBLEM.json is a League of Robot Runners problem; SHIFT.json names a LIF layout.\n"
         "The first of a choice is its default. A shift takes only the options marked *, and a\n"
         "snapshot only those marked +.");
    for (const option *known = known_options; known < known_options + OPTION_COUNT; known++) {
        if (known->kind == HEADING) {
            printf("\n%s:\n", known->name);
            continue;
        }
        int width = printf("%c%c %s %s", known->suits_shifts ? '*' : ' ', known->suits_snapshots ? '+' : ' ',
                           known->name, known->value_name ? known->value_name : "");
        bool fits = width < help_column;
        printf("%s%*s%s\n", fits ? "" : "\n", help_column - (fits ? width : 0), "", known->help);
    }
    puts("\nExit status: 0 done; 1 some robot did not arrive; 2 bad input or usage; 3 the planner failed.");
}

static uint64_t parse_count(const option *known, const char *value)
{
    static const char units[] = "KMG";
    char *end;
    errno = 0;
    uint64_t number = strtoull(value, &end, 10);
    const char *unit = known->kind == BYTES && *end ? strchr(units, *end) : NULL;
    int shift = unit ? 10 * (int)(unit - units + 1) : 0;
    if (*value < '0' || *value > '9' || errno || end[unit != NULL] || number < known->least ||
        number > known->most >> shift)
        FAIL(EXIT_BAD_INPUT, "%s takes a whole number from %" PRIu64 " to %" PRIu64 "%s, not '%s'",
             known->name, known->least, known->most,
             known->kind == BYTES ? ", or one that ends in K, M or G" : "", value);
    return number << shift;
}

static double parse_real(const option *known, const char *value)
{
    char *end;
    double number = strtod(value, &end);
    if (end == value || *end || !(number >= (double)known->least && number <= (double)known->most))
        FAIL(EXIT_BAD_INPUT, "%s takes a number from %" PRIu64 " to %" PRIu64 ", such as 0.1, not '%s'",
             known->name, known->least, known->most, value);
    return number;
}

static uint64_t parse_choice(const option *known, const char *value)
{
    const char *word = known->value_name;
    for (uint64_t place = 0; *word; place++) {
        size_t length = strcspn(word, "|");
        if (length == strlen(value) && strncmp(word, value, length) == 0)
            return place;
        word += length + (word[length] == '|');
    }
    FAIL(EXIT_BAD_INPUT, "%s takes %s, not '%s'", known->name, known->value_name, value);
}

static void set_option(sim_options *options, const option *known, const char *value)
{
    void *field = (char *)options + known->offset;
    if (known->kind == FLAG) {
        if (value)
            FAIL(EXIT_BAD_INPUT, "%s takes no value", known->name);
        *(bool *)field = true;
    } else if (!value) {
        FAIL(EXIT_BAD_INPUT, "%s needs a value: %s", known->name, known->value_name);
    } else if (known->kind == PATH) {
        *(const char **)field = value;
    } else if (known->kind == REAL) {
        *(double *)field = parse_real(known, value);
    } else {
        *(uint64_t *)field = known->kind == CHOICE ? parse_choice(known, value) : parse_count(known, value);
    }
}

/* Returns how many further arguments it used. */
static int take_option(sim_options *options, const char *argument, const char *next)
{
    argument = strcmp(argument, "-h") == 0 ? "--help" : argument;
    size_t length = strcspn(argument, "=");
    for (const option *known = known_options; known < known_options + OPTION_COUNT; known++) {
        if (strlen(known->name) != length || strncmp(known->name, argument, length) != 0)
            continue;
        bool is_joined = argument[length] == '=', uses_next = !is_joined && known->kind != FLAG;
        set_option(options, known, is_joined ? argument + length + 1 : uses_next ? next : NULL);
        if (!known->suits_shifts)
            options->not_for_shifts = known->name;
        if (!known->suits_snapshots)
            options->not_for_snapshots = known->name;
        return uses_next;
    }
    FAIL(EXIT_BAD_INPUT, "unknown option '%s'; see pdstar-sim --help", argument);
}

static void take_files(sim_options *options, const char *const *files, int count)
{
    if (count == 2) {
        options->floor_path = files[0];
        options->scenario_path = files[1];
        if (options->dwell)
            FAIL(EXIT_BAD_INPUT, "--dwell needs a League problem: in a scenario a robot has only one goal");
    } else if (count == 1 && is_snapshot_file(files[0])) {
        options->snapshot_path = files[0];
    } else if (count == 1 && is_shift_file(files[0])) {
        options->shift_path = files[0];
    } else if (count == 1 && options->ticks != NO_TICK_LIMIT) {
        options->problem_path = files[0];
    } else if (count == 1) {
        FAIL(EXIT_BAD_INPUT,
             "%s: a League problem needs --ticks T, a map needs a scenario, and a shift is a JSON "
             "object with the key \"shift\"",
             files[0]);
    } else {
        FAIL(EXIT_BAD_INPUT,
             "give FLOOR SCENARIO, PROBLEM.json --ticks T, SHIFT.json or SNAPSHOT; see pdstar-sim --help");
    }
}

static void check_pool_options(const sim_options *options)
{
    if (options->pool && (!options->problem_path || options->rules == PDSTAR_RULES_PAPER))
        FAIL(EXIT_BAD_INPUT, "--pool needs a League problem and fleet rules");
    if (!options->pool && (options->errands_path || options->patience))
        FAIL(EXIT_BAD_INPUT, "--errands and --patience need --pool");
}

sim_options parse_options(int argc, char **argv)
{
    sim_options options = {.ticks = NO_TICK_LIMIT, .threads = 1, .closure_ticks = 20, .breakdown_ticks = 20};
    const char *files[2] = {NULL, NULL};
    int file_count = 0;
    bool only_files = false;
    for (int i = 1; i < argc; i++) {
        if (!only_files && strcmp(argv[i], "--") == 0)
            only_files = true;
        else if (!only_files && argv[i][0] == '-')
            i += take_option(&options, argv[i], argv[i + 1]);
        else if (file_count++ < 2)
            files[file_count - 1] = argv[i];
    }
    if (options.help)
        print_help();
    else if (options.version)
        printf("pdstar-sim %s\n", pdstar_version());
    if (options.help || options.version)
        quit(EXIT_SUCCESS);
    take_files(&options, files, file_count);
    if (options.shift_path && options.not_for_shifts)
        FAIL(EXIT_BAD_INPUT, "%s does not apply to a shift; see pdstar-sim --help", options.not_for_shifts);
    if (options.snapshot_path && options.not_for_snapshots)
        FAIL(EXIT_BAD_INPUT, "%s does not apply to a snapshot; see pdstar-sim --help",
             options.not_for_snapshots);
    check_pool_options(&options);
    if (!options.shift_path && options.trace_path)
        FAIL(EXIT_BAD_INPUT, "--trace needs a shift; other runs have --plan");
    if (options.watch && options.json)
        FAIL(EXIT_BAD_INPUT, "--watch and --json both need standard output; give one of them");
    /* From the place in "4|8|16". The default stays 0, which a roadmap takes too. */
    options.connectivity *= 8;
    return options;
}
