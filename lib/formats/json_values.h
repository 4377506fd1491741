/* JSON objects whose keys come in any order, their lists, and decimals without floating point. */
#ifndef PDS_JSON_VALUES_H
#define PDS_JSON_VALUES_H

#include "formats/json.h"

enum {
    PDS_MILLION = 1000000
};

/* A key that the caller looks for, and where its value is. */
typedef struct pds_json_member {
    const char *name;
    bool is_given; /* and not null */
    pds_reader value;
} pds_json_member;

/* Takes and checks a whole object, and finds the members in it. A member that is not given gets the object's
 * own position, for messages. `what` names the object, as in "a node". */
pdstar_status pds_json_object(pds_reader *reader, const char *what, pds_json_member *members, size_t count);
#define PDS_JSON_OBJECT(reader, what, members) \
    pds_json_object(reader, what, members, sizeof(members) / sizeof *(members))

/* Fails unless the member of the object `what` is given. */
pdstar_status pds_json_require(const pds_json_member *member, const char *what);

pdstar_status pds_json_expect_end(pds_reader *reader);

/* Takes the '[' of a member's list. A member that is not given has no items. */
pdstar_status pds_json_open_list(pds_json_member *list);

/* Moves the list's `value` to its next item, which the caller must then take. */
bool pds_json_next_item(pds_json_member *list);

/* The values that a decimal may have, in millionths, and the same in words. */
typedef struct pds_json_range {
    int64_t least, most;
    const char *words;
} pds_json_range;

/* Takes a number, or a string that holds one, in millionths. Further digits are cut off. */
pdstar_status pds_json_millionths(pds_reader *reader, const char *name, pds_json_range range, int64_t *value);

/* Fails at a reader's next token. */
#define PDS_BAD_VALUE(reader, ...) PDS_BAD_TEXT(reader, (reader)->rest.begin, __VA_ARGS__)

#endif
