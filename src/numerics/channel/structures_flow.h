/* What the channel kernel asks of the Structures of a step. Faces are local: see Narrows. */
#ifndef AMERTA_NUMERICS_CHANNEL_STRUCTURES_FLOW_H
#define AMERTA_NUMERICS_CHANNEL_STRUCTURES_FLOW_H

#include "numerics/channel/face_flow.h"
#include "numerics/step.h"

/* The first face from `face` on that has a structure, or the image of one beyond a wall or a
 * periodic end. PTRDIFF_MAX if there is none. */
Cell structures_next_face(const Step *step, Cell face);

/* For the cell on each side of a structure. `inflow` is the discharge that joins each from the
 * side. A face `is_own` for the one caller that advances the cell on its right. */
void structures_flow(const Step *step, Cell face, const double inflow[SIDES], bool is_own,
                     FaceFlow flow[SIDES]);

/* Out of the end cell through an open end: by its boundary condition, or from a reservoir. */
FaceFlow end_flow(const Step *step, Side side, double inflow, bool is_own);

/* Takes note of what has passed the dam, from the areas that cross `count` faces from `first`. */
void structures_note_transfers(const Step *step, Cell first, int count, const double *areas);

#endif
