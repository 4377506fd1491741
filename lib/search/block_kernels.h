/* The work on blocks, written once for every kind of vector. The file that includes this defines KERNEL,
 * which starts a function, the type `vector`, and the operations on it that blocks_plain.c describes. */

enum {
    LAST_LINE = PDS_BLOCK_SIDE - 1
};

/* Carries costs back along one way, from the neighbour's line `ahead`. `turned` is the cost of each cell by
 * the other axis, or NULL. Returns a vector that is nonzero if the other axis can gain from this. */
KERNEL PDS_ALWAYS_INLINE vector sweep(const pds_block_visit *visit, uint32_t way, const pds_plane *turned,
                                      bool turns)
{
    uint32_t plane = pds_plane_for(way, turns), flip = way < 2 ? LAST_LINE : 0;
    pds_strip *lines = visit->costs[plane].lines;
    const pds_strip *arcs = visit->arcs->ways[way].lines;
    vector ahead = get(&visit->next_costs[way][plane].lines[LAST_LINE ^ flip]);
    vector turn = all(visit->turn), news = all(0);
    UNROLLED
    for (uint32_t step = 0; step < PDS_BLOCK_SIDE; step++) {
        uint32_t i = step ^ flip;
        vector old = get(&lines[i]), own = old;
        if (turned)
            own = lesser(own, turns ? sum(get(&turned->lines[i]), turn) : get(&turned->lines[i]));
        ahead = lesser(own, sum(ahead, get(&arcs[i])));
        news = either(news, excess(turns ? old : own, ahead));
        put(&lines[i], ahead);
    }
    return news;
}

KERNEL PDS_ALWAYS_INLINE bool sweep_axis(const pds_block_visit *visit, uint32_t axis, bool crosses,
                                         bool turns)
{
    if (!crosses)
        return any(either(sweep(visit, axis, NULL, turns), sweep(visit, axis + 2, NULL, turns)));
    _Alignas(vector) pds_plane best, turned;
    const pds_plane *other = &visit->costs[!axis];
    for (uint32_t i = 0; turns && i < PDS_BLOCK_SIDE; i++)
        put(&best.lines[i], lesser(get(&other[0].lines[i]), get(&other[2].lines[i])));
    transpose(&turned, turns ? &best : other);
    vector news = sweep(visit, axis, &turned, turns);
    return any(either(news, sweep(visit, axis + 2, turns ? &turned : NULL, turns)));
}

/* A key that is too large to hold still has to tell that there is a cost. */
KERNEL PDS_ALWAYS_INLINE pds_least least_of(vector keys, vector costs)
{
    uint16_t key = least(keys), cost = least(costs);
    return (pds_least){(uint16_t)(key - (key == PDS_NO_COST && cost != PDS_NO_COST)), cost};
}

KERNEL PDS_ALWAYS_INLINE pds_least gain_toward(const pds_block_visit *visit, uint32_t side, bool turns)
{
    uint32_t way = side ^ 2, plane = pds_plane_for(way, turns);
    uint32_t ours = side < 2 ? LAST_LINE : 0, theirs = LAST_LINE - ours;
    vector offer =
        sum(get(&visit->costs[plane].lines[ours]), get(&visit->next_arcs[side]->ways[way].lines[theirs]));
    offer = either(offer, is_zero(excess(get(&visit->next_costs[side][plane].lines[theirs]), offer)));
    vector bounds = sum(get(visit->bounds[!(side % 2)]), all(visit->next_bounds[side]));
    return least_of(sum(offer, bounds), offer);
}

KERNEL PDS_ALWAYS_INLINE void relax_for(pds_block_visit *visit, bool turns)
{
    bool crosses = visit->is_new, sweeps_both = visit->is_new || visit->axes == 3;
    for (uint32_t axis = visit->axes == 2;; axis = !axis) {
        crosses = axis ? sweep_axis(visit, 1, crosses, turns) : sweep_axis(visit, 0, crosses, turns);
        if (!crosses && !sweeps_both)
            break;
        crosses |= visit->is_new;
        sweeps_both = false;
    }
    UNROLLED
    for (uint32_t side = 0; side < PDS_BLOCK_WAYS; side++)
        visit->gains[side] = gain_toward(visit, side, turns);
}

KERNEL void relax(pds_block_visit *visit)
{
    if (visit->turn)
        relax_for(visit, true);
    else
        relax_for(visit, false);
}

KERNEL PDS_ALWAYS_INLINE void costs_of_tile(pds_plane *costs, const pds_plane *tile)
{
    for (uint32_t i = 0; i < PDS_BLOCK_SIDE; i++)
        put(&costs->lines[i], wrapped_sum(get(&tile->lines[i]), all(PDS_NO_COST)));
}

/* A tile with headings is four cells wide, so each of its columns is a line of one heading. */
KERNEL void load(pds_plane *costs, const pds_plane *const *tiles, bool turns)
{
    if (!turns) {
        costs_of_tile(&costs[1], tiles[0]);
        transpose(&costs[0], &costs[1]);
        return;
    }
    _Alignas(vector) pds_plane rows, columns, upright[2];
    for (uint32_t tile = 0; tile < PDS_BLOCK_WAYS; tile++) {
        costs_of_tile(&rows, tiles[tile]);
        transpose(&columns, &rows);
        UNROLLED
        for (uint32_t i = 0; i < PDS_BLOCK_SIDE; i++) {
            pds_plane *plane = i % 2 ? &upright[i % 4 / 2] : &costs[i % 4];
            put(&plane->lines[4 * tile + i / 4], get(&columns.lines[i]));
        }
    }
    transpose(&costs[1], &upright[0]);
    transpose(&costs[3], &upright[1]);
}

KERNEL void interleave(pds_plane *tiles, const pds_plane *costs)
{
    _Alignas(vector) pds_plane columns, upright[2];
    transpose(&upright[0], &costs[1]);
    transpose(&upright[1], &costs[3]);
    for (uint32_t tile = 0; tile < PDS_BLOCK_WAYS; tile++) {
        UNROLLED
        for (uint32_t i = 0; i < PDS_BLOCK_SIDE; i++) {
            const pds_plane *plane = i % 2 ? &upright[i % 4 / 2] : &costs[i % 4];
            put(&columns.lines[i], get(&plane->lines[4 * tile + i / 4]));
        }
        transpose(&tiles[tile], &columns);
    }
}

KERNEL uint32_t sift(pds_sifting *sifting, pds_plane *tile)
{
    vector columns = get(&sifting->column_bounds), limit = all(sifting->limit);
    vector keys = all(PDS_NO_COST), costs = keys, added = all(0);
    const pds_strip *lines = sifting->costs->lines, *old = sifting->old->lines, *rows = sifting->row_bounds;
    for (uint32_t i = 0; i < PDS_BLOCK_SIDE; i++) {
        vector cost = get(&lines[i]), key = sum(sum(cost, columns), all(rows->at[i]));
        vector is_open = is_zero(get(&old[i])), is_exact = is_zero(excess(key, limit));
        vector is_kept = either(is_exact, is_zero(is_open));
        put(&tile->lines[i], both(is_kept, wrapped_sum(cost, all(1))));
        added = wrapped_sum(added, both(both(is_open, is_exact), all(1)));
        keys = lesser(keys, either(key, is_kept));
        costs = lesser(costs, either(cost, is_kept));
    }
    sifting->withheld = least_of(keys, costs);
    return total(added);
}
