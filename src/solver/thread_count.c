#include "solver/thread_count.h"

#include <math.h>

/* The threads must give at least this speed-up. It is above 1 because a thread that loses its core
 * in mid-step still seems busy, so that even useless threads measure a speed-up of 1. */
static const double LEAST_SPEEDUP = 1.25;

/* These times are in seconds. The credit keeps a brief delay on the machine from halving the
 * threads. */
static const double FIRST_CREDIT = 0.02, MOST_CREDIT = 0.2;
static const double FIRST_PATIENCE = 1, MOST_PATIENCE = 30, PATIENCE_FACTOR = 4;

ThreadCount thread_count_of(int threads, bool adapts)
{
    return (ThreadCount){threads, threads, adapts, FIRST_CREDIT, FIRST_PATIENCE, 0};
}

void thread_count_record(ThreadCount *thread_count, double seconds, double busy)
{
    thread_count->credit = fmin(thread_count->credit + busy - LEAST_SPEEDUP * seconds, MOST_CREDIT);
}

void thread_count_adjust(ThreadCount *thread_count, double now)
{
    if (!thread_count->adapts) {
        return;
    }
    if (thread_count->credit < 0) {
        thread_count->size = (thread_count->size + 1) / 2;
        thread_count->credit = FIRST_CREDIT;
        thread_count->grows_at = now + thread_count->patience;
        thread_count->patience = fmin(PATIENCE_FACTOR * thread_count->patience, MOST_PATIENCE);
    } else if (thread_count->size < thread_count->most && now >= thread_count->grows_at) {
        thread_count->size = thread_count->most;
        thread_count->credit = FIRST_CREDIT;
    } else if (thread_count->size == thread_count->most && thread_count->credit == MOST_CREDIT) {
        thread_count->patience = FIRST_PATIENCE;
    }
}
