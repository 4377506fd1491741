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

/* These two find the entry of a table that has a name or a number, or the empty one where it belongs. */
static uint32_t *entry_for_text(const pds_names *names, const char *text)
{
    uint64_t hash = 0;
    for (const char *letter = text; *letter; letter++)
        hash = pds_mix(hash + (uint8_t)*letter);
    uint32_t at = (uint32_t)hash % names->table_length;
    while (names->tables[at] != PDS_NONE && strcmp(names->all[names->tables[at]].text, text) != 0)
        at = (at + 1) % names->table_length;
    return &names->tables[at];
}

static uint32_t *entry_for_number(const pds_names *names, uint32_t number)
{
    uint32_t *table = names->tables + names->table_length,
             at = (uint32_t)pds_mix(number) % names->table_length;
    while (table[at] != PDS_NONE && names->all[table[at]].number != number)
        at = (at + 1) % names->table_length;
    return &table[at];
}

static void index_name(const pds_names *names, uint32_t index)
{
    uint32_t *by_text = entry_for_text(names, names->all[index].text);
    *by_text = PDS_MIN(*by_text, index);
    *entry_for_number(names, names->all[index].number) = index;
}

static void index_all(const pds_names *names)
{
    memset(names->tables, 0xff, (size_t)names->table_length * 2 * sizeof *names->tables);
    for (uint32_t i = 0; i < names->count; i++)
        index_name(names, i);
}

bool pds_names_add(pds_names *names, const pdstar_allocator *allocator, uint32_t number, const char *text)
{
    if (2 * names->count >= names->table_length) {
        uint32_t length = 4 * names->count + 15;
        if (!PDS_RESERVE(allocator, names->all, length / 2 + 1) ||
            !PDS_RESERVE(allocator, names->tables, 2ULL * length))
            return false;
        names->table_length = length;
        index_all(names);
    }
    char *copy = pds_copy_of(allocator, text, strlen(text) + 1, 1);
    if (!copy)
        return false;
    names->all[names->count] = (pds_name){copy, number};
    index_name(names, names->count++);
    return true;
}

void pds_names_keep(pds_names *names, const pdstar_allocator *allocator, uint32_t count)
{
    if (names->count == count)
        return;
    while (names->count > count)
        pds_free(allocator, names->all[--names->count].text);
    index_all(names);
}

void pds_names_free(pds_names *names, const pdstar_allocator *allocator)
{
    pds_names_keep(names, allocator, 0);
    PDS_FREE_ALL(allocator, names->all, names->tables);
    *names = (pds_names){0};
}

uint32_t pds_names_find(const pds_names *names, const char *text)
{
    uint32_t index = names->count ? *entry_for_text(names, text) : PDS_NONE;
    return index == PDS_NONE ? PDS_NONE : names->all[index].number;
}

const char *pds_name_of(const pds_names *names, uint32_t number)
{
    uint32_t index = names->count ? *entry_for_number(names, number) : PDS_NONE;
    return index == PDS_NONE ? NULL : names->all[index].text;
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
