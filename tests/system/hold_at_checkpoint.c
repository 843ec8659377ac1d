/* Preloaded into the program, this holds a run after it has written as many checkpoints as
 * HOLD_AT_CHECKPOINT says, until SIGUSR1 or SIGTERM arrives. So the run cannot finish before a
 * test's signal reaches it, however late that is. */
#include <fcntl.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

static volatile sig_atomic_t is_released;
static void (*program_handler)(int);

static void release(int number)
{
    program_handler(number);
    is_released = 1;
}

/* The program has one handler for both signals. */
static void listen_for_signals(void)
{
    struct sigaction action;
    sigaction(SIGUSR1, NULL, &action);
    program_handler = action.sa_handler;
    action.sa_handler = release;
    sigaction(SIGUSR1, &action, NULL);
    sigaction(SIGTERM, &action, NULL);
}

/* A checkpoint appears by a rename on rank 0, for which the other ranks wait. */
int rename(const char *old, const char *new)
{
    static long checkpoints;
    const char *hold_at = getenv("HOLD_AT_CHECKPOINT");
    if (!hold_at || !strstr(new, ".checkpoint.nc")) {
        return renameat(AT_FDCWD, old, AT_FDCWD, new);
    }
    if (++checkpoints == 1) {
        listen_for_signals();
    }
    const int result = renameat(AT_FDCWD, old, AT_FDCWD, new);
    while (checkpoints >= strtol(hold_at, NULL, 10) && !is_released) {
        usleep(1000);
    }
    return result;
}
