#include "study/ensemble/member_statistics.h"

#include <stdlib.h>
#include <string.h>

#include "analysis/stage.h"

bool statistician_open(Statistician *statistician, const MemberStore *store, Status *status)
{
    const Ensemble *ensemble = store->plan->ensemble;
    const size_t members = (size_t)ensemble->members, inputs = ensemble->varied_count;
    *statistician = (Statistician){store, .values = allocate(members, sizeof(double), status)};
    DrawnInput *drawn = allocate(members * inputs, sizeof *drawn, status);
    for (size_t member = 0; drawn && member < members; member++) {
        if (member_has_results(&store->figures[member])) {
            for (size_t input = 0; input < inputs; input++) {
                drawn[statistician->count * inputs + input] =
                    ensemble_draw(ensemble, (int64_t)member, input);
            }
            statistician->count++;
        }
    }
    if (drawn) {
        shares_open(&statistician->fit, drawn, statistician->count, inputs, status);
    }
    free(drawn);
    return status_ok(status);
}

void statistician_close(Statistician *statistician)
{
    free(statistician->values);
    shares_close(&statistician->fit);
}

/* Scenarios are chosen, not drawn, so they have no statistics. */
bool item_has_percentiles(const EnsemblePlan *plan, const RecordItem *item)
{
    return !plan->ensemble->scenarios && item->kind != ITEM_REASON &&
           (item->kind != ITEM_FIGURE || item->source == FIGURE_DAM_DISCHARGE_MAX);
}

bool item_has_shares(const EnsemblePlan *plan, const RecordItem *item)
{
    return item_has_percentiles(plan, item) && item->kind != ITEM_SERIES;
}

ItemEvent item_event(const EnsemblePlan *plan, const RecordItem *item)
{
    static const char ARRIVAL[] = "probability that the water arrives before t_final";
    if (plan->ensemble->scenarios) {
        return (ItemEvent){0};
    }
    if (item_is(item, ITEM_PEAK, PEAK_ETA_MAX) && plan->base->gauge_thresholds) {
        return (ItemEvent){"flooded_probability", "probability that the threshold is passed"};
    }
    return item_is(item, ITEM_PEAK, PEAK_ARRIVAL_TIME)
               ? (ItemEvent){"gauge_arrival_probability", ARRIVAL}
           : item_is(item, ITEM_ENVELOPE, VAR_ARRIVAL_TIME)
               ? (ItemEvent){"arrival_probability", ARRIVAL}
               : (ItemEvent){0};
}

/* The level of a dry gauge is its bed, which may lie above the threshold. NAN if the gauge has no
 * threshold. */
static double flooding_level(const EnsemblePlan *plan, int64_t gauge)
{
    const Case *c = plan->base;
    const bool is_of_cells = plan->layout.version < FLOOD_STUDY_VERSION;
    const double bed =
        (is_of_cells ? stage_place_of_cell : stage_place)(c, c->gauges[gauge]).site.z;
    const double threshold = c->gauge_thresholds[gauge];
    return threshold < bed + H_FLOOR ? bed + H_FLOOR : threshold;
}

static SampleEstimate probability_of(const Statistician *statistician, ItemStrip strip,
                                     int64_t column)
{
    const EnsemblePlan *plan = statistician->store->plan;
    if (!item_event(plan, strip.item).name) {
        return (SampleEstimate){NAN, NAN};
    }
    const bool is_level = item_is(strip.item, ITEM_PEAK, PEAK_ETA_MAX);
    const double threshold = is_level ? flooding_level(plan, strip.first + column) : 0;
    size_t hits = 0;
    for (size_t k = 0; k < statistician->count; k++) {
        hits += is_level ? statistician->values[k] > threshold : statistician->values[k] < INFINITY;
    }
    return isnan(threshold) ? (SampleEstimate){NAN, NAN}
                            : sample_probability(hits, statistician->count);
}

/* The time of an event is the end of a step, so differences of a step or two mean nothing. Nor
 * do those of a level that the steady start leaves. */
static double resolution_of(const EnsemblePlan *plan, const RecordItem *item)
{
    static const double LEVEL_RESOLUTION = 1e-7; /* m */
    return strcmp(item->units, "s") == 0   ? 2 * plan->layout.t_final / plan->longest_steps
           : strcmp(item->units, "m") == 0 ? LEVEL_RESOLUTION
                                           : 0;
}

/* In a member that has results, what is missing is the time of something that never came; or, in
 * all members alike, what a gauge without a threshold lacks. */
ResultStatistics statistics_of(const Statistician *statistician, ItemStrip strip,
                               const double *values, int64_t column)
{
    const MemberStore *store = statistician->store;
    size_t count = 0;
    for (int64_t member = 0; member < store->plan->ensemble->members; member++) {
        const double value = values[member * strip.columns + column];
        if (member_has_results(&store->figures[member])) {
            statistician->values[count++] = value == FILL_VALUE ? INFINITY : value;
        }
    }
    ResultStatistics found = {.probability = probability_of(statistician, strip, column)};
    if (item_has_shares(store->plan, strip.item)) {
        shares_find(&statistician->fit, statistician->values,
                    resolution_of(store->plan, strip.item), found.shares);
    }
    sort_values(statistician->values, count);
    for (PercentileId id = 0; id < PERCENTILES; id++) {
        found.percentiles[id] =
            sample_percentile(statistician->values, count, PERCENTILE_POINTS[id] / 100);
    }
    return found;
}
