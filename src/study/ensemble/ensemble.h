/* A whole ensemble: its members shared out over the ranks, and its files. */
#ifndef AMERTA_STUDY_ENSEMBLE_ENSEMBLE_H
#define AMERTA_STUDY_ENSEMBLE_ENSEMBLE_H

#include <signal.h>

#include "study/ensemble/ensemble_plan.h"

/* All may be zero. */
typedef struct {
    bool restart;   /* refuse to replace the journal of another ensemble */
    double started; /* the wall_clock() from which max_walltime counts; 0 for now */
    const volatile sig_atomic_t *stop; /* set on any rank to ask for a stop */
    Observer observer;                 /* for the messages */
    /* Called often on rank 0, with the observer's context. */
    void (*progress)(void *context, int64_t finished, int64_t members);
} EnsembleOptions;

/* Collective. Runs the members that are not done yet, and writes the files of all. On rank 0 it
 * adds the closing summary to `report`, once the files are whole.
 *
 * Stopping early is a failure with STATUS_STOPPED. It is STATUS_FAILED, though the files are
 * written, if no member has results or if any scenario has none. */
bool ensemble_run(EnsemblePlan *plan, const EnsembleOptions *options, Text *report, Status *status);

#endif
