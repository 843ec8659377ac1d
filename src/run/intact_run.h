/* Runs a case without its failure. */
#ifndef AMERTA_RUN_INTACT_RUN_H
#define AMERTA_RUN_INTACT_RUN_H

#include "run/run.h"

/* Collective. Opens and fills `options->intact`. Without an overseer this is an ordinary run under
 * a name of its own, which can be stopped and restarted. */
bool intact_run(const Case *c, const Team *team, const RunOptions *options, Status *status);

#endif
