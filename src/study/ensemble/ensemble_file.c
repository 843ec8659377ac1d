/* The journal holds one member after another, but a percentile needs one value of all members. So
 * each rank in turn takes a strip of all the records, writes it, and finds its statistics. */
#include "study/ensemble/ensemble_file.h"

#include <stdlib.h>
#include <string.h>

#include "analysis/probe.h"
#include "study/ensemble/ensemble_schema.h"

typedef struct {
    const MemberStore *store;
    const EnsemblePlan *plan;
    Dataset *file;
    Statistician statistician;
    double *values;          /* of a strip */
    ResultStatistics *found; /* for each of its columns */
    double *derived;         /* one variable of those */
    EnsembleResults *results;
} Transposer;

static double derived_value(const ResultStatistics *found, Derivation derivation, int64_t entry)
{
    switch (derivation) {
    case DERIVED_PERCENTILES:
        return found->percentiles[entry].value;
    case DERIVED_ERRORS:
        return found->percentiles[entry].error;
    case DERIVED_SHARES:
        return found->shares[entry];
    case DERIVED_PROBABILITY:
        return found->probability.value;
    default:
        return found->probability.error;
    }
}

static bool put_derived(const Transposer *t, ItemStrip strip, Derivation derivation, Status *status)
{
    const DerivedVariable variable = derived_variable(t->plan, strip.item, derivation);
    if (!variable.name[0]) {
        return true;
    }
    const int64_t entries = variable.axis.name ? variable.axis.length : 1;
    for (int64_t entry = 0; entry < entries; entry++) {
        for (int64_t column = 0; column < strip.columns; column++) {
            const double value = derived_value(&t->found[column], derivation, entry);
            t->derived[entry * strip.columns + column] = isfinite(value) ? value : FILL_VALUE;
        }
    }
    const Block block =
        variable.axis.name
            ? strip_block(strip, entries)
            : (Block){1, {strip.columns > 0 ? strip.first : 0}, {strip.columns}, false};
    return dataset_write_block(t->file, variable.name, block, t->derived, status);
}

static bool is_greatest_depth_or_discharge(const RecordItem *item)
{
    return item->kind == ITEM_FIGURE || item_is(item, ITEM_PEAK, PEAK_H_MAX) ||
           item_is(item, ITEM_PEAK, PEAK_DISCHARGE_MAX) ||
           item_is(item, ITEM_ENVELOPE, VAR_H_MAX) ||
           item_is(item, ITEM_ENVELOPE, VAR_DISCHARGE_MAX);
}

static void keep_for_map(const Transposer *t, int source, int64_t cell,
                         const ResultStatistics *found)
{
    for (PercentileId id = 0; id < PERCENTILES; id++) {
        CellPeak *peak = &results_in_cells(t->results, t->plan->base, id)[cell];
        const double value = found->percentiles[id].value;
        peak->h = source == VAR_H_MAX ? value : peak->h;
        peak->discharge = source == VAR_DISCHARGE_MAX ? value : peak->discharge;
    }
}

static void find_statistics(const Transposer *t, ItemStrip strip)
{
    const RecordItem *item = strip.item;
    EnsembleResults *results = t->results;
    for (int64_t column = 0; column < strip.columns; column++) {
        const ResultStatistics found = statistics_of(&t->statistician, strip, t->values, column);
        t->found[column] = found;
        if (item->kind == ITEM_PEAK) {
            *results_at_gauge(results, (size_t)(strip.first + column), (PeakColumn)item->source) =
                found;
        } else if (item->kind == ITEM_FIGURE) {
            *results_at_dam(results, t->plan->base) = found;
        } else if (item->kind == ITEM_ENVELOPE && results->cells) {
            keep_for_map(t, item->source, strip.first + column, &found);
        }
        for (size_t k = 0; k < MAX_VARIED && is_greatest_depth_or_discharge(item); k++) {
            results->greatest_share[k] =
                fmax(results->greatest_share[k],
                     found.shares[k] - shares_chance(&t->statistician.fit, found.shares));
        }
    }
}

