#include "terminal.h"

#include <inttypes.h>
#include <stdlib.h>
#include <sys/ioctl.h>
#include <time.h>
#include <unistd.h>

enum {
    PICTURE_NANOSECONDS = 100000000,
    LARGEST_SIDE = 200, /* where there is no terminal to say what fits */
    STATUS_ROWS = 2,
    COLOURS = 6
};

/* A cell of the picture. From FIRST_ROBOT on, each robot has two values: its goal, and itself. */
enum {
    OPEN_CELL,
    BLOCKED_CELL,
    FIRST_ROBOT
};

static const double progress_seconds = 0.2;

static void require_fit(const pdstar_world_info *shape, bool is_animated)
{
    if (!shape->width)
        FAIL(EXIT_BAD_INPUT, "--watch draws maps only; use --html for a roadmap");
    uint32_t columns = LARGEST_SIDE, rows = LARGEST_SIDE;
    struct winsize window;
    if (is_animated && ioctl(STDOUT_FILENO, TIOCGWINSZ, &window) == 0 && window.ws_row > STATUS_ROWS) {
        columns = window.ws_col / 2;
        rows = window.ws_row - STATUS_ROWS;
    }
    if (shape->width > columns || shape->height > rows)
        FAIL(EXIT_BAD_INPUT, "--watch has room for %u x %u cells here, but the map has %u x %u; use --html",
             columns, rows, shape->width, shape->height);
}

sim_terminal terminal_open(const sim_run *run)
{
    if (!run->options.watch)
        return (sim_terminal){.shows_progress = isatty(STDERR_FILENO)};
    sim_terminal terminal = {.is_animated = isatty(STDOUT_FILENO)};
    require_fit(&run->input.shape, terminal.is_animated);
    terminal.picture = allocate(run->input.shape.node_count, sizeof *terminal.picture);
    if (terminal.is_animated)
        fputs("\033[2J", stdout);
    return terminal;
}

static void print_status(FILE *stream, const sim_run *run)
{
    fprintf(stream, "tick %" PRIu64, run->fleet.tick);
    if (run->options.ticks != NO_TICK_LIMIT)
        fprintf(stream, " of %" PRIu64, run->options.ticks);
    if (run->options.problem_path)
        fprintf(stream, ": %" PRIu64 " goals done", run_score(run));
    else
        fprintf(stream, ": %" PRIu64 " of %u robots arrived", run_score(run), run->fleet.count);
}

static void compose_picture(uint32_t *picture, const sim_run *run)
{
    for (pdstar_node node = 0; node < run->input.shape.node_count; node++)
        picture[node] = input_is_blocked(&run->input, node) ? BLOCKED_CELL : OPEN_CELL;
    for (uint32_t is_robot = 0; is_robot < 2; is_robot++) {
        const pdstar_node *nodes = is_robot ? run->fleet.view->nodes : run->mission.goals;
        for (uint32_t robot = 0; robot < run->fleet.count; robot++)
            if (run->fleet.view->present[robot])
                picture[nodes[robot]] = FIRST_ROBOT + 2 * robot + is_robot;
    }
}

/* Two characters make a cell about square. A robot is a capital, and its goal the same small letter. */
static void print_cell(uint32_t cell, bool in_colour, const sim_run *run)
{
    if (cell < FIRST_ROBOT) {
        fputs(cell == BLOCKED_CELL ? "##" : ". ", stdout);
        return;
    }
    uint32_t robot = (cell - FIRST_ROBOT) / 2, is_robot = (cell - FIRST_ROBOT) % 2;
    uint32_t heading = is_robot && run->options.turns ? run->fleet.view->headings[robot] : PDSTAR_HEADING_ANY;
    if (in_colour)
        printf("\033[%s3%um", is_robot ? "7;" : "", 1 + robot % COLOURS);
    printf("%c%c%s", (int)((is_robot ? 'A' : 'a') + robot % 26), " >v<^"[heading], in_colour ? "\033[m" : "");
}

static void draw_floor(sim_terminal *terminal, const sim_run *run)
{
    compose_picture(terminal->picture, run);
    fputs(terminal->is_animated ? "\033[H\033[K" : "", stdout);
    print_status(stdout, run);
    for (pdstar_node node = 0; node < run->input.shape.node_count; node++) {
        if (node % run->input.shape.width == 0)
            putchar('\n');
        print_cell(terminal->picture[node], terminal->is_animated, run);
    }
    putchar('\n');
    if (terminal->is_animated) {
        fflush(stdout);
        nanosleep(&(struct timespec){.tv_nsec = PICTURE_NANOSECONDS}, NULL);
    }
}

void terminal_show(sim_terminal *terminal, const sim_run *run)
{
    if (terminal->picture) {
        draw_floor(terminal, run);
    } else if (terminal->shows_progress && seconds_now() >= terminal->next_progress) {
        terminal->next_progress = seconds_now() + progress_seconds;
        fputs("\r\033[K", stderr);
        print_status(stderr, run);
    }
}

void terminal_close(sim_terminal *terminal)
{
    if (terminal->shows_progress)
        fputs("\r\033[K", stderr);
    free(terminal->picture);
}
