/* Making a plant world: pairing each lane with the one back, and cutting both into the edges of a roadmap. */
#include "base/error.h"
#include "base/memory.h"
#include "base/sort.h"
#include "world/plant.h"
#include "world/plant_input.h"

typedef struct degree {
    uint8_t out, in;
} degree;

typedef struct cutter {
    const pdstar_plant *spec;
    const pdstar_allocator *allocator;
    pds_plant *plant;
    uint32_t fixed_count; /* lanes that are cut already */
    uint32_t node_count;  /* with the cuts */
    /* Scratch */
    degree *degrees;      /* by node */
    pds_keyed *by_ends;   /* the lanes */
    uint32_t *lanes_back; /* by lane; PDS_NONE for none */
    pdstar_edge *edges;
    pdstar_point *points;
} cutter;

static pdstar_status copy_lanes(cutter *work, pdstar_error *error)
{
    const pdstar_plant *spec = work->spec;
    work->plant->lanes = pds_allocate(work->allocator, spec->lane_count, sizeof(pdstar_lane));
    work->degrees = pds_allocate_zeroed(work->allocator, spec->node_count, sizeof(degree));
    if (!work->plant->lanes || !work->degrees)
        return PDS_NO_MEMORY(error);
    for (uint32_t i = 0; i < spec->lane_count; i++) {
        pdstar_lane lane = work->plant->lanes[i] = pds_given_lane(spec, i);
        uint32_t out = ++work->degrees[lane.from].out, in = ++work->degrees[lane.to].in;
        if (PDS_MAX(out, in) > PDSTAR_MAX_DEGREE)
            return PDS_FAIL(error, PDSTAR_LIMIT, "%s has more than %d lanes in one direction",
                            pds_given_label(spec, out > in ? lane.from : lane.to).text, PDSTAR_MAX_DEGREE);
    }
    return PDSTAR_OK;
}

/* A lane's key differs from that of the one back in the last bit only. */
static uint64_t key_of(const pdstar_lane *lane)
{
    return (uint64_t)PDS_MIN(lane->from, lane->to) << 32 | PDS_MAX(lane->from, lane->to) << 1 |
           (lane->from > lane->to);
}

static pdstar_status pair_lanes(cutter *work, pdstar_error *error)
{
    const pdstar_lane *lanes = work->plant->lanes;
    uint32_t count = work->spec->lane_count;
    work->by_ends = pds_allocate(work->allocator, 2 * (uint64_t)count, sizeof *work->by_ends);
    work->lanes_back = pds_allocate(work->allocator, count, sizeof *work->lanes_back);
    if (!work->by_ends || !work->lanes_back)
        return PDS_NO_MEMORY(error);
    for (uint32_t i = 0; i < count; i++) {
        work->by_ends[i] = (pds_keyed){key_of(&lanes[i]), i};
        work->lanes_back[i] = PDS_NONE;
    }
    pds_sort(work->by_ends, count);
    for (uint32_t i = 1; i < count; i++) {
        pds_keyed one = work->by_ends[i - 1], other = work->by_ends[i];
        if (one.key == other.key)
            return PDS_INVALID(error, "lanes[%u] repeats lanes[%u], from %s to %s", other.item, one.item,
                               pds_given_label(work->spec, lanes[one.item].from).text,
                               pds_given_label(work->spec, lanes[one.item].to).text);
        if ((one.key ^ other.key) == 1) {
            work->lanes_back[one.item] = other.item;
            work->lanes_back[other.item] = one.item;
        }
    }
    return PDSTAR_OK;
}

/* The lane back, or the lane itself if it is one-way. */
static const pdstar_lane *twin_of(const cutter *work, uint32_t lane)
{
    return &work->plant->lanes[work->lanes_back[lane] == PDS_NONE ? lane : work->lanes_back[lane]];
}

static uint32_t cuts_placed_by(const cutter *work, uint32_t lane)
{
    return lane == PDS_NONE ? 0 : work->plant->cuttings[lane].count;
}

/* Of a lane and the one back that have no cuts yet, the longer places them, and else the earlier. */
static bool places_cuts(const cutter *work, uint32_t lane)
{
    uint32_t length = work->plant->lanes[lane].length, other = twin_of(work, lane)->length;
    if (cuts_placed_by(work, lane) || cuts_placed_by(work, work->lanes_back[lane]))
        return cuts_placed_by(work, lane);
    return length == other ? lane < work->lanes_back[lane] : length > other;
}

static bool may_be_cut(const cutter *work, uint32_t index)
{
    const pdstar_lane *lane = &work->plant->lanes[index], *twin = twin_of(work, index);
    return lane->length && !((lane->flags | twin->flags) & (PDSTAR_UNCUT | PDSTAR_GATED)) &&
           !lane->milliseconds && !twin->milliseconds &&
           pds_given_node(work->spec, lane->from).level == pds_given_node(work->spec, lane->to).level;
}

