/* The temporaries of the channel kernel, whose passes are in channel_predict.h, channel_faces.h and
 * hancock_channel.c. Every row is indexed by the cell's place in the tile. */
#ifndef AMERTA_NUMERICS_CHANNEL_TILE_H
#define AMERTA_NUMERICS_CHANNEL_TILE_H

#include "numerics/hancock.h"
#include "numerics/section.h"

enum { TILE = 128 };

/* A cell's state at one of its faces, half a step on. */
typedef struct {
    TILE_ROW(h, TILE);
    TILE_ROW(eta, TILE);
    TILE_ROW(u, TILE);
    TILE_ROW(b, TILE);
    TILE_ROW(allowance, TILE);
    TILE_ROW(push, TILE); /* the momentum transfer there, less the cell's own thrust */
} FaceRows;

typedef struct {
    /* The rank's arrays, from the tile's first cell. */
    Field now;
    const double *z, *width, *drag;
    Cell first;
    int count;
    double g, dt, ratio; /* ratio = dt/dx */
    double side_slope;
    FrictionLaw friction;
    bool has_sources;

    TILE_ROW(h, TILE);
    TILE_ROW(eta, TILE);
    TILE_ROW(u, TILE);
    TILE_ROW(c, TILE);
    TILE_ROW(top_speed, TILE); /* |u| + 2c */
    TILE_ROW(source, TILE);    /* the area that rain and inflows add in this step */
    TILE_ROW(half_dh, TILE);   /* half the change across the cell */
    TILE_ROW(half_deta, TILE);
    TILE_ROW(half_du, TILE);
    TILE_ROW(h_half, TILE); /* half a step on */
    TILE_ROW(u_half, TILE);
    TILE_ROW(damping, TILE); /* dt times the rate at which friction slows the flow */
    FaceRows at[SIDES];
    TILE_ROW(mass, TILE);   /* the transfer through each cell's left face */
    TILE_ROW(energy, TILE); /* that the sources bring */
} Tile;

INLINE Section cell_section(const Tile *tile, bool is_wide, int i)
{
    return (Section){is_wide, is_wide ? splat(1) : load(tile->width + i), tile->side_slope};
}

#endif
