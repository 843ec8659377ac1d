/* What a run will cost, from the case alone: the same on any ranks, and without a grid. */
#ifndef AMERTA_SOLVER_ESTIMATE_H
#define AMERTA_SOLVER_ESTIMATE_H

#include "case/case.h"

/* The number of time steps. It is close for a Riemann problem, and good to a factor of about two
 * for a channel. */
double estimated_steps(const Case *c);

/* The share of all cell-steps that will be computed and not skipped. Close for a Riemann problem on
 * a fine grid; for any other case it is 1, which may be too much. */
double estimated_share(const Case *c);

/* A generous bound, in m/s, on the speeds that the data can give. It allows for free fall down the
 * whole bed. */
double speed_ceiling(const Case *c);

#endif
