#include "plan_file.h"

#include <inttypes.h>

/* A plan has millions of entries, and printf would take most of the run's time. */
static void put_text(FILE *file, const char *text)
{
    while (*text)
        putc_unlocked(*text++, file);
}

static void put_coordinate(FILE *file, char before, uint32_t coordinate)
{
    char digits[sizeof "(4294967295"], *first = digits + sizeof digits;
    *--first = '\0';
    do
        *--first = (char)('0' + coordinate % 10);
    while (coordinate /= 10);
    *--first = before;
    put_text(file, first);
}

void write_plan_line(FILE *file, const sim_run *run)
{
    static const char *const endings[] = {
        [PDSTAR_HEADING_ANY] = "),",
        [PDSTAR_HEADING_X_PLUS] = ",X_PLUS),",
        [PDSTAR_HEADING_Y_PLUS] = ",Y_PLUS),",
        [PDSTAR_HEADING_X_MINUS] = ",X_MINUS),",
        [PDSTAR_HEADING_Y_MINUS] = ",Y_MINUS),",
    };
    const validator_view *view = run->fleet.view;
    /* A roadmap is written as one long row, since its coordinates are optional and need not differ. */
    uint32_t width = run->input.shape.width ? run->input.shape.width : run->input.shape.node_count;
    fprintf(file, "%" PRIu64 ":", run->fleet.tick);
    for (uint32_t robot = 0; robot < run->fleet.count; robot++) {
        put_coordinate(file, '(', view->nodes[robot] % width);
        put_coordinate(file, ',', view->nodes[robot] / width);
        put_text(file, endings[run->options.turns ? view->headings[robot] : PDSTAR_HEADING_ANY]);
    }
    put_text(file, "\n");
}
