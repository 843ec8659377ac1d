/* Reads NAME_peaks.csv back. Not collective. */
#ifndef AMERTA_RUN_STORED_PEAKS_H
#define AMERTA_RUN_STORED_PEAKS_H

#include "case/case.h"

typedef struct {
    char *bytes; /* to free(); NULL if the file cannot be read */
    size_t count;
} StoredPeaks;

StoredPeaks stored_peaks_read(const char *path);

/* Gives a value for each gauge, with NAN for an empty cell. False if the
 * table lacks that column, or is not of this case's gauges. */
bool stored_peaks_column(StoredPeaks table, const Case *c, const char *column, double *values);

#endif
