/* What a run will cost, from the case alone: the same on any ranks, and without a grid. */
#ifndef AMERTA_SOLVER_ESTIMATE_H
#define AMERTA_SOLVER_ESTIMATE_H

#include "case/case.h"

/* Close for a Riemann problem; for a channel, good to a factor of two or so. */
double estimated_steps(const Case *c);

/* The share of all cell-steps that will be computed and not skipped. Close for a Riemann problem on
 * a fine grid; for any other case it is 1, which may be too much. */
double estimated_share(const Case *c);

/* m/s. A generous bound on the speeds that the data can give: free fall down the whole bed. */
double speed_ceiling(const Case *c);

#endif
