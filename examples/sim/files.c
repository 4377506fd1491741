#include "files.h"

#include <errno.h>
#include <string.h>

loaded_file load_file(const char *path)
{
    const size_t chunk = 1 << 16;
    FILE *stream = fopen(path, "rb");
    char *bytes = NULL;
    size_t length = 0, capacity = 0;
    /* Just past the limit is enough for the parser to refuse it. */
    while (stream && !feof(stream) && !ferror(stream) && length <= PDSTAR_MAX_TEXT_BYTES) {
        bytes = grow(bytes, &capacity, length + chunk, 1);
        length += fread(bytes + length, 1, chunk, stream);
    }
    if (!stream || ferror(stream))
        FAIL(EXIT_BAD_INPUT, "%s: cannot read: %s", path, strerror(errno));
    fclose(stream);
    return (loaded_file){.path = path,
                         .bytes = bytes,
                         .text = {.size = sizeof(pdstar_text), .length = length, .bytes = bytes}};
}

static void tell(const char *path, const char *severity, const pdstar_error *error)
{
    if (error->column)
        complain("%s:%u:%u: %s%s", path, error->line, error->column, severity, error->message);
    else if (error->line)
        complain("%s:%u: %s%s", path, error->line, severity, error->message);
    else
        complain("%s: %s%s", path, severity, error->message);
}

void require_parsed(const loaded_file *file, pdstar_status status)
{
    if (status == PDSTAR_OK)
        return;
    tell(file->path, "", &file->error);
    quit(status == PDSTAR_OUT_OF_MEMORY ? EXIT_BROKEN : EXIT_BAD_INPUT);
}

void tell_warnings(const char *path, const pdstar_error *warnings, uint32_t count)
{
    for (uint32_t i = 0; i < count && i < MOST_WARNINGS; i++)
        tell(path, "warning: ", &warnings[i]);
}

char *path_beside(const char *path_of_file, const char *name)
{
    const char *slash = strrchr(path_of_file, '/');
    size_t folder_length = slash && name[0] != '/' ? (size_t)(slash + 1 - path_of_file) : 0;
    size_t bytes = folder_length + strlen(name) + 1;
    char *path = allocate(bytes, 1);
    snprintf(path, bytes, "%.*s%s", (int)folder_length, path_of_file, name);
    return path;
}
