/* The temporaries of the channel kernel, whose passes are in channel_predict.h, channel_faces.h and
 * hancock_channel.c. Every row is indexed by the cell's place in the tile. */
#ifndef AMERTA_NUMERICS_CHANNEL_CHANNEL_TILE_H
#define AMERTA_NUMERICS_CHANNEL_CHANNEL_TILE_H

#include "numerics/channel/section.h"
#include "numerics/flat/hancock.h"

enum { TILE = 128 };

/* Cell 0 of a row. Passes start in the halo, which this puts on a cache line. */
#define CELLS(name) (ROW(name) + HALO)

/* A cell's state at one of its faces, half a step on. */
typedef struct {
    TILE_ROW(h, TILE);
    TILE_ROW(eta, TILE);
    TILE_ROW(u, TILE);
    TILE_ROW(b, TILE);
    TILE_ROW(allowance, TILE);
    TILE_ROW(push, TILE); /* the momentum transfer there, less the cell's own thrust */
} FaceRows;

/* The water on one side of a face, in the opening that both sides allow. Indexed by face. */
typedef struct {
    TILE_ROW(h, TILE);
    TILE_ROW(c, TILE);
} OpeningRows;

struct Tile {
    TILE_ROW(h, TILE);
    TILE_ROW(eta, TILE);
    TILE_ROW(u, TILE);
    TILE_ROW(c, TILE);
    TILE_ROW(g_over_c, TILE);
    TILE_ROW(source, TILE);  /* the area that rain and inflows add in this step */
    TILE_ROW(half_dh, TILE); /* half the change across the cell */
    TILE_ROW(half_deta, TILE);
    TILE_ROW(half_du, TILE);
    TILE_ROW(h_half, TILE); /* half a step on */
    TILE_ROW(u_half, TILE);
    TILE_ROW(resistance, TILE); /* k in du/dt = -k |u| u */
    TILE_ROW(damping, TILE);    /* dt times the rate at which friction slows the flow */
    TILE_ROW(pull, TILE);       /* the discharge that the slope of the surface adds in this step */
    FaceRows at[SIDES];
    OpeningRows from[SIDES];
    TILE_ROW(mass, TILE);   /* the transfer through each cell's left face */
    TILE_ROW(energy, TILE); /* that the sources bring */

    /* The rank's arrays, from the tile's first cell. */
    Field now;
    const double *z, *width, *drag; /* NULL in a wide channel, and without friction */
    Cell first;
    int count;
    FrictionLaw friction;
    double g, inverse_g, dt, ratio; /* ratio = dt/dx */
    double side_slope;
    bool has_sources;
    bool has_sills; /* whether some opening is narrower than a face beside it */
};

INLINE Section section_of(const Tile *tile, const double *width, int i)
{
    return (Section){tile->width ? load(width + i) : splat(1), tile->side_slope, !tile->width};
}

#endif
