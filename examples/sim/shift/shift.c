#include "shift.h"

#include "../files.h"

#include "formats/json_values.h"

#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>

#define MILLIONTHS(number) ((int64_t)(number)*PDS_MILLION)

static const pds_json_range shift_seconds = {0, MILLIONTHS(400000000), "from 0 to 400000000 seconds"};
static const pds_json_range pause_seconds = {0, MILLIONTHS(86400), "from 0 to 86400 seconds"};
static const pds_json_range radii = {1000, MILLIONTHS(PDSTAR_MAX_BODY / 1000), "from 0.001 to 100 metres"};
static const pds_json_range speeds = {1000, MILLIONTHS(100), "from 0.001 to 100 metres a second"};
static const pds_json_range turn_rates = {1000, MILLIONTHS(100), "from 0.001 to 100 radians a second"};

#define REFUSE(file, reader, ...) (require_parsed(file, PDS_BAD_VALUE(reader, __VA_ARGS__)), abort())

/* The member's value, which must be there. */
static pds_reader *needed(const loaded_file *file, pds_json_member *member, const char *owner)
{
    require_parsed(file, pds_json_require(member, owner));
    return &member->value;
}

static char *take_name(const loaded_file *file, pds_reader *reader, const char *what)
{
    char name[PDSTAR_MAX_PATH_BYTES];
    size_t length;
    if (pds_json_peek(reader) != '"')
        REFUSE(file, reader, "expected a string for %s, found %s", what, pds_quote(reader->rest).text);
    pds_reader start = *reader;
    require_parsed(file, pds_json_string(reader, name, sizeof name, &length));
    if (length == 0 || length != strlen(name))
        REFUSE(file, &start, "%s must have from 1 to %d bytes, and no NUL", what, PDSTAR_MAX_PATH_BYTES - 1);
    return memcpy(allocate(length + 1, 1), name, length);
}

static int64_t take_millionths(const loaded_file *file, pds_reader *reader, const char *what,
                               pds_json_range range)
{
    int64_t value;
    if (pds_json_peek(reader) == '"')
        REFUSE(file, reader, "expected a number for %s, found %s", what, pds_quote(reader->rest).text);
    require_parsed(file, pds_json_millionths(reader, what, range, &value));
    return value;
}

static uint64_t take_milliseconds(const loaded_file *file, pds_json_member *member, pds_json_range range)
{
    return (uint64_t)(take_millionths(file, needed(file, member, "the shift"), member->name, range) + 999) /
           1000;
}

static int64_t take_measure(const loaded_file *file, pds_json_member *member, const char *type_name,
                            pds_json_range range)
{
    char owner[80], what[112];
    snprintf(owner, sizeof owner, "the type '%.64s'", type_name);
    snprintf(what, sizeof what, "the %s of %s", member->name, owner);
    return take_millionths(file, needed(file, member, owner), what, range);
}

static void take_measures(const loaded_file *file, pds_reader *reader, shift_type *type)
{
    pds_json_member keys[] = {{.name = "radius"}, {.name = "speed"}, {.name = "turnRate"}};
    require_parsed(file, PDS_JSON_OBJECT(reader, "a type", keys));
    type->radius = (uint32_t)((take_measure(file, &keys[0], type->name, radii) + 999) / 1000);
    type->speed = (uint32_t)(take_measure(file, &keys[1], type->name, speeds) / 1000);
    if (keys[2].is_given)
        type->turn_rate = (uint32_t)(take_measure(file, &keys[2], type->name, turn_rates) / 1000);
}

/* The number of types, if there is none of that name. */
static uint32_t find_type(const sim_shift *shift, const char *name)
{
    uint32_t type = 0;
    while (type < shift->type_count && strcmp(shift->types[type].name, name) != 0)
        type++;
    return type;
}

static void take_types(const loaded_file *file, pds_reader *reader, sim_shift *shift)
{
    if (!pds_json_accept(reader, '{'))
        REFUSE(file, reader, "expected an object for types, found %s", pds_quote(reader->rest).text);
    for (; !pds_json_accept(reader, '}'); pds_json_accept(reader, ',')) {
        pds_reader start = *reader;
        if (shift->type_count == PDSTAR_MAX_CLASSES)
            REFUSE(file, &start, "there are more than %d types", PDSTAR_MAX_CLASSES);
        shift_type *type = &shift->types[shift->type_count];
        type->name = take_name(file, reader, "a type's name");
        if (find_type(shift, type->name) < shift->type_count)
            REFUSE(file, &start, "the type '%s' is given twice", type->name);
        pds_json_accept(reader, ':');
        take_measures(file, reader, type);
        shift->type_count++;
    }
}

