/* The map of an ensemble, with an outline for each percentile. On rank 0 alone. */
#ifndef AMERTA_STUDY_ENSEMBLE_ENSEMBLE_MAP_H
#define AMERTA_STUDY_ENSEMBLE_ENSEMBLE_MAP_H

#include "study/ensemble/ensemble_file.h"

/* It leaves the usual name to the map of a run, if one is there. */
Path ensemble_map_path(const EnsemblePlan *plan);

/* Also removes the map of an earlier ensemble of this name. */
bool ensemble_map_write(const EnsemblePlan *plan, const EnsembleResults *results, Log *log,
                        Status *status);

#endif
