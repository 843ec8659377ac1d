/* The temporaries of the channel kernel, whose passes are in channel_cells.h, channel_faces.h,
 * channel_waves.h and channel_update.h. Face i is the left face of cell i. */
#ifndef AMERTA_NUMERICS_CHANNEL_CHANNEL_TILE_H
#define AMERTA_NUMERICS_CHANNEL_CHANNEL_TILE_H

#include "numerics/channel/link.h"
#include "numerics/flat/hancock.h"

enum { TILE = 120 }; /* with its halo, a whole number of the widest vectors */

/* Cell 0, or face 0, of a row. Passes start in the halo, which this puts on a cache line. */
#define CELLS(name) (ROW(name) + HALO)
#define FACES(name) (ROW(name) + 1)

/* For the cell on one side of each face. */
typedef struct {
    TILE_ROW(push, TILE);
    TILE_ROW(speed, TILE);
    TILE_ROW(gain, TILE); /* dm over the momentum flux of a wave from there; 0 unless coupled */
} SideRows;

struct Tile {
    /* By cell, from -HALO: see CellState. */
    TILE_ROW(h, TILE);
    TILE_ROW(eta, TILE);
    TILE_ROW(u, TILE);
    TILE_ROW(c, TILE);
    TILE_ROW(capacity, TILE);
    TILE_ROW(resistance, TILE);
    TILE_ROW(own_friction, TILE);
    TILE_ROW(own_share, TILE);
    TILE_ROW(loss, TILE);
    TILE_ROW(relief, TILE);

    /* By face, from -1: see LinkFlow. */
    TILE_ROW(discharge, TILE);
    SideRows side[SIDES];
    TILE_ROW(slow, TILE);
    TILE_ROW(fast, TILE);
    TILE_ROW(unspent, TILE);
    TILE_ROW(friction_damping, TILE);
    TILE_ROW(bed_rise,
             TILE); /* g times the part of the surface's rise that is no change of depth */
    TILE_ROW(widening, TILE);
    TILE_ROW(carry, TILE); /* where not coupled: the share of a push that goes on downstream */

    /* By cell, from -1, indexed as faces are. */
    TILE_ROW(slow_slope, TILE); /* half the change of discharge across the cell, in each wave */
    TILE_ROW(fast_slope, TILE);

    /* By face, from 0. */
    TILE_ROW(mass, TILE); /* the area that crosses in this step */

    /* By cell, and not for every case. */
    TILE_ROW(width, TILE);
    TILE_ROW(v, TILE);
    TILE_ROW(flare, TILE);
    TILE_ROW(active_area, TILE);
    TILE_ROW(active_width, TILE);
    TILE_ROW(active_flare, TILE);
    TILE_ROW(bearable_loss, TILE);
    TILE_ROW(below, TILE);
    TILE_ROW(above, TILE);
    TILE_ROW(inflow, TILE);
    TILE_ROW(source, TILE); /* the area that inflows add in this step */
    TILE_ROW(energy, TILE); /* that the sources bring */

    /* By face, from -1, where `carry` is not 0. Only the hard vectors write these. */
    TILE_ROW(braking, TILE); /* what friction takes of that push, for each unit of discharge */
    TILE_ROW(swept, TILE);   /* the share of the wave against the flow that goes downstream */

    Peak peak; /* the first member that is no row */

    /* The rank's arrays, from the tile's first cell. */
    const LocalGrid *grid;
    Field now;
    const double *z, *shape, *drag;
    Cell first;
    int count;
    bool has_sources, has_inflows;
    Outputs to;
    double dt, ratio, rain; /* ratio = dt/dx; rain is the depth that falls in this step */
    double inverse_ratio;
    /* The vectors of faces that are not all plain. With none, the rows `widening`, `unspent`,
     * `carry` and `own_friction` hold zeros, and the passes leave out their terms. */
    int hard[TILE], hard_count;
    const Narrows *narrows, *narrows_end; /* those that the pass over the faces has yet to meet */
    Channel channel;
    PieceCursor cursor;
    PieceMemo memo;
};

/* The work of a pass on the vector at place i. */
typedef void ChannelPass(Tile *tile, const Channel *channel, int i);

INLINE void run_in_form(Tile *tile, Form form, int begin, int end, ChannelPass *pass)
{
    Channel channel = tile->channel;
    channel.form = form;
    for (int i = begin; i < end; i += LANES) {
        pass(tile, &channel, i);
    }
}

/* Compiles the pass once for each form of section. */
INLINE void run_channel_pass(Tile *tile, int begin, int end, ChannelPass *pass)
{
    if (tile->channel.form == FORM_WIDE) {
        run_in_form(tile, FORM_WIDE, begin, end, pass);
    } else if (tile->channel.form == FORM_TRAPEZOID) {
        run_in_form(tile, FORM_TRAPEZOID, begin, end, pass);
    } else {
        run_in_form(tile, FORM_SURVEY, begin, end, pass);
    }
}

INLINE const double *v_row(const Tile *tile, const Channel *channel)
{
    return channel->form == FORM_SURVEY ? CELLS(tile->v) : CELLS(tile->u);
}

INLINE Vec width_in(const Tile *tile, const Channel *channel, int i)
{
    return channel->form == FORM_WIDE ? splat(1) : load(CELLS(tile->width) + i);
}

INLINE Vec active_area_in(const Tile *tile, const Channel *channel, int i)
{
    return load(channel->form == FORM_SURVEY ? CELLS(tile->active_area) + i : tile->now.area + i);
}

INLINE Vec shape_in(const Tile *tile, const Channel *channel, int i)
{
    return channel->form == FORM_WIDE ? splat(1) : load(tile->shape + i);
}

#endif
