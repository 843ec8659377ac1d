/* The CSV files and the map that a run writes under its own name. */
#ifndef AMERTA_RUN_OUTPUT_TABLES_H
#define AMERTA_RUN_OUTPUT_TABLES_H

#include "run/flood_map.h"
#include "run/run_spec.h"

typedef enum {
    TABLE_METRICS,
    TABLE_GAUGES,
    TABLE_PEAKS,
    TABLE_OBSERVED,
    TABLE_POINTS,
    TABLE_SECTIONS,
    TABLE_MAP,
    TABLES
} TableId;

static const char *const TABLE_SUFFIX[TABLES] = {
    "_metrics.csv",         "_gauges.csv",   "_peaks.csv", "_observed.csv",
    "_observed_points.csv", "_sections.csv", MAP_SUFFIX};

static inline bool table_is_written(const Case *c, TableId id)
{
    if (id == TABLE_MAP) {
        return survey_has_map(&c->survey);
    }
    if (id == TABLE_METRICS || id == TABLE_SECTIONS) {
        return c->save_csv && (id == TABLE_METRICS || c->is_surveyed);
    }
    return id == TABLE_GAUGES || id == TABLE_PEAKS ? c->gauge_count > 0 : c->observation_count > 0;
}

#endif
