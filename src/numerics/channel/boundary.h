/* The ends of the channel. Ghost cells give the end cell its slopes; at an open end, the flux is
 * then that of the state which the boundary condition leaves on the end face. */
#ifndef AMERTA_NUMERICS_CHANNEL_BOUNDARY_H
#define AMERTA_NUMERICS_CHANNEL_BOUNDARY_H

#include "numerics/step.h"

/* Whether water crosses this kind of end by the rule of boundary_state, not by ghost cells. */
static inline bool boundary_is_open(BoundaryKind kind)
{
    return kind != BOUNDARY_WALL && kind != BOUNDARY_PERIODIC;
}

/* The cell of the grid that a ghost cell at a wall or a periodic end is the image of; at an open
 * end, the end cell. Global indices. */
int64_t boundary_image(BoundaryKind kind, int64_t nx, int64_t ghost);

/* The value beyond an end that continues a row's trend, where its last two differences agree. */
double boundary_extrapolate(const Reach *reach, Side side, const double *row);

/* Notes the initial water at an end of this rank's. */
void boundary_note_start(Reach *reach, Side side, Field field);

/* Fills the halo at an end of the channel. Periodic ends are left to the halo exchange. */
void boundary_fill_ghosts(const Reach *reach, Side side, Field field);

/* The water on an end face. Velocity and discharge are positive towards +x. */
typedef struct {
    double h, u, discharge;
    double z, width;
} EndFace;

/* The state on the face of an open end, from the state just inside it. */
EndFace boundary_state(const Reach *reach, Side side, EndValues values, EndFace inside);

/* |u| + c on the face of an open end, for the CFL condition. */
double boundary_speed(const Reach *reach, Side side, EndValues values, Field field);

#endif
