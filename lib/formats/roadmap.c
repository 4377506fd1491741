/* Roadmap texts. The world would refuse a bad edge too, but only here is its line known. */
#include "formats/floors.h"

#include "base/memory.h"

#define NO_EDGE UINT32_MAX

/* A node or an edge takes more than four bytes of text, so only exclusions can outnumber their limit. */
_Static_assert(PDSTAR_MAX_TEXT_BYTES / 4 <= PDSTAR_MAX_NODES && PDSTAR_MAX_TEXT_BYTES / 4 <= PDSTAR_MAX_EDGES,
               "a text cannot hold too many nodes or edges");

static pdstar_status read_point(pds_reader *reader, pdstar_point *point)
{
    int64_t x, y, z = 0;
    PDS_TRY(pds_number(reader, pds_take_word(reader), "x", INT32_MIN, INT32_MAX, &x));
    PDS_TRY(pds_number(reader, pds_take_word(reader), "y", INT32_MIN, INT32_MAX, &y));
    if (!pds_at_line_end(reader))
        PDS_TRY(pds_number(reader, pds_take_word(reader), "z", INT32_MIN, INT32_MAX, &z));
    *point = (pdstar_point){(int32_t)x, (int32_t)y, (int32_t)z};
    return PDSTAR_OK;
}

static pdstar_status read_node(pds_reader *reader, pds_roadmap_text *roadmap)
{
    const char *at = reader->rest.begin;
    uint32_t node;
    PDS_TRY(pds_take_number(reader, "the node", 0, PDSTAR_MAX_NODES - 1, &node));
    if (node != roadmap->node_count)
        return PDS_BAD_TEXT(reader, at, "nodes are numbered in order from 0: expected node %u, found node %u",
                            roadmap->node_count, node);
    bool has_point = !pds_at_line_end(reader);
    if (node > 0 && has_point != roadmap->has_points)
        return PDS_BAD_TEXT(reader, NULL, "either all nodes have coordinates or none has; node 0 has %s",
                            has_point ? "none" : "them");
    roadmap->has_points = has_point;
    if (!PDS_RESERVE(&reader->allocator, roadmap->node_tallies, node + 1) ||
        (has_point && !PDS_RESERVE(&reader->allocator, roadmap->points, node + 1)))
        return PDS_NO_MEMORY(reader->error);
    roadmap->node_count++;
    return has_point ? read_point(reader, &roadmap->points[node]) : PDSTAR_OK;
}

/* Takes two different nodes that earlier lines have declared. */
static pdstar_status take_two_nodes(pds_reader *reader, const pds_roadmap_text *roadmap, pdstar_node nodes[2])
{
    for (int i = 0; i < 2; i++) {
        const char *at = reader->rest.begin;
        PDS_TRY(pds_take_number(reader, "a node", 0, PDSTAR_MAX_NODES - 1, &nodes[i]));
        if (nodes[i] >= roadmap->node_count)
            return PDS_BAD_TEXT(reader, at, "no earlier line declares node %u", nodes[i]);
        if (i && nodes[0] == nodes[1])
            return PDS_BAD_TEXT(reader, at, "expected two different nodes, found node %u twice", nodes[0]);
    }
    return PDSTAR_OK;
}

static uint32_t find_edge(const pds_roadmap_text *roadmap, pdstar_node from, pdstar_node to)
{
    for (uint32_t link = roadmap->node_tallies[from].last_edge_out; link;
         link = roadmap->edge_tallies[link - 1].earlier_edge_out)
        if (roadmap->edges[link - 1].to == to)
            return link - 1;
    return NO_EDGE;
}

static pdstar_status add_edge(pds_reader *reader, pds_roadmap_text *roadmap, pdstar_edge edge)
{
    struct pds_node_tally *from = &roadmap->node_tallies[edge.from], *to = &roadmap->node_tallies[edge.to];
    if (find_edge(roadmap, edge.from, edge.to) != NO_EDGE)
        return PDS_BAD_TEXT(reader, NULL, "the edge from %u to %u is given twice", edge.from, edge.to);
    bool too_many_out = ++from->edges_out > PDSTAR_MAX_DEGREE;
    if (too_many_out || ++to->edges_in > PDSTAR_MAX_DEGREE)
        return PDS_FAIL_AT(reader, NULL, PDSTAR_LIMIT, "more than %d edges lead %s node %u",
                           PDSTAR_MAX_DEGREE, too_many_out ? "out of" : "into",
                           too_many_out ? edge.from : edge.to);
    uint32_t index = roadmap->edge_count;
    if (!PDS_RESERVE(&reader->allocator, roadmap->edges, index + 1) ||
        !PDS_RESERVE(&reader->allocator, roadmap->edge_tallies, index + 1))
        return PDS_NO_MEMORY(reader->error);
    roadmap->edges[index] = edge;
    roadmap->edge_tallies[index].earlier_edge_out = from->last_edge_out;
    from->last_edge_out = ++roadmap->edge_count;
    return PDSTAR_OK;
}

static pdstar_status read_edge(pds_reader *reader, pds_roadmap_text *roadmap, bool both_ways)
{
    pdstar_node ends[2];
    uint32_t cost, ticks = 1;
    PDS_TRY(take_two_nodes(reader, roadmap, ends));
    PDS_TRY(pds_take_number(reader, "the cost", 1, PDSTAR_MAX_EDGE_COST, &cost));
    if (!pds_at_line_end(reader))
        PDS_TRY(pds_take_number(reader, "the ticks", 1, PDSTAR_MAX_MOVE_TICKS, &ticks));
    PDS_TRY(add_edge(reader, roadmap, (pdstar_edge){ends[0], ends[1], cost, ticks}));
    return both_ways ? add_edge(reader, roadmap, (pdstar_edge){ends[1], ends[0], cost, ticks}) : PDSTAR_OK;
}

