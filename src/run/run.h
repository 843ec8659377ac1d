/* A whole run: from a case to its files, with checkpoints and restarts. */
#ifndef AMERTA_RUN_RUN_H
#define AMERTA_RUN_RUN_H

#include "run/run_options.h"

/* Collective. Stopping early is a failure with STATUS_STOPPED. */
bool run_case(const Case *c, const Team *team, const RunOptions *options, RunSummary *summary,
              Status *status);

/* Collective. Whether `path` is the finished result of this very case. */
bool run_result_matches(const Case *c, bool is_level, const Team *team, const char *path,
                        Status *status);

#endif
