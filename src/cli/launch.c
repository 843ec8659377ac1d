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

void launch_prepare(void)
{
    if (getenv("PMIX_RANK") || getenv("PMI_RANK") || getenv("OMPI_COMM_WORLD_SIZE")) {
        return;
    }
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
    static const char *const COUNTS[] = {"SLURM_STEP_NUM_TASKS", "PMI_SIZE",
                                         "OMPI_COMM_WORLD_SIZE"};
    for (size_t k = 0; k < COUNT_OF(COUNTS) && team->size == 1; k++) {
        const char *tasks = getenv(COUNTS[k]);
        if (tasks && strtol(tasks, NULL, 10) > 1) {
            return status_fail(status, STATUS_BAD_INPUT,
                               "the launcher started %s tasks (%s), but MPI sees one rank, so they "
                               "would be copies that overwrite each other's files. Use srun "
                               "--mpi=pmix, or the mpirun of the MPI that this was built with",
                               tasks, COUNTS[k]);
        }
    }
    return true;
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
