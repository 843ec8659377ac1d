/* The channel kernel's faces on which a structure decides the flow. */
#ifndef AMERTA_NUMERICS_CHANNEL_CHANNEL_STRUCTURES_H
#define AMERTA_NUMERICS_CHANNEL_CHANNEL_STRUCTURES_H

#include "numerics/channel/channel_faces.h"
#include "numerics/channel/structures_flow.h"

/* Of the two faces in the halo, the tile needs to know only that they raise no waves. */
static void impose_structures(Tile *tile, const Step *step)
{
    const Cell last = tile->first + tile->count + 1;
    for (Cell face = structures_next_face(step, tile->first - 1); face <= last;
         face = structures_next_face(step, face + 1)) {
        const int i = (int)(face - tile->first);
        FaceFlow flow[SIDES] = {0};
        if (i >= 0 && i <= tile->count) {
            const double inflow[] = {inflow_in(tile, i - 1), inflow_in(tile, i)};
            structures_flow(step, face, inflow, i < tile->count, flow);
        }
        impose(tile, i, RIGHT, flow[RIGHT]);
        impose(tile, i, LEFT, flow[LEFT]);
    }
}

#endif
