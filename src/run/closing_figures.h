/* What is said and written of a run that has reached t_final, beside its records. */
#ifndef AMERTA_RUN_CLOSING_FIGURES_H
#define AMERTA_RUN_CLOSING_FIGURES_H

#include "run/recorder.h"

typedef struct {
    const Recorder *recorder;
    const double *seconds; /* of each phase */
} ClosingFigures;

/* Collective. Gathers the figures after recorder_finish, and gives the closing warnings. */
bool closing_figures_gather(ClosingFigures *figures, const Recorder *recorder,
                            const double seconds[PHASES], Log *log, Status *status);

/* Adds the summary for the terminal and the log. Not collective. */
void closing_figures_report(const ClosingFigures *figures, Text *report);

/* Writes the CSV files that the case asks for. On rank 0 alone. */
bool closing_figures_write(const ClosingFigures *figures, Status *status);

#endif
