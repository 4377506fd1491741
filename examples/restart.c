/* A restart. The fleet is saved to a file in mid-drive, and a new planner carries on from that alone. */
#include <stdio.h>
#include <stdlib.h>

#include "common.h"

enum {
    HEIGHT = 3
};

static const char *const rows[HEIGHT] = {
    "........", //
    ".@@@@@@.", //
    "........", //
};

/* Returns the length. A real host writes a new file, flushes it, and renames it over the old one. */
static size_t save(const pdstar_planner *planner, FILE *file)
{
    uint64_t length;
    check(pdstar_planner_save(planner, NULL, 0, &length, &last_error));
    void *bytes = malloc((size_t)length);
    check(pdstar_planner_save(planner, bytes, length, &length, &last_error));
    size_t written = fwrite(bytes, 1, (size_t)length, file);
    free(bytes);
    return written;
}

static void drive_and_save(FILE *file, size_t *length)
{
    pdstar_world *world = draw_world(rows, HEIGHT);
    pdstar_options options = {.size = sizeof options, .commit_steps = 2};
    pdstar_planner *planner;
    check(pdstar_planner_create(world, &options, &planner, &last_error));
    add_robot(planner, 0, (pdstar_goal){.node = 7});
    add_robot(planner, 7, (pdstar_goal){.node = 0});
    for (int tick = 0; tick < 5; tick++)
        check(pdstar_planner_step(planner, &last_error));
    *length = save(planner, file);
    pdstar_planner_destroy(planner);
    pdstar_world_destroy(world);
}

/* Ids, goals, options and promised steps come back. Bytes that were cut short or damaged would be refused. */
static bool restore_and_drive_on(FILE *file, size_t length)
{
    void *bytes = malloc(length);
    length = bytes && fseek(file, 0, SEEK_SET) == 0 ? fread(bytes, 1, length, file) : 0;
    pdstar_world *world;
    pdstar_planner *planner;
    check(pdstar_planner_restore(bytes, length, NULL, &world, &planner, &last_error));
    free(bytes);
    printf("restored from %u bytes\n", (unsigned)length);
    bool have_arrived = drive_to_goals(planner, world);
    pdstar_planner_destroy(planner);
    pdstar_world_destroy(world);
    return have_arrived;
}

int main(void)
{
    FILE *file = tmpfile();
    if (!file) {
        perror("cannot make a file");
        return EXIT_FAILURE;
    }
    size_t length;
    drive_and_save(file, &length);
    bool have_arrived = restore_and_drive_on(file, length);
    fclose(file);
    return have_arrived ? EXIT_SUCCESS : EXIT_FAILURE;
}
