/* Writes NAME_ensemble.partial.nc from the stored members, and finds their statistics on the way.
 */
#ifndef AMERTA_STUDY_ENSEMBLE_ENSEMBLE_FILE_H
#define AMERTA_STUDY_ENSEMBLE_ENSEMBLE_FILE_H

#include "analysis/section_water.h"
#include "study/ensemble/member_statistics.h"

/* What the tables and the summary need. Starts as {0}. */
typedef struct {
    /* For each gauge, a row of PEAK_COLUMNS; and then one for the dam's greatest discharge. */
    ResultStatistics *peaks;
    double greatest_share[MAX_VARIED]; /* of any greatest depth or discharge; -1 if none varies */
    char *reasons;                     /* REASON_ROOM for each member; on rank 0 alone */
    CellPeak *cells; /* for each percentile, a row of all the cells; NULL if there is no map */
} EnsembleResults;

static inline CellPeak *results_in_cells(const EnsembleResults *results, const Case *base,
                                         PercentileId id)
{
    return &results->cells[id * base->nx];
}

static inline ResultStatistics *results_at_gauge(const EnsembleResults *results, size_t gauge,
                                                 PeakColumn column)
{
    return &results->peaks[gauge * PEAK_COLUMNS + column];
}

static inline ResultStatistics *results_at_dam(const EnsembleResults *results, const Case *base)
{
    return &results->peaks[base->gauge_count * PEAK_COLUMNS];
}

static inline const char *results_reason(const EnsembleResults *results, int64_t member)
{
    return results->reasons + member * REASON_ROOM;
}

/* Collective. No member may be missing. A rank holds a few megabytes of their records at a time.
 * Call ensemble_results_free even if this fails. */
bool ensemble_file_write(const MemberStore *store, EnsembleResults *results, Status *status);
void ensemble_results_free(EnsembleResults *results);

#endif
