/* Dealings with whatever started the program: its environment and its signals. */
#ifndef AMERTA_CLI_LAUNCH_H
#define AMERTA_CLI_LAUNCH_H

#include <signal.h>

#include "parallel/team.h"

/* Before MPI_Init. Without a launcher, spares Open MPI its search for a network and a daemon. */
void launch_prepare(void);

/* Refuses to be one of several copies that each believe they are the whole job. */
bool launch_check(const Team *team, Status *status);

/* From now on SIGUSR1, SIGTERM and SIGINT set the flag, to the signal's number. */
void launch_catch_signals(void);
const volatile sig_atomic_t *launch_stop_flag(void);

#endif
