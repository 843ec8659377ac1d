/* The profile that carries known discharges: the standard step method, in the scheme's own terms.
 */
#ifndef AMERTA_SOLVER_STEADY_STEADY_MARCH_H
#define AMERTA_SOLVER_STEADY_STEADY_MARCH_H

#include "solver/steady/steady_search.h"

/* A face is blocked if it still passes too little at this depth, in metres. */
static const double DEEPEST = 1e4;

/* The whole channel, or the part of it on one side of a dam. */
typedef struct {
    CellRange cells;
    double base;       /* a face's discharge, less its `gathered_inflow` */
    double sink_level; /* a guess, for cells that are fed but have no outlet to set their level */
} Course;

/* The discharge through a local face, towards +x. Not collective. */
double course_discharge(const Search *search, const Course *course, Cell face);

/* Fills the course's cells, and the halo. Where the flow parts to both sides, each side asks for a
 * level: `mismatch` is that of the left less that of the right, or 0 on a rank with no such cell.
 */
bool march_profile(Search *search, const Course *course, double *mismatch, Status *status);

/* Returns the mismatch of greater magnitude. The order of the two makes no difference. */
static inline double greater_mismatch(double a, double b)
{
    return fmax(a, b) >= -fmin(a, b) ? fmax(a, b) : fmin(a, b);
}

#endif
