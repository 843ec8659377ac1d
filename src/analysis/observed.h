/* A run beside the measurements of its case, each at its own time and place. */
#ifndef AMERTA_ANALYSIS_OBSERVED_H
#define AMERTA_ANALYSIS_OBSERVED_H

#include "analysis/snapshot.h"

/* Starts as {0}. The same on every rank. */
typedef struct {
    const Observation *points; /* the case's */
    size_t count;
    double *computed;             /* one for each point; NAN until it is taken */
    const Observation **schedule; /* the points that have a time, in its order */
    size_t timed, taken;          /* how many of those there are, and are done */
} Observed;

/* Not collective. Borrows the case. */
bool observed_open(Observed *observed, const Case *c, Status *status);
void observed_free(Observed *observed);

/* The time of the next point; INFINITY after the last. */
double observed_next_time(const Observed *observed);

/* Both collective. The first takes the points up to the snapshot's time, and the second the
 * high-water marks. Values are linear between the centres of cells; a channel's discharge at a
 * time is linear between their faces. */
bool observed_take(Observed *observed, const Snapshot *snapshot, const Team *team, Status *status);
bool observed_take_marks(Observed *observed, const Snapshot *last, const Team *team,
                         Status *status);

/* What a point is compared with: h, eta or discharge, or for a mark the greatest value of one. */
VariableId observed_variable(const Observation *point);

/* Of computed less observed. The efficiency is NAN if the observed values are all the same. */
typedef struct {
    double count, bias, rmse, nse;
} Fit;

Fit observed_fit(const Observed *observed, VariableId id); /* over all places */

/* The contents of NAME_observed.csv, a row a place and quantity, and of NAME_observed_points.csv.
 */
void observed_fits_csv(const Observed *observed, Text *csv);
void observed_points_csv(const Observed *observed, Text *csv);

#endif
