/* Input files in memory, and messages that point into them. */
#ifndef SIM_FILES_H
#define SIM_FILES_H

#include "common.h"

enum {
    MOST_WARNINGS = 16
};

typedef struct loaded_file {
    const char *path;
    char *bytes; /* for free() */
    pdstar_text text;
    pdstar_error error;
} loaded_file;

/* Ends the program if the file cannot be read. */
loaded_file load_file(const char *path);

/* Ends the program with the file's error, unless its parser succeeded. */
void require_parsed(const loaded_file *file, pdstar_status status);

void tell_warnings(const char *path, const pdstar_error *warnings, uint32_t count);

/* A path that a file names is relative to that file's folder. The result is for free(). */
char *path_beside(const char *path_of_file, const char *name);

#endif
