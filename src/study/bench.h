/* Measurements of the solver and of the machine's limits. All are collective, and give all ranks
 * the same figures. */
#ifndef AMERTA_STUDY_BENCH_H
#define AMERTA_STUDY_BENCH_H

#include "case/case.h"
#include "numerics/simd/kernels.h"
#include "parallel/team.h"

typedef struct {
    double seconds;           /* about how long to go on for */
    const VectorSet *vectors; /* NULL for the usual choice */
} TimingPlan;

typedef struct {
    double step_seconds; /* the median over several batches of steps, after a warm-up */
    int64_t steps;       /* that were timed */
    int threads;
} Timing;

/* Times steps of a case, with no output and no cell skipped. It starts the case again if it reaches
 * t_final. */
bool bench_steps(const Case *c, const Team *team, TimingPlan plan, Timing *timing, Status *status);

/* The seconds that one square root or division takes of the divider's time, on one core. */
bool bench_divider(const VectorSet *vectors, DividerOperation operation, const Team *team,
                   double *seconds, Status *status);

/* Bytes read and written a second, over all ranks, in copying arrays far larger than the caches. */
bool bench_memory(const Team *team, int threads, double *bytes_per_second, Status *status);

/* A name for scratch files that no other run has, and no user is likely to. */
Word bench_scratch_name(const Team *team, Status *status);

/* Bytes a second in writing records to a scratch file in `folder`, up to their being on the disk.
 */
bool bench_writing(const Team *team, const char *folder, FileFormat format,
                   double *bytes_per_second, Status *status);

#endif
