/* A refinement sweep: one case on a sequence of grids. Each level is a run of its own, whose files
 * are NAME_nxN.*, so levels can be separate jobs, and can be kept or resumed. */
#ifndef AMERTA_STUDY_SWEEP_H
#define AMERTA_STUDY_SWEEP_H

#include "case/read_settings.h"
#include "run/run.h"
#include "study/convergence.h"
#include "study/sweep_gauges.h"

enum { MOST_LEVELS = 64 };

/* Starts as {0}. */
typedef struct {
    size_t count;
    Case *cases[MOST_LEVELS]; /* from coarse to fine */
    Level levels[MOST_LEVELS];
    bool against_exact;
    bool is_channel;    /* then the profiles are compared too, and there is a verdict */
    SweepGauges gauges; /* on the leading rank only, as is their part of the verdict */
    Path csv, gauges_csv;
    Text warnings; /* of sweep_collect, a line each */
    bool has_converged;
    Text verdict; /* one line */
} Sweep;

/* Reads "500,1000,2000" or "500:64000" (doubling), or a mix, into rising order. */
size_t sweep_parse_sizes(const char *text, int64_t sizes[MOST_LEVELS], Status *status);

/* The rest are collective. */

/* Resolves the draft at each size. It changes the draft. */
bool sweep_open(Sweep *sweep, Draft *draft, const int64_t *sizes, size_t count, Status *status);
void sweep_close(Sweep *sweep);

/* Keeps, resumes or runs one level. */
bool sweep_run_level(const Sweep *sweep, size_t level, const Team *team, RunOptions options,
                     Status *status);

/* Fills `levels` from the finished results, and writes NAME_convergence.csv and, with gauges,
 * NAME_convergence_peaks.csv. */
bool sweep_collect(Sweep *sweep, const Team *team, Status *status);

#endif