/* The ends of its pieces must meet no other lane. */
static pdstar_status check_fixed_cuts(cutter *work, uint32_t index, pdstar_error *error)
{
    pds_cutting cuts = work->plant->cuttings[index];
    uint32_t back = work->lanes_back[index];
    if (cuts.count && (!may_be_cut(work, index) || cuts_placed_by(work, back)))
        return PDS_INVALID(error, "lanes[%u] must stay one piece, but the lane back is cut", back);
    for (uint64_t node = cuts.first; node < (uint64_t)cuts.first + cuts.count; node++)
        if (node >= work->spec->node_count || work->degrees[node].in || work->degrees[node].out++)
            return PDS_INVALID(error, "a lane ends on node %u, which is a cut of lanes[%u]", (uint32_t)node,
                               index);
    return PDSTAR_OK;
}

static pdstar_status decide_cuts(cutter *work, pdstar_error *error)
{
    pds_plant *plant = work->plant;
    uint32_t edge_count = 0;
    work->node_count = work->spec->node_count;
    for (uint32_t lane = 0; lane < plant->lane_count; lane++) {
        if (lane < work->fixed_count) {
            PDS_TRY(check_fixed_cuts(work, lane, error));
        } else if (work->lanes_back[lane] >= work->fixed_count && places_cuts(work, lane) &&
                   may_be_cut(work, lane)) {
            plant->cuttings[lane] =
                (pds_cutting){work->node_count, (plant->lanes[lane].length - 1) / plant->piece_length};
            work->node_count = PDS_MIN(work->node_count + plant->cuttings[lane].count, PDSTAR_MAX_NODES + 1);
        }
    }
    for (uint32_t lane = 0; lane < plant->lane_count && edge_count <= PDSTAR_MAX_EDGES; lane++)
        plant->first_pieces[lane + 1] = edge_count +=
            cuts_placed_by(work, lane) + cuts_placed_by(work, work->lanes_back[lane]) + 1;
    if (work->node_count > PDSTAR_MAX_NODES || edge_count > PDSTAR_MAX_EDGES)
        return PDS_FAIL(error, PDSTAR_LIMIT, "a piece_length of %u makes more than %d nodes or %d pieces",
                        plant->piece_length, PDSTAR_MAX_NODES, PDSTAR_MAX_EDGES);
    return PDSTAR_OK;
}

static pdstar_status make_room_for_pieces(cutter *work, pdstar_error *error)
{
    pds_plant *plant = work->plant;
    uint32_t node_count = work->node_count, edge_count = plant->first_pieces[plant->lane_count];
    plant->element_count = plant->own_node_count = node_count;
    plant->nodes = pds_allocate(work->allocator, node_count, sizeof *plant->nodes);
    plant->cuts = pds_allocate(work->allocator, node_count, sizeof *plant->cuts);
    plant->pieces = pds_allocate(work->allocator, edge_count, sizeof *plant->pieces);
    work->points = pds_allocate(work->allocator, node_count, sizeof *work->points);
    work->edges = pds_allocate(work->allocator, edge_count, sizeof *work->edges);
    return plant->nodes && plant->cuts && plant->pieces && work->points && work->edges ? PDSTAR_OK
                                                                                       : PDS_NO_MEMORY(error);
}

static void put_node(cutter *work, pdstar_node number, pdstar_plant_node node, pds_cut cut)
{
    work->plant->nodes[number] = node;
    work->plant->cuts[number] = cut;
    work->points[number] = (pdstar_point){node.x, node.y, 0};
}

static pdstar_node put_cut(cutter *work, uint32_t index, pdstar_node number, uint32_t offset)
{
    pds_plant *plant = work->plant;
    const pdstar_lane *lane = &plant->lanes[index];
    pds_vector way = pds_lane_way(plant, index);
    pdstar_plant_node cut = plant->nodes[lane->from];
    cut.x += (int32_t)pds_nearest_quotient(way.x * offset, lane->length);
    cut.y += (int32_t)pds_nearest_quotient(way.y * offset, lane->length);
    cut.flags = (lane->flags | twin_of(work, index)->flags) & PDSTAR_NO_WAITING;
    put_node(work, number, cut, (pds_cut){index, offset});
    plant->own_node_count = PDS_MIN(plant->own_node_count, number);
    return number;
}

static void add_piece(cutter *work, uint32_t edge, pdstar_node from, pdstar_node to, pds_piece piece)
{
    work->plant->pieces[edge] = piece;
    work->edges[edge] = (pdstar_edge){from, to, PDS_MAX(piece.end - piece.start, 1), 1};
}

