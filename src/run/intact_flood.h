/* What a run keeps of the same case without failure, to tell what the breach adds. Nothing here is
 * collective. */
#ifndef AMERTA_RUN_INTACT_FLOOD_H
#define AMERTA_RUN_INTACT_FLOOD_H

#include "case/case.h"
#include "parallel/team.h"

/* Starts as {0}. */
typedef struct {
    double *h_max; /* of this rank's cells */

    /* The rest is the same on all ranks. A checkpoint holds it as `count` numbers. */
    double *numbers;
    size_t count;
    double *is_cut_short; /* 1 if its water was still rising at the end */
    double *gauge_h_max;
    double *ceilings; /* for each gauge, the greatest depth in each of the equal spans of the run */
    size_t spans;
    double t_final;
} IntactFlood;

/* Empties it, and gives it room for this case. Call intact_flood_free even if this fails. */
bool intact_flood_open(IntactFlood *flood, const Case *c, const Team *team, Status *status);
void intact_flood_free(IntactFlood *flood);

/* A gauge's depth at a time. */
typedef struct {
    double time, h;
} DepthAt;

/* Takes in a time step. */
void intact_flood_trace(IntactFlood *flood, size_t gauge, DepthAt from, DepthAt to);

/* Never less than the depth at that time, or a time step later. So the flood without failure is not
 * taken for the wave of the breach, however fast it rises. */
double intact_flood_ceiling(const IntactFlood *flood, size_t gauge, double time);

#endif
