/* The latest entries of an endless list of numbers. Each reader keeps its own position; one that falls too
 * far behind has to start afresh. */
#ifndef PDS_LOG_H
#define PDS_LOG_H

#include <stdbool.h>
#include <stdint.h>

enum {
    PDS_LOG_LENGTH = 1 << 14
};

typedef struct pds_log {
    uint32_t *entries; /* PDS_LOG_LENGTH of them, allocated by the owner before the first append */
    uint64_t end;      /* the position of the next entry */
} pds_log;

static inline void pds_log_append(pds_log *log, uint32_t entry)
{
    log->entries[log->end++ % PDS_LOG_LENGTH] = entry;
}

static inline uint32_t pds_log_at(const pds_log *log, uint64_t position)
{
    return log->entries[position % PDS_LOG_LENGTH];
}

/* Whether everything from this position on is still there. */
static inline bool pds_log_reaches(const pds_log *log, uint64_t position)
{
    return log->end - position <= PDS_LOG_LENGTH;
}

/* Leaves every reader behind. */
static inline void pds_log_break(pds_log *log)
{
    log->end += PDS_LOG_LENGTH + 1;
}

#endif
