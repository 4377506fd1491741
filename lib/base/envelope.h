/* What lies around a snapshot's contents. It is the same in every version, so that damage is told from news.
 */
#ifndef PDS_BASE_ENVELOPE_H
#define PDS_BASE_ENVELOPE_H

#include "base/archive.h"

enum {
    PDS_ENVELOPE_HEAD = 20,
    PDS_ENVELOPE_TAIL = 4
};

/* Starts an archive in the caller's bytes, and ends it. That returns its whole length. */
pds_archive pds_start_envelope(const pdstar_allocator *allocator, void *bytes, uint64_t capacity);
uint64_t pds_seal_envelope(pds_archive *archive, uint32_t version);

/* Checks the bytes, and gives an archive of their contents, without an allocator. */
pdstar_status pds_open_envelope(const void *bytes, uint64_t length, uint32_t newest_version,
                                pds_archive *archive, pdstar_error *error);

#endif
