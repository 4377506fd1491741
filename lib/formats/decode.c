/* From a file's bytes to UTF-8 without a byte-order mark. */
#include "formats/text.h"

#include "base/memory.h"
#include "base/record.h"

#include <string.h>

enum {
    BYTE_ORDER_MARK = 0xfeff,
    REPLACEMENT_CHARACTER = 0xfffd,
    HIGH_SURROGATES = 0xd800,
    LOW_SURROGATES = 0xdc00,
    SURROGATES_EACH = 0x400
};

char *pds_put_utf8(char *out, uint32_t code)
{
    static const uint8_t lead[] = {0, 0xc0, 0xe0, 0xf0};
    int following = (code >= 0x80) + (code >= 0x800) + (code >= 0x10000);
    *out++ = (char)(lead[following] | code >> 6 * following);
    while (following--)
        *out++ = (char)(0x80 | (code >> 6 * following & 0x3f));
    return out;
}

uint32_t pds_join_surrogates(uint32_t high, uint32_t low)
{
    if (high - HIGH_SURROGATES >= SURROGATES_EACH || low - LOW_SURROGATES >= SURROGATES_EACH)
        return 0;
    return 0x10000 + (high - HIGH_SURROGATES) * SURROGATES_EACH + (low - LOW_SURROGATES);
}

static uint32_t utf16_unit(const uint8_t *bytes, bool big_endian)
{
    return (uint32_t)bytes[!big_endian] << 8 | bytes[big_endian];
}

/* Every format starts with ASCII, so UTF-16 shows even without its mark. */
static bool starts_as_utf16(const uint8_t *bytes, size_t length, bool big_endian)
{
    if (length < 2)
        return false;
    uint32_t first = utf16_unit(bytes, big_endian);
    return first == BYTE_ORDER_MARK || (first > 0 && first < 0x80);
}

static pdstar_status decode_utf16(pds_reader *reader, const uint8_t *bytes, size_t length, bool big_endian)
{
    if (length % 2) {
        reader->line = 1;
        return PDS_BAD_TEXT(reader, NULL, "the text starts as UTF-16 but has an odd number of bytes");
    }
    char *out = pds_allocate(&reader->allocator, length / 2, 3);
    if (!out)
        return PDS_NO_MEMORY(reader->error);
    reader->unread.begin = reader->decoded = out;
    for (size_t i = 0; i < length; i += 2) {
        uint32_t code = utf16_unit(bytes + i, big_endian);
        if (code - HIGH_SURROGATES < 2 * SURROGATES_EACH) {
            code = i + 2 < length ? pds_join_surrogates(code, utf16_unit(bytes + i + 2, big_endian)) : 0;
            i += code ? 2 : 0;
            code = code ? code : REPLACEMENT_CHARACTER;
        }
        out = pds_put_utf8(out, code);
    }
    reader->unread.end = out;
    return PDSTAR_OK;
}

static pdstar_status decode(pds_reader *reader, const char *letters, size_t length)
{
    const uint8_t *bytes = (const uint8_t *)letters;
    reader->unread = (pds_span){letters, letters + length};
    if (length >= 4 && (!memcmp(bytes, "\xff\xfe\0\0", 4) || !memcmp(bytes, "\0\0\xfe\xff", 4))) {
        reader->line = 1;
        return PDS_BAD_TEXT(reader, NULL, "the text is UTF-32; save it as UTF-8");
    }
    bool big_endian = starts_as_utf16(bytes, length, true);
    if (big_endian || starts_as_utf16(bytes, length, false))
        PDS_TRY(decode_utf16(reader, bytes, length, big_endian));
    while (pds_length(reader->unread) >= 3 && !memcmp(reader->unread.begin, "\xef\xbb\xbf", 3))
        reader->unread.begin += 3;
    reader->line_begin = reader->unread.begin;
    reader->rest = (pds_span){reader->line_begin, reader->line_begin};
    return PDSTAR_OK;
}

pdstar_status pds_reader_open(pds_reader *reader, const pdstar_text *text, pdstar_error *error)
{
    pdstar_text given;
    *reader = (pds_reader){.error = error};
    PDS_TRY(pds_read_struct(&given, sizeof given, text, "text", error));
    PDS_TRY(pds_check_reserved(given.reserved, "text", error));
    PDS_TRY(pds_allocator_init(&reader->allocator, given.allocator, error));
    if (given.length > PDSTAR_MAX_TEXT_BYTES)
        return PDS_FAIL(error, PDSTAR_LIMIT, "the text is longer than the limit of %u bytes",
                        (unsigned)PDSTAR_MAX_TEXT_BYTES);
    if (!given.bytes && given.length)
        return PDS_INVALID(error, "text: bytes is NULL");
    return decode(reader, given.bytes ? given.bytes : "", (size_t)given.length);
}

void pds_reader_close(pds_reader *reader)
{
    pds_free(&reader->allocator, reader->decoded);
}
