/* What a LIF node or edge says for each vehicle type. The speed limit is used; the rest gets warnings. */
#include "formats/lif.h"

#include <string.h>

enum {
    TYPE_ID,
    MAX_SPEED,
    LOAD_RESTRICTION,
    TRAJECTORY,
    ACTIONS,
    MIN_HEIGHT,
    MAX_HEIGHT,
    THETA, /* from here on, all are about orientation */
    ORIENTATION,
    ROTATION_AT_START,
    ROTATION_AT_END,
    ROTATION_SPEED,
    KNOWN_KEYS
};

static void warn(pds_lif_properties *properties, pds_lif_omission omission, const pds_reader *where)
{
    static const char messages[PDS_LIF_OMISSIONS][112] = {
        [PDS_LIF_TYPE_ACCESS] = "vehicle types are not told apart: every vehicle may use every node and edge",
        [PDS_LIF_TYPE_SPEEDS] = "a maxSpeed for each vehicle type is not supported: the lowest holds for all",
        [PDS_LIF_LOADS] = "load restrictions are not supported: an edge is open with any load, or none",
        [PDS_LIF_TRAJECTORIES] = "trajectories are not supported: edges are straight",
        [PDS_LIF_ORIENTATIONS] =
            "orientations and limits on rotation are not supported: vehicles turn freely",
        [PDS_LIF_HEIGHTS] = "height limits are not supported: every vehicle fits",
        [PDS_LIF_ACTIONS] = "actions are not supported: they take no time, and stop no vehicle",
    };
    if (properties->warned >> omission & 1)
        return;
    properties->warned |= 1U << omission;
    pdstar_error *warning = &properties->warnings[properties->warning_count++];
    pds_describe(warning, PDSTAR_UNSUPPORTED, "%s", messages[omission]);
    pds_locate(where, where->rest.begin, warning);
}

static bool starts_with(const pds_json_member *member, const char *letters)
{
    pds_span rest = member->value.rest;
    return pds_length(rest) >= strlen(letters) && !memcmp(rest.begin, letters, strlen(letters));
}

/* Exporters have many ways to write that there is nothing. */
static bool says_something(const pds_json_member *member)
{
    if (!member->is_given || starts_with(member, "\"\"") || starts_with(member, "\"None\""))
        return false;
    pds_reader inside = member->value;
    if (pds_json_accept(&inside, '['))
        return !pds_json_accept(&inside, ']');
    return !pds_json_accept(&inside, '{') || !pds_json_accept(&inside, '}');
}

static bool is_false(const pds_json_member *member)
{
    return starts_with(member, "false") || starts_with(member, "\"false\"") ||
           starts_with(member, "\"False\"");
}

static pdstar_status check_loads(pds_lif_properties *properties, const pds_json_member *restriction)
{
    if (!says_something(restriction))
        return PDSTAR_OK;
    pds_json_member keys[] = {{.name = "unloaded"}, {.name = "loaded"}, {.name = "loadSetNames"}};
    pds_reader reader = restriction->value;
    PDS_TRY(PDS_JSON_OBJECT(&reader, restriction->name, keys));
    if (is_false(&keys[0]) || is_false(&keys[1]) || says_something(&keys[2]))
        warn(properties, PDS_LIF_LOADS, &restriction->value);
    return PDSTAR_OK;
}

static void warn_of_others(pds_lif_properties *properties, const pds_json_member *keys)
{
    for (int key = TRAJECTORY; key < KNOWN_KEYS; key++) {
        if (!says_something(&keys[key]) || starts_with(&keys[key], "\"BOTH\""))
            continue;
        pds_lif_omission omission = key == TRAJECTORY ? PDS_LIF_TRAJECTORIES
                                    : key == ACTIONS  ? PDS_LIF_ACTIONS
                                    : key < THETA     ? PDS_LIF_HEIGHTS
                                                      : PDS_LIF_ORIENTATIONS;
        warn(properties, omission, &keys[key].value);
    }
}

/* `speed_limit` is UINT32_MAX for none. It is rounded down, so that nobody drives too fast. */
static pdstar_status read_entry(pds_lif_properties *properties, pds_reader *reader, uint32_t *speed_limit)
{
    pds_json_member keys[KNOWN_KEYS] = {
        [TYPE_ID] = {.name = "vehicleTypeId"},
        [MAX_SPEED] = {.name = "maxSpeed"},
        [LOAD_RESTRICTION] = {.name = "loadRestriction"},
        [TRAJECTORY] = {.name = "trajectory"},
        [ACTIONS] = {.name = "actions"},
        [MIN_HEIGHT] = {.name = "minHeight"},
        [MAX_HEIGHT] = {.name = "maxHeight"},
        [THETA] = {.name = "theta"},
        [ORIENTATION] = {.name = "vehicleOrientation"},
        [ROTATION_AT_START] = {.name = "rotationAtStartNodeAllowed"},
        [ROTATION_AT_END] = {.name = "rotationAtEndNodeAllowed"},
        [ROTATION_SPEED] = {.name = "maxRotationSpeed"},
    };
    PDS_TRY(PDS_JSON_OBJECT(reader, "a vehicle type's properties", keys));
    pds_lif_id type;
    PDS_TRY(pds_lif_read_id(&keys[TYPE_ID], &type));
    if (pds_numbering_add(&properties->types, &reader->allocator, type.text, type.length) == PDS_NONE)
        return PDS_NO_MEMORY(reader->error);
    *speed_limit = UINT32_MAX;
    if (says_something(&keys[MAX_SPEED])) {
        pds_json_range range = {1000, INT64_C(100000) * PDS_MILLION, "from 0.001 to 100000 metres a second"};
        int64_t micrometres;
        PDS_TRY(pds_json_millionths(&keys[MAX_SPEED].value, keys[MAX_SPEED].name, range, &micrometres));
        *speed_limit = (uint32_t)(micrometres / 1000);
    }
    warn_of_others(properties, keys);
    return check_loads(properties, &keys[LOAD_RESTRICTION]);
}

pdstar_status pds_lif_read_properties(pds_lif_properties *properties, pds_json_member *list,
                                      uint32_t *speed_limit)
{
    pds_reader start = list->value;
    uint32_t count = 0, lowest = UINT32_MAX;
    PDS_TRY(pds_json_open_list(list));
    for (; pds_json_next_item(list); count++) {
        uint32_t limit;
        PDS_TRY(read_entry(properties, &list->value, &limit));
        if (count && limit != lowest)
            warn(properties, PDS_LIF_TYPE_SPEEDS, &start);
        lowest = PDS_MIN(lowest, limit);
    }
    if (!properties->narrowest.line || count < properties->fewest_types) {
        properties->fewest_types = count;
        properties->narrowest = start;
    }
    *speed_limit = lowest == UINT32_MAX ? 0 : lowest;
    return PDSTAR_OK;
}

void pds_lif_finish_properties(pds_lif_properties *properties)
{
    /* In LIF, a type may use only what has an entry for it. */
    if (properties->fewest_types < properties->types.count)
        warn(properties, PDS_LIF_TYPE_ACCESS, &properties->narrowest);
}
