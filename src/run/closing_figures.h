/* What is said and written of a run that has reached t_final, beside its records. */
#ifndef AMERTA_RUN_CLOSING_FIGURES_H
#define AMERTA_RUN_CLOSING_FIGURES_H

#include "run/recorder.h"

/* The recorder must have been through recorder_finish. */
typedef struct {
    const Recorder *recorder;
    const double *seconds; /* of each phase */
} ClosingFigures;

/* Adds the summary for the terminal and the log. Not collective. */
void closing_figures_report(const ClosingFigures *figures, Text *report);

/* Writes the CSV files that the case asks for, and the map. On rank 0 alone. One that fails does
 * not stop the others. */
bool closing_figures_write(const ClosingFigures *figures, Status *status);

#endif
