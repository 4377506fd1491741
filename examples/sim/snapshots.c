#include "snapshots.h"

#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>

#include "common.h"

bool is_snapshot_file(const char *path)
{
    static const char magic[] = "\x89PDS";
    char start[sizeof magic] = "";
    struct stat facts;
    FILE *file = stat(path, &facts) == 0 && S_ISREG(facts.st_mode) ? fopen(path, "rb") : NULL;
    if (!file)
        return false;
    bool is_snapshot =
        fread(start, 1, sizeof magic - 1, file) == sizeof magic - 1 && strcmp(start, magic) == 0;
    fclose(file);
    return is_snapshot;
}

/* The result is for free(). */
static void *save(const pdstar_planner *planner, uint64_t *length)
{
    pdstar_error error;
    require_ok(pdstar_planner_save(planner, NULL, 0, length, &error), &error);
    void *bytes = allocate((size_t)*length, 1);
    require_ok(pdstar_planner_save(planner, bytes, *length, length, &error), &error);
    return bytes;
}

void save_snapshot(const sim_options *options, const pdstar_planner *planner)
{
    if (!options->save_path)
        return;
    uint64_t length;
    void *bytes = save(planner, &length);
    FILE *file = open_output(options->save_path);
    fwrite(bytes, 1, (size_t)length, file);
    close_output(file, options->save_path);
    free(bytes);
}

void restart_if_due(const sim_options *options, thread_pool *pool, uint64_t tick, pdstar_planner **planner,
                    pdstar_world **world)
{
    if (!options->restart_every || tick % options->restart_every)
        return;
    uint64_t length;
    void *bytes = save(*planner, &length);
    pdstar_planner_destroy(*planner);
    pdstar_world_destroy(*world);
    pdstar_options settings = planner_settings(options, pool);
    pdstar_error error;
    require_ok(pdstar_planner_restore(bytes, length, &settings, world, planner, &error), &error);
    free(bytes);
}
