#include "parallel/node.h"

#include <math.h>
#include <omp.h>
#include <sched.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

enum { MOST_CPUS = 1024, LINE_BYTES = 512 };

static const double SHARE_ROUNDING = 1e-6; /* of a core */

/* Sets 1 for each CPU that this thread may run on. */
static void mark_present_cpus(int usable[MOST_CPUS])
{
#ifdef CPU_ISSET
    cpu_set_t mask;
    if (sched_getaffinity(0, sizeof mask, &mask) == 0) {
        for (size_t cpu = 0; cpu < MOST_CPUS; cpu++) {
            usable[cpu] |= CPU_ISSET(cpu, &mask) != 0;
        }
        return;
    }
#endif
    for (int cpu = 0; cpu < omp_get_num_procs() && cpu < MOST_CPUS; cpu++) {
        usable[cpu] = 1;
    }
}

/* Sets 1 for each CPU that this rank may run on. */
static void mark_usable_cpus(int usable[MOST_CPUS])
{
    /* With OMP_PLACES the runtime has already pinned this thread, so its mask says too little. */
    for (int place = 0; place < omp_get_num_places(); place++) {
        int cpus[MOST_CPUS];
        const int count = omp_get_place_num_procs(place);
        if (count <= MOST_CPUS) {
            omp_get_place_proc_ids(place, cpus);
            for (int i = 0; i < count; i++) {
                usable[cpus[i] % MOST_CPUS] = 1;
            }
        }
    }
    mark_present_cpus(usable);
}

/* The first line of a file that starts with `prefix`, without it; or "". */
static void read_line(const char *path, const char *prefix, char rest[LINE_BYTES])
{
    rest[0] = '\0';
    FILE *file = fopen(path, "r");
    char line[LINE_BYTES];
    while (file && !rest[0] && fgets(line, sizeof line, file)) {
        if (strncmp(line, prefix, strlen(prefix)) == 0) {
            line[strcspn(line, "\n")] = '\0';
            snprintf(rest, LINE_BYTES, "%s", line + strlen(prefix));
        }
    }
    if (file) {
        fclose(file);
    }
}

/* The tightest limit, "VALUE" or "QUOTA PERIOD", from this process's control group (version 2) up
 * to the root. Containers and SLURM set them. */
static double cgroup_limit(const char *name)
{
    char group[LINE_BYTES];
    read_line("/proc/self/cgroup", "0::", group);
    double tightest = INFINITY;
    for (char *cut = group + strlen(group); cut; cut = strrchr(group, '/')) {
        *cut = '\0';
        char path[2 * LINE_BYTES];
        char line[LINE_BYTES];
        snprintf(path, sizeof path, "/sys/fs/cgroup%s/%s", group, name);
        read_line(path, "", line);
        char *rest;
        const double value = (double)strtoll(line, &rest, 10);
        const double period = (double)strtoll(rest, NULL, 10);
        tightest = value > 0 ? fmin(tightest, value / fmax(period, 1)) : tightest;
    }
    return tightest;
}

static double memory_limit(void)
{
    const double physical = (double)sysconf(_SC_PHYS_PAGES) * (double)sysconf(_SC_PAGESIZE);
    return fmin(physical > 0 ? physical : INFINITY, cgroup_limit("memory.max"));
}

/* A CPU that n ranks may run on counts 1/n for each. */
static double share_of(const int usable[MOST_CPUS], const int sharers[MOST_CPUS])
{
    double share = 0;
    for (int cpu = 0; cpu < MOST_CPUS; cpu++) {
        share += usable[cpu] ? 1.0 / sharers[cpu] : 0;
    }
    return share;
}

static int fair_share(double share, int ranks)
{
    share = fmin(share, cgroup_limit("cpu.max") / ranks);
    const char *granted = getenv("SLURM_CPUS_PER_TASK");
    if (granted && strtol(granted, NULL, 10) > 0) {
        share = fmin(share, (double)strtol(granted, NULL, 10));
    }
    return (int)fmax(1, share + SHARE_ROUNDING);
}

bool node_survey(const Team *team, double bytes, Node *node, Status *status)
{
    Team local = {.status_comm = MPI_COMM_NULL};
    if (!mpi_ok(
            MPI_Comm_split_type(team->comm, MPI_COMM_TYPE_SHARED, 0, MPI_INFO_NULL, &local.comm),
            "MPI_Comm_split_type", status)) {
        return false;
    }
    enum { OF_RANK, OF_FIRST_THREAD, MASKS };
    int usable[MASKS][MOST_CPUS] = {{0}};
    int sharers[MASKS][MOST_CPUS];
    mark_usable_cpus(usable[OF_RANK]);
    mark_present_cpus(usable[OF_FIRST_THREAD]);
    memcpy(sharers, usable, sizeof sharers);
    const bool surveyed =
        mpi_ok(MPI_Comm_size(local.comm, &local.size), "MPI_Comm_size", status) &&
        team_reduce(&local, sharers, MASKS * MOST_CPUS, MPI_INT, MPI_SUM, status) &&
        team_reduce(&local, &bytes, 1, MPI_DOUBLE, MPI_SUM, status);
    if (surveyed) {
        const double share = share_of(usable[OF_RANK], sharers[OF_RANK]);
        const double pinned = share_of(usable[OF_FIRST_THREAD], sharers[OF_FIRST_THREAD]);
        *node = (Node){fair_share(share, local.size), memory_limit(), bytes,
                       pinned + SHARE_ROUNDING < fmin(share, 1)};
    }
    team_close(&local);
    return surveyed;
}
