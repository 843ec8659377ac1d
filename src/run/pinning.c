#include "run/pinning.h"

#include <stdlib.h>

void warn_of_pinning(const Resources *resources, Log *log)
{
    static const char *const VARIABLES[] = {"OMP_PROC_BIND", "OMP_PLACES", "GOMP_CPU_AFFINITY"};
    if (!resources->pinned_together) {
        return;
    }
    Text set = {0};
    for (size_t i = 0; i < COUNT_OF(VARIABLES); i++) {
        if (getenv(VARIABLES[i])) {
            text_add(&set, "%s%s", set.length > 0 ? " and " : "", VARIABLES[i]);
        }
    }
    log_say(log, LOG_WARNING,
            "OpenMP has pinned several ranks to the same core while others are free, so the run "
            "will be slow. Unset %s, or give each rank cores of its own: mpirun --bind-to core, or "
            "srun --cpu-bind=cores",
            set.length > 0 ? text_string(&set) : VARIABLES[0]);
    text_free(&set);
}
