/* The ends of the channel. Walls and periodic ends work through ghost cells; at an open end, the
 * boundary condition decides the flow through the end face. */
#ifndef AMERTA_NUMERICS_CHANNEL_BOUNDARY_H
#define AMERTA_NUMERICS_CHANNEL_BOUNDARY_H

#include "numerics/channel/face_flow.h"
#include "numerics/section/section.h"
#include "numerics/step.h"

/* Whether water crosses this kind of end by the rule of boundary_flow, not by ghost cells. */
static inline bool boundary_is_open(BoundaryKind kind)
{
    return kind != BOUNDARY_WALL && kind != BOUNDARY_PERIODIC;
}

/* The cell of the grid that a ghost cell at a wall or a periodic end is the image of; at an open
 * end, the end cell. Global indices. */
int64_t boundary_image(BoundaryKind kind, int64_t nx, int64_t ghost);

/* The value beyond an end that continues a row's trend, where its last two differences agree. */
double boundary_extrapolate(const LocalGrid *grid, Side side, const double *row);

/* Notes the initial water at an end of this rank's. */
void boundary_note_start(LocalGrid *grid, Side side, Field field);

/* Fills the halo at an end of the channel. Periodic ends are left to the halo exchange. */
void boundary_fill_ghosts(const LocalGrid *grid, Side side, Field field);

/* The flow out through an open end. `inflow` is the end cell's carried_inflow.
 */
FaceFlow boundary_flow(const LocalGrid *grid, Side side, EndValues values, Field field,
                       double inflow);

/* The discharge of a rating curve. It runs to 0 at the bed, and on at its last slope. */
double boundary_rating(const End *end, double level);

/* For the CFL condition: |u| + c of water that enters a section, and on the face of an end that is
 * held to a discharge, a depth or a level. The latter is the greatest for `count` sets of values,
 * with this flow in the end cell. */
double inflow_speed(const LocalGrid *grid, Site site, double discharge, double jet_depth);
double boundary_speed(const LocalGrid *grid, Side side, const EndValues *values, int count,
                      Flow cell);

#endif
