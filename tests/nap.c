/* Preloaded into runs on many ranks, this makes a rank that waits sleep where Open MPI would yield.
 * A rank that yields stays runnable, so it keeps the few cores from the ranks that have work. */
#include <sched.h>
#include <stdlib.h>
#include <time.h>

/* With less, the ranks spend the cores on waking up; with more, the cores stand idle. */
enum { NANOSECONDS_FOR_EACH_RANK = 12000 };

__attribute__((visibility("default"))) int sched_yield(void)
{
    const char *size = getenv("OMPI_COMM_WORLD_SIZE");
    const long ranks = size ? strtol(size, NULL, 10) : 1;
    nanosleep(&(struct timespec){.tv_nsec = ranks * NANOSECONDS_FOR_EACH_RANK}, NULL);
    return 0;
}
