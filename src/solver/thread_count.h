/* How many of a rank's threads are set to work.
 *
 * OpenMP's threads wait for each other by spinning. When another program takes one of their cores,
 * each step then lasts a time slice of the scheduler, and is many times slower than on one thread.
 * A library cannot change how they wait. So a crew whose size the user left open watches its own
 * speed-up, halves while there is none, and tries again ever more rarely. */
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

/* Settles the size for a step that starts at the clock time `now`. */
void thread_count_settle(ThreadCount *thread_count, double now);

/* Takes in a step that the crew shared. It lasted `seconds`, in which all the threads together did
 * `busy` seconds of work. */
void thread_count_book(ThreadCount *thread_count, double seconds, double busy);

#endif
