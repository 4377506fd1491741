#include "floors.h"

#include <stdlib.h>
#include <string.h>

uint32_t floor_flood(const floor_plan *plan, pdstar_node from, uint32_t *distances, pdstar_node *reached)
{
    const uint32_t width = plan->width, node_count = width * plan->height;
    const uint8_t *blocked = plan->blocked;
    memset(distances, 0xff, node_count * sizeof *distances);
    distances[from] = 0;
    reached[0] = from;
    uint32_t count = 1;
    for (uint32_t i = 0; i < count; i++) {
        pdstar_node node = reached[i];
        uint32_t x = node % width, distance = distances[node] + 1;
        const pdstar_node around[] = {x ? node - 1 : node, x + 1 < width ? node + 1 : node, node - width,
                                      node + width};
        for (uint32_t way = 0; way < 4; way++) {
            pdstar_node next = around[way];
            if (next < node_count && distances[next] == NOT_REACHED && !blocked[next]) {
                distances[next] = distance;
                reached[count++] = next;
            }
        }
    }
    return count;
}

void draw_nodes(pdstar_node *nodes, uint32_t count, uint32_t wanted, dice *rolls)
{
    for (uint32_t i = 0; i < wanted; i++) {
        uint32_t other = i + dice_below(rolls, count - i);
        pdstar_node drawn = nodes[other];
        nodes[other] = nodes[i];
        nodes[i] = drawn;
    }
}

static floor_plan blank(uint32_t width, uint32_t height)
{
    size_t node_count = (size_t)width * height;
    return (floor_plan){width, height, allocate(node_count, 1), allocate(node_count, sizeof(pdstar_node)), 0};
}

static void list_cells_around(floor_plan *plan, pdstar_node node)
{
    uint32_t *distances = allocate((size_t)plan->width * plan->height, sizeof *distances);
    plan->cell_count = floor_flood(plan, node, distances, plan->cells);
    free(distances);
}

void floor_keep_largest_part(floor_plan *plan)
{
    uint32_t node_count = plan->width * plan->height, most = 0;
    bool *is_counted = allocate(node_count, sizeof *is_counted);
    pdstar_node best = 0;
    for (pdstar_node node = 0; node < node_count; node++) {
        if (plan->blocked[node] || is_counted[node])
            continue;
        list_cells_around(plan, node);
        for (uint32_t i = 0; i < plan->cell_count; i++)
            is_counted[plan->cells[i]] = true;
        if (plan->cell_count > most) {
            most = plan->cell_count;
            best = node;
        }
    }
    free(is_counted);
    if (!most)
        FAIL(EXIT_BAD_INPUT, "the floor has no open cell");
    list_cells_around(plan, best);
}

static floor_plan with_largest_part(floor_plan plan)
{
    floor_keep_largest_part(&plan);
    return plan;
}

/* ---- Repeating patterns ---- */

static floor_plan patterned(uint32_t width, uint32_t height, uint32_t x_margin, uint32_t y_margin,
                            bool (*is_wall)(uint32_t x, uint32_t y))
{
    floor_plan plan = blank(width, height);
    for (uint32_t y = y_margin; y + y_margin < height; y++)
        for (uint32_t x = x_margin; x + x_margin < width; x++)
            plan.blocked[y * width + x] = is_wall(x - x_margin, y - y_margin);
    return plan;
}

static bool is_shelf(uint32_t x, uint32_t y)
{
    return x % 4 < 3 && y % 3 < 2;
}

static bool is_thin_rack(uint32_t x, uint32_t y)
{
    return x % 11 < 10 && y % 2 == 0;
}

static bool is_thick_rack(uint32_t x, uint32_t y)
{
    return x % 12 < 10 && y % 4 < 2;
}

static bool is_comb(uint32_t x, uint32_t y)
{
    return y % 16 == 0 || (x % 2 == 0 && (y % 16 < 7 || y % 16 > 9));
}

floor_plan floor_open(uint32_t width, uint32_t height)
{
    return with_largest_part(blank(width, height));
}

floor_plan floor_warehouse(uint32_t width, uint32_t height)
{
    return with_largest_part(patterned(width, height, 6, 6, is_shelf));
}

floor_plan floor_one_wide_aisles(uint32_t width, uint32_t height)
{
    return with_largest_part(patterned(width, height, 2, 1, is_thin_rack));
}

floor_plan floor_two_wide_aisles(uint32_t width, uint32_t height)
{
    return with_largest_part(patterned(width, height, 2, 2, is_thick_rack));
}

floor_plan floor_dead_ends(uint32_t width, uint32_t height)
{
    return with_largest_part(patterned(width, height, 3, 0, is_comb));
}

/* ---- Rooms, which a maze is too ---- */

typedef struct house {
    floor_plan plan;
    uint32_t pitch; /* a room and one wall */
    uint32_t columns, rows;
    dice rolls;
} house;

static house closed_rooms(uint32_t width, uint32_t height, uint32_t pitch)
{
    house made = {blank(width, height), pitch, (width - 1) / pitch, (height - 1) / pitch, {1}};
    if (!made.columns || !made.rows)
        FAIL(EXIT_BAD_INPUT, "the floor is smaller than one room");
    for (uint32_t y = 0; y < height; y++)
        for (uint32_t x = 0; x < width; x++)
            made.plan.blocked[y * width + x] =
                x % pitch == 0 || y % pitch == 0 || x / pitch >= made.columns || y / pitch >= made.rows;
    return made;
}

