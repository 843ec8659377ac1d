/* Runs a case without its failure. */
#ifndef AMERTA_RUN_INTACT_RUN_H
#define AMERTA_RUN_INTACT_RUN_H

#include "run/run_options.h"

/* Collective. Opens `options->intact`, and fills it by `run`. Without an overseer this is an
 * ordinary run under a name of its own, which can be stopped and restarted. */
bool intact_run(CaseRunner *run, const Case *c, const Team *team, const RunOptions *options,
                Status *status);

#endif
