/* Reading the solution at a place along the channel, whichever rank holds it. */
#ifndef AMERTA_ANALYSIS_PROBE_H
#define AMERTA_ANALYSIS_PROBE_H

#include "analysis/snapshot.h"

enum { NO_FACE = -1 };

/* m. Two places that are nearer than this are one. */
double same_place(const Case *c);

/* Where a gauge reads the flow, in global indices; cell i lies between the faces i and i + 1. */
typedef struct {
    int64_t cell; /* the one that holds it; on a face, the one to its right */
    int64_t face; /* of the end or structure that it stands on, or NO_FACE */
} GaugePlace;

GaugePlace gauge_place(const Case *c, double x);

/* Two neighbouring cells or faces, and how far a place lies from the first to the second. */
typedef struct {
    int64_t index[SIDES];
    double share;
} Bracket;

/* Beyond the last centre before an end or a structure, both cells are that last one. */
Bracket bracket_of_cells(const Case *c, double x);
Bracket bracket_of_faces(const Case *c, double x);

static inline double bracket_value(Bracket bracket, const double values[SIDES])
{
    return values[LEFT] + bracket.share * (values[RIGHT] - values[LEFT]);
}

/* The cells that give the level at a place, all on its own side of every structure. */
enum { MOST_STENCIL_CELLS = 3 };
typedef struct {
    int64_t cell[MOST_STENCIL_CELLS]; /* two around the place, or those in a row from it inwards */
    int count;                        /* at least 1 */
    double share; /* of the way from the first centre to the second; negative to extrapolate */
} Stencil;

/* For a place that stands on a structure or on a step, `side` is the side to read. */
Stencil stencil_at(const Case *c, double x, Side side);

/* Linear in the values of the stencil's cells. */
double stencil_value(const Stencil *stencil, const double *values);

/* These give the value on the one rank that holds the place, and 0 on the others. The discharge
 * through a face needs the snapshot's `passing`. */
double probe_cell(const Snapshot *snapshot, VariableId id, int64_t cell);
double probe_face(const Snapshot *snapshot, int64_t face);

/* Collective. Gives every rank the very bits of such values. */
bool probes_share(const Team *team, double *values, size_t count, Status *status);

#endif