static bool put_strip(const Transposer *t, ItemStrip strip, Status *status)
{
    if (!store_read(t->store, strip, t->values, status) ||
        !dataset_write_block(t->file, strip.item->name,
                             strip_block(strip, t->plan->ensemble->members), t->values, status)) {
        return false;
    }
    if (item_has_percentiles(t->plan, strip.item)) {
        find_statistics(t, strip);
    }
    for (Derivation derivation = 0; derivation < DERIVATIONS && status_ok(status); derivation++) {
        put_derived(t, strip, derivation, status);
    }
    return status_ok(status);
}

static bool put_item(const Transposer *t, const RecordItem *item, Status *status)
{
    const Team *team = t->plan->team;
    const int64_t width = strip_width(t->plan, item);
    const int64_t per_row = (item->columns + width - 1) / width;
    const int64_t strips = item->rows * per_row;
    for (int64_t round = 0; round < strips && status_ok(status); round += team->size) {
        const int64_t own = round + team->rank;
        ItemStrip strip = {item, own / per_row, own % per_row * width, 0};
        if (own < strips) {
            strip.columns =
                item->columns - strip.first < width ? item->columns - strip.first : width;
        }
        put_strip(t, strip, status);
    }
    return status_ok(status);
}

static bool share_results(const Transposer *t, Status *status)
{
    const EnsemblePlan *plan = t->plan;
    EnsembleResults *results = t->results;
    const size_t doubles =
        (plan->base->gauge_count * PEAK_COLUMNS + 1) * sizeof(ResultStatistics) / sizeof(double);
    const ItemStrip reasons = {record_item(&plan->layout, ITEM_REASON, 0), 0, 0,
                               team_leads(plan->team) ? REASON_DOUBLES : 0};
    const size_t mapped = PERCENTILES * (size_t)plan->base->nx * sizeof(CellPeak) / sizeof(double);
    return (!results->cells ||
            probes_share(plan->team, (double *)results->cells, mapped, status)) &&
           probes_share(plan->team, (double *)results->peaks, doubles, status) &&
           team_max(plan->team, results->greatest_share, MAX_VARIED, status) &&
           store_read(t->store, reasons, (double *)results->reasons, status);
}

static bool make_room(Transposer *t, Status *status)
{
    const EnsemblePlan *plan = t->plan;
    const size_t members = (size_t)plan->ensemble->members;
    size_t width = 1;
    for (size_t k = 0; k < plan->layout.count; k++) {
        const size_t own = (size_t)strip_width(plan, &plan->layout.items[k]);
        width = own > width ? own : width;
    }
    *t->results = (EnsembleResults){
        .peaks =
            allocate(plan->base->gauge_count * PEAK_COLUMNS + 1, sizeof(ResultStatistics), status),
        .reasons = allocate(team_leads(plan->team) ? members : 0, REASON_ROOM, status)};
    if (!plan->ensemble->scenarios && survey_has_map(&plan->base->survey)) {
        t->results->cells =
            allocate(PERCENTILES * (size_t)plan->base->nx, sizeof(CellPeak), status);
    }
    for (size_t k = 0; k < MAX_VARIED; k++) {
        t->results->greatest_share[k] = -1;
    }
    t->values = allocate(members * width, sizeof *t->values, status);
    t->found = allocate(width, sizeof *t->found, status);
    t->derived = allocate(width * MAX_VARIED, sizeof *t->derived, status);
    statistician_open(&t->statistician, t->store, status);
    return team_agree(plan->team, status);
}

bool ensemble_file_write(const MemberStore *store, EnsembleResults *results, Status *status)
{
    const EnsemblePlan *plan = store->plan;
    Transposer t = {store, plan, .results = results};
    t.file = make_room(&t, status) ? ensemble_file_create(plan, status) : NULL;
    for (size_t k = 0; t.file && k < plan->layout.count && status_ok(status); k++) {
        put_item(&t, &plan->layout.items[k], status);
    }
    if (dataset_close(t.file, status)) {
        share_results(&t, status);
    }
    statistician_close(&t.statistician);
    free(t.values);
    free(t.found);
    free(t.derived);
    return status_ok(status);
}

void ensemble_results_free(EnsembleResults *results)
{
    free(results->peaks);
    free(results->reasons);
    free(results->cells);
}
