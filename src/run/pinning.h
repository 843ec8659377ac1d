/* The warning that OpenMP has put several ranks on one core. */
#ifndef AMERTA_RUN_PINNING_H
#define AMERTA_RUN_PINNING_H

#include "run/log.h"
#include "solver/grid/resources.h"

void warn_of_pinning(const Resources *resources, Log *log);

#endif