static bool count_exclusion(pds_roadmap_text *roadmap, uint32_t kind, uint32_t index)
{
    uint8_t *count = kind == PDSTAR_EXCLUDE_NODES ? &roadmap->node_tallies[index].exclusions
                                                  : &roadmap->edge_tallies[index].exclusions;
    return ++*count <= PDSTAR_MAX_EXCLUSIONS_EACH;
}

static pdstar_status add_exclusion(pds_reader *reader, pds_roadmap_text *roadmap, pdstar_exclusion exclusion)
{
    if (exclusion.first == exclusion.second)
        return PDS_BAD_TEXT(reader, NULL, "an edge cannot exclude itself");
    if (!count_exclusion(roadmap, exclusion.kind, exclusion.first) ||
        !count_exclusion(roadmap, exclusion.kind, exclusion.second) ||
        roadmap->exclusion_count == PDSTAR_MAX_EXCLUSIONS)
        return PDS_FAIL_AT(reader, NULL, PDSTAR_LIMIT,
                           "too many exclusions: the limits are %d for one node or edge, and %d in all",
                           PDSTAR_MAX_EXCLUSIONS_EACH, PDSTAR_MAX_EXCLUSIONS);
    if (!PDS_RESERVE(&reader->allocator, roadmap->exclusions, roadmap->exclusion_count + 1))
        return PDS_NO_MEMORY(reader->error);
    roadmap->exclusions[roadmap->exclusion_count++] = exclusion;
    return PDSTAR_OK;
}

/* Takes two nodes, and finds the edge between them and, for a lane, the way back. Either may be missing. */
static pdstar_status take_edges(pds_reader *reader, const pds_roadmap_text *roadmap, bool both_ways,
                                uint32_t edges[2])
{
    const char *at = reader->rest.begin;
    pdstar_node ends[2];
    PDS_TRY(take_two_nodes(reader, roadmap, ends));
    edges[0] = find_edge(roadmap, ends[0], ends[1]);
    edges[1] = both_ways ? find_edge(roadmap, ends[1], ends[0]) : NO_EDGE;
    if (edges[0] == NO_EDGE && edges[1] == NO_EDGE)
        return PDS_BAD_TEXT(reader, at, "no earlier line gives an edge from %u to %u", ends[0], ends[1]);
    return PDSTAR_OK;
}

static pdstar_status read_exclusion(pds_reader *reader, pds_roadmap_text *roadmap)
{
    pds_span kind = pds_take_word(reader);
    uint32_t first[2], second[2];
    if (pds_word_is(kind, "nodes")) {
        PDS_TRY(take_two_nodes(reader, roadmap, first));
        return add_exclusion(reader, roadmap, (pdstar_exclusion){PDSTAR_EXCLUDE_NODES, first[0], first[1]});
    }
    bool both_ways = pds_word_is(kind, "lanes");
    if (!both_ways && !pds_word_is(kind, "edges"))
        return PDS_BAD_TEXT(reader, kind.begin, "expected nodes, edges or lanes, found %s",
                            pds_quote(kind).text);
    PDS_TRY(take_edges(reader, roadmap, both_ways, first));
    PDS_TRY(take_edges(reader, roadmap, both_ways, second));
    for (int i = 0; i < 4; i++) {
        pdstar_exclusion exclusion = {PDSTAR_EXCLUDE_EDGES, first[i / 2], second[i % 2]};
        if (exclusion.first != NO_EDGE && exclusion.second != NO_EDGE)
            PDS_TRY(add_exclusion(reader, roadmap, exclusion));
    }
    return PDSTAR_OK;
}

static pdstar_status read_statement(pds_reader *reader, pds_roadmap_text *roadmap)
{
    pds_span keyword = pds_take_word(reader);
    if (pds_word_is(keyword, "node"))
        return read_node(reader, roadmap);
    if (pds_word_is(keyword, "edge") || pds_word_is(keyword, "lane"))
        return read_edge(reader, roadmap, pds_word_is(keyword, "lane"));
    if (pds_word_is(keyword, "exclude"))
        return read_exclusion(reader, roadmap);
    return PDS_BAD_TEXT(reader, keyword.begin, "expected node, edge, lane or exclude, found %s",
                        pds_quote(keyword).text);
}

pdstar_status pds_parse_roadmap(pds_reader *reader, pds_roadmap_text *roadmap)
{
    /* The caller has seen that the text starts with "roadmap". */
    pds_next_statement(reader);
    pds_take_word(reader);
    PDS_TRY(pds_expect_version(reader));
    while (pds_next_statement(reader)) {
        PDS_TRY(read_statement(reader, roadmap));
        PDS_TRY(pds_expect_line_end(reader));
    }
    return roadmap->node_count ? PDSTAR_OK : PDS_BAD_TEXT(reader, NULL, "the roadmap has no nodes");
}

void pds_free_roadmap_text(const pdstar_allocator *allocator, pds_roadmap_text *roadmap)
{
    pds_free(allocator, roadmap->points);
    pds_free(allocator, roadmap->edges);
    pds_free(allocator, roadmap->exclusions);
    pds_free(allocator, roadmap->node_tallies);
    pds_free(allocator, roadmap->edge_tallies);
}
