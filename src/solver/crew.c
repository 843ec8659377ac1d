#include "solver/crew.h"

#include <math.h>

/* A thread that loses its core in mid-work seems busy, which makes no speed-up look like 1. */
static const double LEAST_SPEEDUP = 1.25;

/* Seconds. The credit lets a crew ride out a hiccup of the machine. */
static const double FIRST_CREDIT = 0.02, MOST_CREDIT = 0.2;
static const double FIRST_PATIENCE = 1, MOST_PATIENCE = 30, PATIENCE_FACTOR = 4;

Crew crew_of(int threads, bool adapts)
{
    return (Crew){threads, threads, adapts, FIRST_CREDIT, FIRST_PATIENCE, 0};
}

void crew_book(Crew *crew, double seconds, double busy)
{
    crew->credit = fmin(crew->credit + busy - LEAST_SPEEDUP * seconds, MOST_CREDIT);
}

void crew_muster(Crew *crew, double now)
{
    if (!crew->adapts) {
        return;
    }
    if (crew->credit < 0) {
        crew->size = (crew->size + 1) / 2;
        crew->credit = FIRST_CREDIT;
        crew->grows_at = now + crew->patience;
        crew->patience = fmin(PATIENCE_FACTOR * crew->patience, MOST_PATIENCE);
    } else if (crew->size < crew->most && now >= crew->grows_at) {
        crew->size = crew->most;
        crew->credit = FIRST_CREDIT;
    } else if (crew->size == crew->most && crew->credit == MOST_CREDIT) {
        crew->patience = FIRST_PATIENCE;
    }
}
