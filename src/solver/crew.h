/* How many of a rank's threads are set to work.
 *
 * OpenMP's threads wait for each other by spinning. When another program takes one of their cores,
 * each step then lasts a time slice of the scheduler, and is many times slower than on one thread.
 * A library cannot change how they wait. So a crew whose size the user left open watches its own
 * speed-up, halves while there is none, and tries again ever more rarely. */
#ifndef AMERTA_SOLVER_CREW_H
#define AMERTA_SOLVER_CREW_H

#include <stdbool.h>

typedef struct {
    int size, most;
    bool adapts;
    double credit;   /* seconds that it may yet lose before it halves */
    double patience; /* seconds that it will then wait before it grows again */
    double grows_at;
} Crew;

Crew crew_of(int threads, bool adapts);

/* Takes in a step that ended at the clock time `now`, and lasted `seconds`, in which the whole crew
 * did `busy` seconds of work. For a step that was left to one thread, both are 0. */
void crew_note(Crew *crew, double now, double seconds, double busy);

#endif
