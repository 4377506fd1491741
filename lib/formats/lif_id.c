/* The ids of a LIF layout's nodes, maps and vehicle types. */
#include "formats/lif.h"

#include "world/names.h"

#include <string.h>

pdstar_status pds_lif_read_id(const pds_json_member *member, pds_lif_id *id)
{
    id->length = 0;
    id->text[0] = '\0';
    if (!member->is_given)
        return PDSTAR_OK;
    pds_reader reader = member->value;
    char first = pds_json_peek(&reader);
    if (first == '-' || pds_is_digit(first)) {
        pds_span number;
        PDS_TRY(pds_json_number(&reader, &number));
        id->length = pds_length(number);
        size_t kept = PDS_MIN(id->length, sizeof id->text - 1);
        memcpy(id->text, number.begin, kept);
        id->text[kept] = '\0';
    } else {
        PDS_TRY(pds_json_string(&reader, id->text, sizeof id->text, &id->length));
    }
    if (id->length >= sizeof id->text)
        return PDS_FAIL_AT(&member->value, member->value.rest.begin, PDSTAR_LIMIT,
                           "%s is longer than %d bytes", member->name, PDSTAR_MAX_NAME_BYTES - 1);
    for (size_t i = 0; i < id->length; i++)
        if ((uint8_t)id->text[i] < ' ')
            return PDS_BAD_VALUE(&member->value, "%s holds a control character", member->name);
    const char *text = id->text;
    if (pds_check_names(&text, 1, member->name, NULL) != PDSTAR_OK)
        return PDS_BAD_VALUE(&member->value, "%s is not UTF-8; save the file as UTF-8", member->name);
    return PDSTAR_OK;
}
