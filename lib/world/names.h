/* The host's names for numbered things, both ways round. A name is never changed, so its text stays put. */
#ifndef PDS_NAMES_H
#define PDS_NAMES_H

#include <pdstar/plant.h>

#include <stdbool.h>

typedef struct pds_name {
    char *text;
    uint32_t number;
} pds_name;

/* All zero if there are none. */
typedef struct pds_names {
    pds_name *all; /* in the order of adding */
    uint32_t count;
    uint32_t *tables; /* indices into `all`: hashed by text, and then by number */
    uint32_t table_length;
} pds_names;

/* A node as a message calls it. */
typedef struct pds_label {
    char text[96];
} pds_label;

/* The list and any name in it may be NULL. `list_name` is for the message. */
pdstar_status pds_check_names(const char *const *texts, uint32_t count, const char *list_name,
                              pdstar_error *error);

/* Copies a name that was checked, for a number that has none. False if there is no memory. */
bool pds_names_add(pds_names *names, const pdstar_allocator *allocator, uint32_t number, const char *text);
/* Takes back all but the first so many. */
void pds_names_keep(pds_names *names, const pdstar_allocator *allocator, uint32_t count);
void pds_names_free(pds_names *names, const pdstar_allocator *allocator);

/* The first number with this name, or PDS_NONE. */
uint32_t pds_names_find(const pds_names *names, const char *text);
/* NULL if it has none. */
const char *pds_name_of(const pds_names *names, uint32_t number);

/* The name may be NULL. */
pds_label pds_label_node(pdstar_node node, const char *name);

#endif