/* Opens a door in the wall between a room and the one to its left, or the one above. */
static void open_door(house *rooms, uint32_t room, bool is_left, uint32_t door_width)
{
    uint32_t width = rooms->plan.width, along = is_left ? width : 1;
    pdstar_node corner = (room / rooms->columns * width + room % rooms->columns) * rooms->pitch;
    uint32_t first = 1 + dice_below(&rooms->rolls, rooms->pitch - door_width);
    for (uint32_t i = first; i < first + door_width; i++)
        rooms->plan.blocked[corner + i * along] = 0;
}

floor_plan floor_rooms(uint32_t width, uint32_t height)
{
    house rooms = closed_rooms(width, height, 8);
    for (uint32_t room = 0; room < rooms.columns * rooms.rows; room++) {
        if (room % rooms.columns)
            open_door(&rooms, room, true, 1);
        if (room >= rooms.columns)
            open_door(&rooms, room, false, 1);
    }
    return with_largest_part(rooms.plan);
}

/* Kruskal's maze: walls are opened in random order, unless their rooms are joined already. */
floor_plan floor_maze(uint32_t width, uint32_t height)
{
    const double loop_chance = 0.1;
    house rooms = closed_rooms(width, height, 3);
    uint32_t room_count = rooms.columns * rooms.rows, wall_count = 0;
    uint32_t *parts = allocate(room_count, sizeof *parts), *walls = allocate(room_count, 2 * sizeof *walls);
    for (uint32_t row = 0, room = 0; row < rooms.rows; row++) {
        for (uint32_t column = 0; column < rooms.columns; column++, room++) {
            parts[room] = room;
            if (column)
                walls[wall_count++] = 2 * room + 1;
            if (row)
                walls[wall_count++] = 2 * room;
        }
    }
    draw_nodes(walls, wall_count, wall_count, &rooms.rolls);
    for (uint32_t i = 0; i < wall_count; i++) {
        uint32_t room = walls[i] / 2, is_left = walls[i] % 2;
        uint32_t part = parts[room], other = parts[room - (is_left ? 1 : rooms.columns)];
        if (part != other || dice_chance(&rooms.rolls, loop_chance))
            open_door(&rooms, room, is_left, 2);
        for (uint32_t k = 0; k < room_count; k++)
            parts[k] = parts[k] == other ? part : parts[k];
    }
    free(parts);
    free(walls);
    return with_largest_part(rooms.plan);
}

/* ---- Others ---- */

floor_plan floor_scattered(uint32_t width, uint32_t height, uint32_t percent, dice *rolls)
{
    floor_plan plan = blank(width, height);
    uint32_t other_count = width * height - 1, wanted = width * height * percent / 100;
    for (uint32_t i = 0; i < other_count; i++)
        plan.cells[i] = i + (i >= floor_centre(&plan));
    draw_nodes(plan.cells, other_count, wanted, rolls);
    for (uint32_t i = 0; i < wanted; i++)
        plan.blocked[plan.cells[i]] = 1;
    list_cells_around(&plan, floor_centre(&plan));
    return plan;
}

static pdstar_world *parse_file(const char *path)
{
    FILE *file = fopen(path, "rb");
    long length = file && !fseek(file, 0, SEEK_END) ? ftell(file) : -1;
    if (length < 0 || length > PDSTAR_MAX_TEXT_BYTES || fseek(file, 0, SEEK_SET))
        FAIL(EXIT_BAD_INPUT, "%s: cannot read it as a map", path);
    char *bytes = allocate((size_t)length + 1, 1);
    pdstar_text text = {.size = sizeof text, .length = fread(bytes, 1, (size_t)length, file), .bytes = bytes};
    fclose(file);
    pdstar_world *world;
    pdstar_error error;
    pdstar_status status = pdstar_parse_world(&text, 4, &world, &error);
    free(bytes);
    if (status != PDSTAR_OK)
        FAIL(EXIT_BAD_INPUT, "%s:%u: %s", path, error.line, error.message);
    return world;
}

floor_plan floor_from_file(const char *path)
{
    pdstar_world *world = parse_file(path);
    pdstar_world_info shape = {.size = sizeof shape};
    pdstar_node_info info = {.size = sizeof info};
    pdstar_error error;
    require_ok(pdstar_world_get_info(world, &shape, &error), &error);
    floor_plan plan = blank(shape.width, shape.height);
    for (pdstar_node node = 0; node < shape.node_count; node++) {
        require_ok(pdstar_world_get_node(world, node, &info, &error), &error);
        plan.blocked[node] = info.blocked != 0;
    }
    pdstar_world_destroy(world);
    return with_largest_part(plan);
}

void floor_free(floor_plan *plan)
{
    free(plan->blocked);
    free(plan->cells);
}

pdstar_world *floor_world(const floor_plan *plan)
{
    pdstar_grid grid = {
        .size = sizeof grid, .width = plan->width, .height = plan->height, .blocked = plan->blocked};
    pdstar_world *world;
    pdstar_error error;
    require_ok(pdstar_world_create_grid(&grid, &world, &error), &error);
    return world;
}
