/* Runs members, one after another, on one group of ranks, and writes their records to the journal.
 */
#ifndef AMERTA_STUDY_ENSEMBLE_MEMBER_RUN_H
#define AMERTA_STUDY_ENSEMBLE_MEMBER_RUN_H

#include "io/journal.h"
#include "run/restart.h"
#include "study/ensemble/ensemble_plan.h"

enum { MOST_INTACT_FLOODS = 8 }; /* more would take more memory, and fewer be computed again */

typedef struct {
    uint64_t number; /* of its case; 0 if there is none */
    IntactFlood flood;
} KeptFlood;

/* Set the first five members, and call runner_open. */
typedef struct {
    const EnsemblePlan *plan;
    const MemberGroups *groups;
    const Journal *journal;
    bool (*should_stop)(void *context); /* called at every step, and not collectively */
    void *context;

    /* What the members have in common is computed once: a steady flow, the floods without
     * failure, and the flood up to the start of the breach, with the samples that were taken of it.
     */
    SteadyMemory steady;
    KeptFlood intact[MOST_INTACT_FLOODS];
    int64_t intact_runs;
    KeptState past;
    double *past_head; /* NULL if the members share no past */
    int64_t past_samples;

    Partition partition;
    double *head;  /* of the record, on the group's first rank */
    double *cells; /* one value for each of this rank's cells */
} MemberRunner;

/* Not collective. Call runner_close even if this fails. */
bool runner_open(MemberRunner *runner, Status *status);
void runner_close(MemberRunner *runner);

/* Collective on the group. Returns whether the member has a record now. One that fails has, with
 * the reason in it. So `status` fails only if the ensemble cannot go on; and it does not if the
 * member was merely stopped. */
bool runner_run(MemberRunner *runner, int64_t member, Status *status);

#endif
