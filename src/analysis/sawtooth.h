/* Finds values that go up and down from each cell to the next, where the channel itself does not.
 * No flow does that: it is the mark of a numerical oscillation. */
#ifndef AMERTA_ANALYSIS_SAWTOOTH_H
#define AMERTA_ANALYSIS_SAWTOOTH_H

#include "analysis/snapshot.h"

/* Starts as {0}. */
typedef struct {
    double size;  /* of the largest, as a share of the value; 0 if there is none */
    int64_t cell; /* of the grid, at its middle */
} Sawtooth;

/* Each takes in the teeth around this rank's cells. The arrays' halos must be up to date. Neither
 * is collective. */

/* In the present area or discharge. */
void sawtooth_in_flow(const Snapshot *snapshot, Sawtooth *largest);

/* In the greatest depth, or the greatest depth times speed. The speed alone is ragged wherever a
 * front has crossed a dry bed. */
void sawtooth_in_envelope(const Snapshot *snapshot, Sawtooth *largest);

#endif
