/* NAME_flood.geojson, of a run or of an ensemble. On rank 0 alone. */
#ifndef AMERTA_RUN_FLOOD_MAP_H
#define AMERTA_RUN_FLOOD_MAP_H

#include "analysis/map/flood_outline.h"
#include "analysis/section_water.h"
#include "run/gauge_peaks.h"
#include "run/log.h"

#define MAP_SUFFIX "_flood.geojson"

/* The name of an ensemble's map while a run's map has the other. */
static const char SECOND_MAP_SUFFIX[] = "_ensemble" MAP_SUFFIX;

/* How the maps of the two have begun in every release. */
#define RUN_MAP_START "{\"type\":\"FeatureCollection\",\"source\":\"amerta-mpi run\""
#define ENSEMBLE_MAP_START "{\"type\":\"FeatureCollection\",\"source\":\"amerta-mpi ensemble\""

/* Adds the results at one section or gauge to its properties, with io/json.h. */
typedef void MapResults(const void *context, size_t index, Text *json);

typedef struct {
    const Case *c; /* its survey has a map */
    size_t outline_count;
    const double *percentiles; /* of each outline; NULL for a run */
    const double *levels;      /* for each outline, one for each section; NAN where it is dry */
    const LevelJumps *jumps;   /* for each outline */
    MapResults *at_section, *at_gauge;
    const void *context;
} FloodMap;

/* If memory runs out, the text is marked as failed. It logs what a reader of the map must know. */
void flood_map_json(const FloodMap *map, Log *log, Text *json);

/* The same, for a run. */
void run_map_json(const Case *c, const SectionWater *water, LevelJumps jumps,
                  const GaugePeaks *peaks, Log *log, Text *json);

#endif
