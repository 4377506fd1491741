#include "base/envelope.h"

#include <string.h>

#include "base/error.h"

enum {
    VERSION_AT = 8,
    LENGTH_AT = 12
};

/* No text starts like this, and whatever mangles text mangles it. */
static const uint8_t magic[VERSION_AT] = {0x89, 'P', 'D', 'S', '*', '\r', '\n', 0x1a};

/* CRC-32, as in zlib. */
static uint32_t checksum(const uint8_t *bytes, uint64_t length)
{
    uint32_t table[256], sum = UINT32_MAX;
    for (uint32_t byte = 0; byte < 256; byte++) {
        table[byte] = byte;
        for (uint32_t bit = 0; bit < 8; bit++)
            table[byte] = table[byte] >> 1 ^ (table[byte] & 1 ? 0xedb88320 : 0);
    }
    for (uint64_t i = 0; i < length; i++)
        sum = sum >> 8 ^ table[(sum ^ bytes[i]) & 0xff];
    return ~sum;
}

static void write_fixed(uint8_t *bytes, uint32_t size, uint64_t number)
{
    for (uint32_t i = 0; i < size; i++)
        bytes[i] = (uint8_t)(number >> 8 * i);
}

static uint64_t read_fixed(const uint8_t *bytes, uint32_t size)
{
    uint64_t number = 0;
    while (size--)
        number = number << 8 | bytes[size];
    return number;
}

pds_archive pds_start_envelope(const pdstar_allocator *allocator, void *bytes, uint64_t capacity)
{
    return (pds_archive){.allocator = allocator, .sink = bytes, .at = PDS_ENVELOPE_HEAD, .end = capacity};
}

uint64_t pds_seal_envelope(pds_archive *archive, uint32_t version)
{
    uint64_t length = archive->at + PDS_ENVELOPE_TAIL;
    if (length > archive->end)
        return length;
    memcpy(archive->sink, magic, sizeof magic);
    write_fixed(archive->sink + VERSION_AT, sizeof version, version);
    write_fixed(archive->sink + LENGTH_AT, sizeof length, length);
    write_fixed(archive->sink + archive->at, PDS_ENVELOPE_TAIL, checksum(archive->sink, archive->at));
    return length;
}

pdstar_status pds_open_envelope(const void *bytes, uint64_t length, uint32_t newest_version,
                                pds_archive *archive, pdstar_error *error)
{
    const uint8_t *source = bytes;
    unsigned long long given = length;
    if (length && memcmp(source, magic, (size_t)PDS_MIN(length, sizeof magic)) != 0)
        return PDS_FAIL(error, PDSTAR_PARSE_ERROR, "the bytes are no snapshot: they do not start like one");
    if (length < PDS_ENVELOPE_HEAD + PDS_ENVELOPE_TAIL)
        return PDS_FAIL(error, PDSTAR_PARSE_ERROR, "the snapshot is cut short, after %llu bytes", given);
    unsigned long long saved = read_fixed(source + LENGTH_AT, sizeof length);
    if (given != saved)
        return PDS_FAIL(error, PDSTAR_PARSE_ERROR,
                        "the snapshot %s: it has %llu bytes, and says that it has %llu",
                        given < saved ? "is cut short" : "goes on past its end", given, saved);
    uint64_t end = length - PDS_ENVELOPE_TAIL;
    if (read_fixed(source + end, PDS_ENVELOPE_TAIL) != checksum(source, end))
        return PDS_FAIL(error, PDSTAR_PARSE_ERROR, "the snapshot is damaged: its checksum is wrong");
    uint32_t version = (uint32_t)read_fixed(source + VERSION_AT, sizeof version);
    if (!version || version > newest_version)
        return PDS_FAIL(error, PDSTAR_UNSUPPORTED,
                        "the snapshot has format %u, and this release reads 1 to %u", version,
                        newest_version);
    *archive = (pds_archive){.source = source, .at = PDS_ENVELOPE_HEAD, .end = end};
    return PDSTAR_OK;
}
