/* The channel kernel's first pass: the state of each cell, and its sources. */
#ifndef AMERTA_NUMERICS_CHANNEL_CHANNEL_CELLS_H
#define AMERTA_NUMERICS_CHANNEL_CHANNEL_CELLS_H

#include "numerics/channel/boundary.h"
#include "numerics/channel/channel_water.h"

/* A ghost cell must get what its image gets, or the two would disagree about the end face. */
static void add_inflow(Tile *tile, const LocalGrid *grid, const LateralInflow *inflow)
{
    const int64_t begin = grid->first + tile->first - HALO;
    const int64_t end = begin + tile->count + HALO + HALO;
    const bool is_near = inflow->from < (double)end && inflow->to > (double)begin;
    for (int64_t cell = begin; cell < end && (is_near || begin < 0 || end > grid->nx); cell++) {
        const bool is_ghost = cell < 0 || cell >= grid->nx;
        const BoundaryKind kind = grid->end[cell < 0 ? LEFT : RIGHT].kind;
        const int64_t image = is_ghost ? boundary_image(kind, grid->nx, cell) : cell;
        ROW(tile->source)[cell - begin] += tile->dt * inflow_into(inflow, image);
    }
}

static void find_inflows(Tile *tile, const Step *step)
{
    for (int i = -HALO; i < tile->count + HALO + LANES; i += LANES) {
        store(CELLS(tile->source) + i, splat(0));
    }
    for (size_t k = 0; k < step->forcing.inflow_count; k++) {
        add_inflow(tile, step->grid, &step->forcing.inflows[k]);
    }
}

INLINE void find_cell(Tile *tile, const Channel *channel, int i, const Wetted *wet)
{
    const bool is_rough = channel->friction != FRICTION_NONE;
    CellState cell =
        cell_state(channel, wet, load(tile->z + i), is_rough ? load(tile->drag + i) : splat(0),
                   load(tile->now.discharge + i));
    store(CELLS(tile->h) + i, cell.h);
    store(CELLS(tile->eta) + i, cell.eta);
    store(CELLS(tile->u) + i, cell.u);
    store(CELLS(tile->c) + i, cell.c);
    store(CELLS(tile->capacity) + i, cell.capacity);
    store(CELLS(tile->resistance) + i, cell.resistance);
    store(CELLS(tile->own_friction) + i, cell.own_friction);
    store(CELLS(tile->own_share) + i, cell.own_share);
    store(CELLS(tile->loss) + i, cell.loss);
    store(CELLS(tile->bearable_loss) + i, cell.bearable_loss);
    store(CELLS(tile->relief) + i, cell.relief);
    if (channel->form != FORM_WIDE) {
        store(CELLS(tile->width) + i, cell.top_width);
    }
    if (channel->form == FORM_SURVEY) {
        store(CELLS(tile->v) + i, cell.v);
        store(CELLS(tile->flare) + i, wet->flare);
        store(CELLS(tile->active_area) + i, cell.area);
        store(CELLS(tile->active_width) + i, cell.width);
        store(CELLS(tile->active_flare) + i, cell.flare);
        store(CELLS(tile->below) + i, cell.below);
        store(CELLS(tile->above) + i, cell.above);
    }
    if (tile->has_sources) {
        const Vec inflow = tile->has_inflows ? load(CELLS(tile->source) + i) : splat(0);
        add_sources(channel, &cell, inflow * tile->inverse_ratio,
                    cell.top_width * (tile->rain * tile->inverse_ratio));
        store(CELLS(tile->inflow) + i, cell.inflow);
        store(CELLS(tile->resistance) + i, cell.resistance);
    }
}

OUT_OF_LINE void find_cells(Tile *tile)
{
    run_wet_pass(tile, tile->channel, -HALO, tile->count + HALO, tile->now.area, find_cell);
}

INLINE CellState cell_in(const Tile *tile, const Channel *channel, int i)
{
    CellState cell = {.h = load(CELLS(tile->h) + i),
                      .eta = load(CELLS(tile->eta) + i),
                      .area = load(tile->now.area + i),
                      .discharge = load(tile->now.discharge + i),
                      .width = width_in(tile, channel, i),
                      .stored_area = load(tile->now.area + i),
                      .top_width = width_in(tile, channel, i),
                      .bearable_loss = load(CELLS(tile->bearable_loss) + i),
                      .u = load(CELLS(tile->u) + i),
                      .v = load(v_row(tile, channel) + i),
                      .c = load(CELLS(tile->c) + i),
                      .capacity = load(CELLS(tile->capacity) + i),
                      .flare = splat(channel->side_slope),
                      .inflow = tile->has_sources ? load(CELLS(tile->inflow) + i) : splat(0),
                      .resistance = load(CELLS(tile->resistance) + i),
                      .own_friction = load(CELLS(tile->own_friction) + i),
                      .own_share = load(CELLS(tile->own_share) + i)};
    if (channel->form == FORM_SURVEY) {
        cell.shape = load(tile->shape + i);
        cell.area = load(CELLS(tile->active_area) + i);
        cell.width = load(CELLS(tile->active_width) + i);
        cell.flare = load(CELLS(tile->active_flare) + i);

        cell.below = load(CELLS(tile->below) + i);
        cell.above = load(CELLS(tile->above) + i);
    }
    return cell;
}

#endif
