#include "cli/launch.h"

#include <stdlib.h>
#include <unistd.h>

#include "io/files.h"

static volatile sig_atomic_t caught;
static Path session;

static void remove_session(void)
{
    rmdir(session.text);
}

static long count_in(const char *variable)
{
    const char *value = getenv(variable);
    return value ? strtol(value, NULL, 10) : 0;
}

/* SLURM's PMI-1 sets no variable of its own, so any step of several tasks may be a launch. */
static bool has_launcher(void)
{
    return getenv("PMIX_RANK") || getenv("PMI_RANK") || getenv("OMPI_COMM_WORLD_SIZE") ||
           count_in("PMI_SIZE") > 1 || count_in("SLURM_STEP_NUM_TASKS") > 1;
}

void launch_prepare(void)
{
    if (has_launcher()) {
        return;
    }
    /* In a step of srun without PMIx, Open MPI would abort, though one task needs none. */
    unsetenv("SLURM_STEP_ID");
    unsetenv("SLURM_STEPID");
    setenv("OMPI_MCA_pml", "ob1", 0);
    setenv("OMPI_MCA_btl", "self", 0);
    /* Isolated processes would share one session folder, and the first to end would remove it. */
    const char *temporary = getenv("TMPDIR");
    session = path_in(temporary && *temporary ? temporary : "/tmp", "amerta-mpi.XXXXXX", "");
    if (mkdtemp(session.text)) {
        setenv("OMPI_MCA_orte_tmpdir_base", session.text, 0);
        setenv("OMPI_MCA_ess_singleton_isolated", "1", 0);
        atexit(remove_session);
    }
}

bool launch_check(const Team *team, Status *status)
{
    /* The nearest launcher counts: mpirun may itself have been started in a step of srun. */
    static const char *const COUNTS[] = {"OMPI_COMM_WORLD_SIZE", "PMI_SIZE",
                                         "SLURM_STEP_NUM_TASKS"};
    size_t k = 0;
    while (k + 1 < COUNT_OF(COUNTS) && !getenv(COUNTS[k])) {
        k++;
    }
    return team->size > 1 || count_in(COUNTS[k]) <= 1 ||
           status_fail(status, STATUS_BAD_INPUT,
                       "the launcher started %ld tasks (%s), but MPI sees one rank, so they "
                       "would be copies that overwrite each other's files. Use srun "
                       "--mpi=pmix, or the mpirun of the MPI that this was built with",
                       count_in(COUNTS[k]), COUNTS[k]);
}

static void note_signal(int number)
{
    caught = number;
}

void launch_catch_signals(void)
{
    struct sigaction action = {.sa_handler = note_signal, .sa_flags = SA_RESTART};
    sigemptyset(&action.sa_mask);
    sigaction(SIGUSR1, &action, NULL);
    sigaction(SIGTERM, &action, NULL);
    action.sa_flags |= (int)SA_RESETHAND; /* a second Ctrl-C ends the program at once */
    sigaction(SIGINT, &action, NULL);
    signal(SIGXFSZ, SIG_IGN); /* a limit on file size is then an error like any other */
}

const volatile sig_atomic_t *launch_stop_flag(void)
{
    return &caught;
}
