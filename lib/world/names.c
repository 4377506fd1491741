#include "world/names.h"

#include "base/error.h"
#include "base/memory.h"
#include "base/numbers.h"

#include <string.h>

enum {
    QUOTED_BYTES = 64 /* so that two names leave room in a message for its cause */
};

static bool continues_character(char byte)
{
    return ((uint8_t)byte & 0xc0) == 0x80;
}

static bool is_utf8(const char *text)
{
    static const uint32_t least_code[] = {0, 0x80, 0x800, 0x10000}; /* by the count of further bytes */
    while (*text) {
        uint32_t code = (uint8_t)*text++;
        if (code < 0x80)
            continue;
        if (code < 0xc0 || code >= 0xf8)
            return false;
        uint32_t further = 1U + (code >= 0xe0) + (code >= 0xf0);
        code &= 0x3fU >> further;
        for (uint32_t i = 0; i < further; i++) {
            if (!continues_character(*text))
                return false;
            code = code << 6 | ((uint8_t)*text++ & 0x3fU);
        }
        if (code < least_code[further] || code > 0x10ffff || (code >= 0xd800 && code < 0xe000))
            return false;
    }
    return true;
}

pdstar_status pds_check_names(const char *const *texts, uint32_t count, const char *list_name,
                              pdstar_error *error)
{
    for (uint32_t i = 0; texts && i < count; i++) {
        if (texts[i] && strlen(texts[i]) >= PDSTAR_MAX_NAME_BYTES)
            return PDS_FAIL(error, PDSTAR_LIMIT, "%s[%u] has more than %d bytes", list_name, i,
                            PDSTAR_MAX_NAME_BYTES - 1);
        if (texts[i] && !is_utf8(texts[i]))
            return PDS_INVALID(error, "%s[%u] is not UTF-8", list_name, i);
    }
    return PDSTAR_OK;
}

/* The entry of the table that has this name, or the empty one where it belongs. */
static uint32_t *entry_for(const pds_names *names, const char *text)
{
    uint64_t hash = 0;
    for (const char *letter = text; *letter; letter++)
        hash = pds_mix(hash + (uint8_t)*letter);
    uint32_t at = (uint32_t)hash % names->table_length;
    while (names->table[at] != PDS_NONE && strcmp(names->texts[names->table[at]], text) != 0)
        at = (at + 1) % names->table_length;
    return &names->table[at];
}

bool pds_names_copy(pds_names *names, const pdstar_allocator *allocator, const char *const *texts,
                    uint32_t count)
{
    if (!texts)
        return true;
    uint64_t bytes = 0;
    for (uint32_t i = 0; i < count; i++)
        bytes += texts[i] ? strlen(texts[i]) + 1 : 0;
    names->count = count;
    names->table_length = 2 * count + 1;
    names->texts = pds_allocate(allocator, count, sizeof *names->texts);
    names->letters = pds_allocate(allocator, bytes, 1);
    names->table = pds_allocate(allocator, names->table_length, sizeof *names->table);
    if (!names->texts || !names->letters || !names->table)
        return false;
    memset(names->table, 0xff, names->table_length * sizeof *names->table);
    char *next = names->letters;
    for (uint32_t i = 0; i < count; i++) {
        names->texts[i] = NULL;
        if (!texts[i])
            continue;
        size_t size = strlen(texts[i]) + 1;
        names->texts[i] = memcpy(next, texts[i], size);
        next += size;
        uint32_t *entry = entry_for(names, texts[i]);
        *entry = PDS_MIN(*entry, i);
    }
    return true;
}

void pds_names_free(pds_names *names, const pdstar_allocator *allocator)
{
    PDS_FREE_ALL(allocator, names->texts, names->letters, names->table);
    *names = (pds_names){0};
}

uint32_t pds_names_find(const pds_names *names, const char *text)
{
    return names->count ? *entry_for(names, text) : PDS_NONE;
}

pds_label pds_label_node(pdstar_node node, const char *name)
{
    pdstar_error line;
    if (name) {
        size_t length = PDS_MIN(strlen(name), QUOTED_BYTES);
        while (continues_character(name[length]))
            length--;
        pds_describe(&line, PDSTAR_OK, "node %u (\"%.*s%s\")", node, (int)length, name,
                     name[length] ? "..." : "");
    } else {
        pds_describe(&line, PDSTAR_OK, "node %u", node);
    }
    pds_label label;
    memcpy(label.text, line.message, sizeof label.text);
    return label;
}
