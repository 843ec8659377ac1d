#include "study/ensemble/ensemble_map.h"

#include <stdio.h>
#include <stdlib.h>

#include "io/json.h"
#include "run/flood_map.h"
#include "run/level_jumps.h"

typedef struct {
    const Case *c;
    const RecordLayout *layout;
    const EnsembleResults *results;
    const double *levels;
} MappedResults;

static void add_percentile(Text *json, const char *quantity, PercentileId id, double value)
{
    Word name;
    snprintf(name.text, sizeof name.text, "%s_p%02d", quantity, (int)PERCENTILE_POINTS[id]);
    json_number(json, name.text, value != FILL_VALUE ? value : NAN);
}

static void add_section_results(const void *context, size_t section, Text *json)
{
    const MappedResults *mapped = context;
    const Survey *survey = &mapped->c->survey;
    json_number(json, "x", survey->sections[section].shape.x);
    json_number(json, "z", mapped->c->sections.table[section].z);
    for (PercentileId id = 0; id < PERCENTILES; id++) {
        const double level = mapped->levels[id * survey->count + section];
        double width;
        json->failed |= !section_flooded_width(&survey->sections[section].shape, level, &width);
        add_percentile(json, "eta_max", id, level);
        add_percentile(json, "top_width_max", id, width);
    }
}

static void add_gauge_results(const void *context, size_t gauge, Text *json)
{
    const MappedResults *mapped = context;
    const EnsembleResults *results = mapped->results;
    for (PeakColumn column = 0; column < PEAK_COLUMNS; column++) {
        const bool applies = record_item(mapped->layout, ITEM_PEAK, (int)column);
        for (PercentileId id = 0; applies && id < PERCENTILES; id++) {
            add_percentile(json, PEAK_VARIABLES[column]->name, id,
                           results_at_gauge(results, gauge, column)->percentiles[id].value);
        }
    }
    json_number(json, "arrival_probability",
                results_at_gauge(results, gauge, PEAK_ARRIVAL_TIME)->probability.value);
    json_number(json, "flooded_probability",
                results_at_gauge(results, gauge, PEAK_ETA_MAX)->probability.value);
}

/* A level is extrapolated at an end or a structure, where it could fall short of that of a lower
 * percentile. */
static void find_levels(const Case *c, const EnsembleResults *results, double *levels)
{
    const size_t count = c->survey.count;
    for (PercentileId id = 0; id < PERCENTILES; id++) {
        for (size_t k = 0; k < count; k++) {
            const double level = section_level_among(c, k, results_in_cells(results, c, id));
            levels[id * count + k] = id > 0 ? fmax(level, levels[(id - 1) * count + k]) : level;
        }
    }
}

/* As the levels are. Free each percentile's, even after a failure. */
static bool find_jumps(const Case *c, const EnsembleResults *results, LevelJumps *jumps,
                       Status *status)
{
    for (PercentileId id = 0; id < PERCENTILES; id++) {
        if (!level_jumps_among(c, results_in_cells(results, c, id), &jumps[id], status)) {
            return false;
        }
        for (size_t k = 0; id > 0 && k < jumps[id].count; k++) {
            double *depth = jumps[id].all[k].depth;
            for (Side side = LEFT; side < SIDES; side++) {
                depth[side] = fmax(depth[side], jumps[id - 1].all[k].depth[side]);
            }
        }
    }
    return true;
}

Path ensemble_map_path(const EnsemblePlan *plan)
{
    const Path usual = ensemble_path(plan, MAP_SUFFIX);
    return file_starts_with(usual.text, RUN_MAP_START) ? ensemble_path(plan, SECOND_MAP_SUFFIX)
                                                       : usual;
}

static bool remove_earlier(Path path, Status *status)
{
    return !file_starts_with(path.text, ENSEMBLE_MAP_START) || file_remove(path.text, status);
}

bool ensemble_map_write(const EnsemblePlan *plan, const EnsembleResults *results, Log *log,
                        Status *status)
{
    const Case *c = plan->base;
    if (!remove_earlier(ensemble_path(plan, MAP_SUFFIX), status) ||
        !remove_earlier(ensemble_path(plan, SECOND_MAP_SUFFIX), status) || !results->cells) {
        return status_ok(status);
    }
    double *levels = allocate(PERCENTILES * c->survey.count, sizeof *levels, status);
    LevelJumps jumps[PERCENTILES] = {0};
    if (levels && find_jumps(c, results, jumps, status)) {
        find_levels(c, results, levels);
        const MappedResults mapped = {c, &plan->layout, results, levels};
        Text json = {0};
        flood_map_json(&(FloodMap){c, PERCENTILES, PERCENTILE_POINTS, levels, jumps,
                                   add_section_results, add_gauge_results, &mapped},
                       log, &json);
        if (text_complete(&json, status)) {
            file_replace(ensemble_map_path(plan).text, json.data, status);
        }
        text_free(&json);
    }
    for (PercentileId id = 0; id < PERCENTILES; id++) {
        free(jumps[id].all);
    }
    free(levels);
    return status_ok(status);
}