/* The same spot, measured along the lane back. */
static uint32_t offset_back(const pdstar_lane *lane, const pdstar_lane *back, uint32_t offset)
{
    return back->length -
           (uint32_t)pds_nearest_quotient((int64_t)offset * back->length, PDS_MAX(lane->length, 1));
}

/* Cuts the lane back as well. */
static void cut_lane(cutter *work, uint32_t index)
{
    pds_plant *plant = work->plant;
    const pdstar_lane *lane = &plant->lanes[index], *twin = twin_of(work, index);
    uint32_t first = plant->first_pieces[index], count = plant->first_pieces[index + 1] - first;
    uint32_t back = work->lanes_back[index], start = 0;
    pdstar_node from = lane->from;
    for (uint32_t i = 1; i <= count; i++) {
        uint32_t end = (uint32_t)((uint64_t)lane->length * i / count), element = plant->element_count++;
        pdstar_node to =
            i < count ? put_cut(work, index, plant->cuttings[index].first + i - 1, end) : lane->to;
        add_piece(work, first + i - 1, from, to, (pds_piece){index, start, end, element});
        if (back != PDS_NONE)
            add_piece(
                work, plant->first_pieces[back + 1] - i, to, from,
                (pds_piece){back, offset_back(lane, twin, end), offset_back(lane, twin, start), element});
        from = to;
        start = end;
    }
}

static pdstar_status make_world(cutter *work, pdstar_world **world, pdstar_error *error)
{
    const pdstar_plant *spec = work->spec;
    PDS_TRY(copy_lanes(work, error));
    PDS_TRY(pair_lanes(work, error));
    PDS_TRY(decide_cuts(work, error));
    PDS_TRY(make_room_for_pieces(work, error));
    for (pdstar_node node = 0; node < spec->node_count; node++)
        put_node(work, node, pds_given_node(spec, node), (pds_cut){.lane = PDS_NONE});
    for (uint32_t lane = 0; lane < spec->lane_count; lane++)
        if (places_cuts(work, lane))
            cut_lane(work, lane);
    pdstar_roadmap roadmap = {.size = sizeof roadmap,
                              .node_count = work->node_count,
                              .edge_count = work->plant->first_pieces[spec->lane_count],
                              .edge_stride = sizeof *work->edges,
                              .points = work->points,
                              .edges = work->edges,
                              .allocator = work->allocator};
    PDS_TRY(pdstar_world_create_roadmap(&roadmap, world, error));
    (*world)->plant = work->plant;
    /* Searches count each class's times, which distances do not bound. */
    (*world)->bound_scale = 0;
    pds_world_sum_up_edges(*world);
    return PDSTAR_OK;
}

pdstar_status pds_cut_plant(const pdstar_plant *spec, const pds_cutting *fixed, uint32_t fixed_count,
                            pdstar_world **world, pdstar_error *error)
{
    pdstar_allocator allocator;
    PDS_TRY(pds_allocator_init(&allocator, spec->allocator, error));
    pds_plant *plant = pds_allocate(&allocator, 1, sizeof *plant);
    if (!plant)
        return PDS_NO_MEMORY(error);
    *plant =
        (pds_plant){.piece_length = spec->piece_length,
                    .lane_count = spec->lane_count,
                    .first_pieces = pds_allocate_zeroed(&allocator, spec->lane_count + 1, sizeof(uint32_t)),
                    .cuttings = pds_allocate_zeroed(&allocator, spec->lane_count, sizeof *fixed),
                    .level_count = spec->level_count};
    for (uint32_t lane = 0; plant->cuttings && lane < fixed_count; lane++)
        plant->cuttings[lane] = fixed[lane];
    cutter work = {.spec = spec, .allocator = &allocator, .plant = plant, .fixed_count = fixed_count};
    pdstar_status status =
        plant->first_pieces && plant->cuttings ? make_world(&work, world, error) : PDS_NO_MEMORY(error);
    PDS_FREE_ALL(&allocator, work.degrees, work.by_ends, work.lanes_back, work.edges, work.points);
    if (status != PDSTAR_OK)
        pds_plant_destroy(plant, &allocator);
    return status;
}

pdstar_status pdstar_world_create_plant(const pdstar_plant *plant, pdstar_world **world, pdstar_error *error)
{
    if (!world)
        return PDS_INVALID(error, "world is NULL");
    pdstar_plant spec;
    pdstar_world *made;
    PDS_TRY(pds_read_plant(&spec, plant, error));
    PDS_TRY(pds_cut_plant(&spec, NULL, 0, &made, error));
    pdstar_status status = pds_world_name_plant(made, &spec, 0, error);
    if (status == PDSTAR_OK)
        *world = made;
    else
        pdstar_world_destroy(made);
    return status;
}
