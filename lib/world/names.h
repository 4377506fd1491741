/* The host's names for numbered things, both ways round. */
#ifndef PDS_NAMES_H
#define PDS_NAMES_H

#include <pdstar/plant.h>

#include <stdbool.h>

/* All zero if there are none. */
typedef struct pds_names {
    uint32_t count;
    const char **texts; /* by number; NULL for what has no name */
    char *letters;      /* what those point into */
    uint32_t *table;    /* numbers, hashed by their names */
    uint32_t table_length;
} pds_names;

/* A node as a message calls it. */
typedef struct pds_label {
    char text[96];
} pds_label;

/* The list and any name in it may be NULL. `list_name` is for the message. */
pdstar_status pds_check_names(const char *const *texts, uint32_t count, const char *list_name,
                              pdstar_error *error);

/* Copies names that were checked. They must be freed even if memory runs out. */
bool pds_names_copy(pds_names *names, const pdstar_allocator *allocator, const char *const *texts,
                    uint32_t count);
void pds_names_free(pds_names *names, const pdstar_allocator *allocator);

/* The first number with this name, or PDS_NONE. */
uint32_t pds_names_find(const pds_names *names, const char *text);

/* The name may be NULL. */
pds_label pds_label_node(pdstar_node node, const char *name);

static inline const char *pds_name_of(const pds_names *names, uint32_t number)
{
    return number < names->count ? names->texts[number] : 0;
}

#endif
