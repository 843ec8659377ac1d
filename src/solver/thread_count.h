/* How many of a rank's threads a step uses.
 *
 * OpenMP's threads wait for each other by spinning. When another program takes one of their cores,
 * each step then lasts a time slice of the scheduler, and is many times slower than on one thread.
 * A library cannot change how they wait. So, if the user left the number of threads open, the rank
 * measures their speed-up, halves their number while there is none, and tries them all again ever
 * more rarely. */
#ifndef AMERTA_SOLVER_THREAD_COUNT_H
#define AMERTA_SOLVER_THREAD_COUNT_H

#include <stdbool.h>

typedef struct {
    int size, most;
    bool adapts;
    double credit;   /* seconds that it may yet lose before it halves */
    double patience; /* seconds that it will then wait before it grows again */
    double grows_at;
} ThreadCount;

ThreadCount thread_count_of(int threads, bool adapts);

/* Chooses the number of threads for a step that starts at the wall-clock time `now`. */
void thread_count_adjust(ThreadCount *thread_count, double now);

/* Records the timing of a step that the threads shared. It lasted `seconds`, and the times for
 * which the threads computed add up to `busy`. */
void thread_count_record(ThreadCount *thread_count, double seconds, double busy);

#endif
