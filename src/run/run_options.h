/* What a run is given beside its case, and what it gives back. */
#ifndef AMERTA_RUN_RUN_OPTIONS_H
#define AMERTA_RUN_RUN_OPTIONS_H

#include <signal.h>

#include "run/log.h"
#include "run/overseer.h"
#include "run/run_spec.h"
#include "solver/solver.h"

/* All may be zero. */
typedef struct {
    bool restart;     /* go on from the checkpoint, if there is one */
    bool for_figures; /* keep NAME.figures.nc for drawing, if save_netcdf is off */
    bool is_level;    /* of a sweep: NAME gains the grid size, and the comparison is the true one */
    double started;   /* the wall_clock() from which max_walltime counts; 0 for now */
    const volatile sig_atomic_t *stop; /* set on any rank to ask for a checkpoint and a stop */
    Observer observer;
    const Overseer *overseer; /* if there is one, the first five do not count */
    SteadyMemory *steady;     /* shared with runs that start from the same flow */
    /* For a case with `without_failure`: the flood to compare with, which is computed first if this
     * is NULL. For any other case: an opened one, to fill. */
    IntactFlood *intact;
} RunOptions;

typedef struct {
    bool was_finished; /* already, so nothing was done, and the rest is empty */
    Path result;       /* the NetCDF file, or "" */
    Text report;       /* the closing summary, to text_free */
    Clock clock;
    Measures final;
    double seconds[PHASES]; /* means over the ranks, summed over the attempts */
} RunSummary;

typedef bool CaseRunner(const Case *c, const Team *team, const RunOptions *options,
                        RunSummary *summary, Status *status);

#endif
