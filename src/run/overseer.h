/* What takes charge of a run that is one of many, as an ensemble does of its members. Such a run
 * watches no clock and writes no checkpoint. It ends at t_final, or when it is told to. */
#ifndef AMERTA_RUN_OVERSEER_H
#define AMERTA_RUN_OVERSEER_H

#include "run/restart.h"

/* Each function is given `context`. */
typedef struct {
    bool keeps_files;      /* if not, the run touches no file */
    Resources resources;   /* as planned for all the runs together */
    int version;           /* of the format that its results are to have */
    const KeptState *past; /* NULL, or where a run without files is to take up */

    bool (*should_stop)(void *context); /* called often, and not collectively */
    GaugeTaker *take_sample;            /* or NULL */

    bool (*before_step)(void *context, Restart *run, Status *status); /* collective */

    /* NULL, or called at t_final, with the state gathered, and the peaks and the observations
     * complete. */
    void (*take_results)(void *context, const Recorder *recorder);

    void *context;
} Overseer;

#endif