static shift_place take_place(const loaded_file *file, pds_reader *reader, const char *what)
{
    char *name = take_name(file, reader, what);
    return (shift_place){name, reader->line, PDSTAR_NO_NODE};
}

static void take_stops(const loaded_file *file, pds_json_member *list, shift_vehicle *vehicle)
{
    pds_reader start = list->value;
    require_parsed(file, pds_json_open_list(list));
    for (size_t capacity = 0; pds_json_next_item(list);) {
        vehicle->stops = grow(vehicle->stops, &capacity, vehicle->stop_count + 1, sizeof *vehicle->stops);
        vehicle->stops[vehicle->stop_count++] = take_place(file, &list->value, "a stop");
    }
    if (!vehicle->stop_count)
        REFUSE(file, &start, "the vehicle '%s' has no stops", vehicle->name);
}

static shift_stall take_stall(const loaded_file *file, pds_reader *reader)
{
    pds_reader at = *reader;
    if (pds_json_accept(reader, '[')) {
        int64_t start = take_millionths(file, reader, "a stall's start", shift_seconds);
        if (pds_json_accept(reader, ',')) {
            int64_t end = start + take_millionths(file, reader, "a stall's length", shift_seconds);
            if (pds_json_accept(reader, ']'))
                return (shift_stall){(double)start / PDS_MILLION, (double)end / PDS_MILLION};
        }
    }
    REFUSE(file, &at, "expected [start, length] for a stall, found %s", pds_quote(at.rest).text);
}

static int compare_stalls(const void *first, const void *second)
{
    const shift_stall *a = first, *b = second;
    return (a->start > b->start) - (a->start < b->start);
}

static void take_stalls(const loaded_file *file, pds_json_member *list, shift_vehicle *vehicle)
{
    require_parsed(file, pds_json_open_list(list));
    for (size_t capacity = 0; pds_json_next_item(list);) {
        vehicle->stalls = grow(vehicle->stalls, &capacity, vehicle->stall_count + 1, sizeof *vehicle->stalls);
        vehicle->stalls[vehicle->stall_count++] = take_stall(file, &list->value);
    }
    if (vehicle->stalls)
        qsort(vehicle->stalls, vehicle->stall_count, sizeof *vehicle->stalls, compare_stalls);
}

static shift_vehicle take_vehicle(const loaded_file *file, pds_reader *reader, const sim_shift *shift)
{
    enum {
        NAME,
        TYPE,
        START,
        STOPS,
        STALLS
    };
    pds_json_member keys[] = {[NAME] = {.name = "name"},
                              [TYPE] = {.name = "type"},
                              [START] = {.name = "start"},
                              [STOPS] = {.name = "stops"},
                              [STALLS] = {.name = "stalls"}};
    shift_vehicle vehicle = {.line = reader->line};
    require_parsed(file, PDS_JSON_OBJECT(reader, "a vehicle", keys));
    vehicle.name = take_name(file, needed(file, &keys[NAME], "the vehicle"), "a vehicle's name");
    pds_reader type_reader = *needed(file, &keys[TYPE], "the vehicle");
    char *type_name = take_name(file, &type_reader, "a vehicle's type");
    vehicle.type = find_type(shift, type_name);
    if (vehicle.type == shift->type_count)
        REFUSE(file, &keys[TYPE].value, "the vehicle '%s' has the unknown type '%s'", vehicle.name,
               type_name);
    free(type_name);
    vehicle.start = take_place(file, needed(file, &keys[START], "the vehicle"), "a start");
    take_stops(file, &keys[STOPS], &vehicle);
    take_stalls(file, &keys[STALLS], &vehicle);
    return vehicle;
}

static int compare_names(const void *first, const void *second)
{
    return strcmp(((const shift_vehicle *)first)->name, ((const shift_vehicle *)second)->name);
}

static void require_distinct_names(const sim_shift *shift)
{
    shift_vehicle *sorted = allocate(shift->vehicle_count, sizeof *sorted);
    memcpy(sorted, shift->vehicles, shift->vehicle_count * sizeof *sorted);
    qsort(sorted, shift->vehicle_count, sizeof *sorted, compare_names);
    for (const shift_vehicle *at = sorted + 1; at < sorted + shift->vehicle_count; at++)
        if (compare_names(at - 1, at) == 0)
            FAIL(EXIT_BAD_INPUT, "%s:%u: two vehicles have the name '%s'", shift->path,
                 at->line > at[-1].line ? at->line : at[-1].line, at->name);
    free(sorted);
}

static void take_vehicles(const loaded_file *file, pds_json_member *list, sim_shift *shift, uint32_t wanted)
{
    pds_reader start = list->value;
    uint32_t *count = &shift->vehicle_count;
    require_parsed(file, pds_json_open_list(list));
    for (size_t capacity = 0; (!wanted || *count < wanted) && pds_json_next_item(list); ++*count) {
        shift->vehicles = grow(shift->vehicles, &capacity, *count + 1, sizeof *shift->vehicles);
        shift->vehicles[*count] = take_vehicle(file, &list->value, shift);
    }
    if (*count == 0)
        REFUSE(file, &start, "the shift has no vehicles");
    if (*count < wanted)
        REFUSE(file, &start, "the shift has %u vehicles, but the run needs %u", *count, wanted);
    require_distinct_names(shift);
}

static void take_shift(const loaded_file *file, pds_reader *reader, sim_shift *shift, uint32_t wanted)
{
    enum {
        VERSION,
        LAYOUT,
        SECONDS,
        DWELL,
        LIFT,
        TYPES,
        VEHICLES
    };
    pds_json_member keys[] = {
        [VERSION] = {.name = "shift"},      [LAYOUT] = {.name = "layout"},    [SECONDS] = {.name = "seconds"},
        [DWELL] = {.name = "dwellSeconds"}, [LIFT] = {.name = "liftSeconds"}, [TYPES] = {.name = "types"},
        [VEHICLES] = {.name = "vehicles"}};
    require_parsed(file, PDS_JSON_OBJECT(reader, "a shift", keys));
    require_parsed(file, pds_json_expect_end(reader));
    take_millionths(file, needed(file, &keys[VERSION], "the shift"), "the version in \"shift\"",
                    (pds_json_range){PDS_MILLION, PDS_MILLION, "1"});
    char *layout = take_name(file, needed(file, &keys[LAYOUT], "the shift"), "layout");
    shift->layout_path = path_beside(shift->path, layout);
    free(layout);
    shift->milliseconds = take_milliseconds(file, &keys[SECONDS], shift_seconds);
    shift->dwell_milliseconds = (uint32_t)take_milliseconds(file, &keys[DWELL], pause_seconds);
    if (keys[LIFT].is_given) {
        uint32_t milliseconds = (uint32_t)take_milliseconds(file, &keys[LIFT], pause_seconds);
        shift->lift_milliseconds = milliseconds ? milliseconds : 1;
    }
    take_types(file, needed(file, &keys[TYPES], "the shift"), shift);
    take_vehicles(file, &keys[VEHICLES], shift, wanted);
}

bool is_shift_file(const char *path)
{
    /* A pipe can be read only once. */
    struct stat facts;
    if (stat(path, &facts) == 0 && !S_ISREG(facts.st_mode))
        return false;
    loaded_file file = load_file(path);
    pds_reader reader;
    pds_json_member version = {.name = "shift"};
    require_parsed(&file, pds_reader_open(&reader, &file.text, &file.error));
    if (pds_json_peek(&reader) == '{')
        require_parsed(&file, pds_json_object(&reader, "the file", &version, 1));
    pds_reader_close(&reader);
    free(file.bytes);
    return version.is_given;
}

sim_shift read_shift(const char *path, uint32_t wanted)
{
    sim_shift shift = {.path = path};
    loaded_file file = load_file(path);
    pds_reader reader;
    require_parsed(&file, pds_reader_open(&reader, &file.text, &file.error));
    take_shift(&file, &reader, &shift, wanted);
    pds_reader_close(&reader);
    free(file.bytes);
    return shift;
}

void free_shift(sim_shift *shift)
{
    for (shift_vehicle *vehicle = shift->vehicles; vehicle < shift->vehicles + shift->vehicle_count;
         vehicle++) {
        for (uint32_t i = 0; i < vehicle->stop_count; i++)
            free(vehicle->stops[i].name);
        free(vehicle->name);
        free(vehicle->start.name);
        free(vehicle->stops);
        free(vehicle->stalls);
    }
    for (uint32_t i = 0; i < shift->type_count; i++)
        free(shift->types[i].name);
    free(shift->vehicles);
    free(shift->layout_path);
}
