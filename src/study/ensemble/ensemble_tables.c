#include "study/ensemble/ensemble_tables.h"

#include "io/csv.h"

static const char *const OPENINGS[ENSEMBLE_CSVS] = {"member,name,status", "name,x,quantity",
                                                    "name,x,quantity"};

/* What is unknown, and the time of what never came, are empty fields. */
static void add_value(Text *csv, double value)
{
    csv_number(csv, isfinite(value) && value != FILL_VALUE ? value : NAN);
}

static void add_varied_keys(const Ensemble *ensemble, Text *csv)
{
    for (size_t input = 0; input < ensemble->varied_count; input++) {
        csv_text(csv, ensemble->varied[input].name);
    }
}

static void add_reason(const char *lines, Text *csv)
{
    Text joined = {0};
    for (Span rest = span_of(lines); !span_empty(rest);) {
        const Span line = span_take_until(&rest, '\n');
        text_add(&joined, "%.*s%s", (int)span_length(line), line.begin,
                 span_empty(rest) ? "" : ". ");
    }
    csv_text(csv, text_string(&joined));
    csv->failed |= joined.failed;
    text_free(&joined);
}

static bool is_listed(const RecordItem *item)
{
    return item->kind == ITEM_FIGURE && item->source > FIGURE_STATUS;
}

static void add_members(const MemberStore *store, const EnsembleResults *results, Text *csv)
{
    const Ensemble *ensemble = store->plan->ensemble;
    const RecordLayout *layout = &store->plan->layout;
    add_varied_keys(ensemble, csv);
    for (size_t k = 0; k < layout->count; k++) {
        if (is_listed(&layout->items[k])) {
            csv_text(csv, layout->items[k].name);
        }
    }
    text_add(csv, ",reason\n");
    for (int64_t member = 0; member < ensemble->members; member++) {
        const double *figures = store->figures[member].of;
        csv_number(csv, (double)member);
        csv_text(csv, ensemble->scenarios ? ensemble->scenarios[member].name : "");
        csv_text(csv, MEMBER_STATUS_NAMES[(int)figures[FIGURE_STATUS]]);
        for (size_t input = 0; input < ensemble->varied_count; input++) {
            csv_number(csv, ensemble_draw(ensemble, member, input).value);
        }
        for (size_t k = 0; k < layout->count; k++) {
            if (is_listed(&layout->items[k])) {
                add_value(csv, figures[layout->items[k].source]);
            }
        }
        add_reason(results_reason(results, member), csv);
        csv_end_row(csv);
    }
}

/* A row of either table of statistics. */
typedef struct {
    const char *name, *quantity;
    double x;
    const ResultStatistics *statistics;
    double reached, threshold; /* these three are the gauge's, and alike in all its rows */
    SampleEstimate flooded;
} ResultRow;

static void add_row(const Ensemble *ensemble, EnsembleCsv id, ResultRow row, Text *csv)
{
    csv_text(csv, row.name);
    text_add(csv, ",%s,%s", number_word(row.x).text, row.quantity); /* the name may be empty */
    for (size_t input = 0; id == SENSITIVITY_CSV && input < ensemble->varied_count; input++) {
        add_value(csv, row.statistics->shares[input]);
    }
    if (id == PERCENTILES_CSV) {
        const SampleEstimate *at = row.statistics->percentiles;
        const double numbers[] = {at[P05].value,     at[P50].value,    at[P95].value, at[P05].error,
                                  at[P50].error,     at[P95].error,    row.reached,   row.threshold,
                                  row.flooded.value, row.flooded.error};
        for (size_t k = 0; k < COUNT_OF(numbers); k++) {
            add_value(csv, numbers[k]);
        }
    }
    csv_end_row(csv);
}

static void add_statistics(const EnsemblePlan *plan, const EnsembleResults *results, EnsembleCsv id,
                           Text *csv)
{
    const Case *base = plan->base;
    if (id == PERCENTILES_CSV) {
        text_add(csv, ",p05,p50,p95,p05_error,p50_error,p95_error,arrival_probability,threshold,"
                      "flooded_probability,flooded_probability_error");
    } else {
        add_varied_keys(plan->ensemble, csv);
    }
    csv_end_row(csv);
    for (size_t gauge = 0; gauge < base->gauge_count; gauge++) {
        ResultRow row = {.name = base->gauge_names ? base->gauge_names[gauge] : "",
                         .x = base->gauges[gauge],
                         .reached =
                             results_at_gauge(results, gauge, PEAK_ARRIVAL_TIME)->probability.value,
                         .threshold = case_threshold(base, gauge),
                         .flooded = results_at_gauge(results, gauge, PEAK_ETA_MAX)->probability};
        for (PeakColumn column = 0; column < PEAK_COLUMNS; column++) {
            row.quantity = PEAK_VARIABLES[column]->name;
            row.statistics = results_at_gauge(results, gauge, column);
            const bool needs_threshold = column == PEAK_FLOODED_TIME || column == PEAK_FLOOD_DEPTH;
            if (record_item(&plan->layout, ITEM_PEAK, (int)column) &&
                !(needs_threshold && isnan(row.threshold))) {
                add_row(plan->ensemble, id, row, csv);
            }
        }
    }
    const RecordItem *outflow = record_item(&plan->layout, ITEM_FIGURE, FIGURE_DAM_DISCHARGE_MAX);
    if (outflow) {
        const ResultRow row = {"",
                               outflow->name,
                               base->dam.stands ? base->dam.x : base->x_start,
                               results_at_dam(results, base),
                               NAN,
                               NAN,
                               {NAN, NAN}};
        add_row(plan->ensemble, id, row, csv);
    }
}

bool ensemble_tables_write(const MemberStore *store, const EnsembleResults *results, Status *status)
{
    const EnsemblePlan *plan = store->plan;
    for (EnsembleCsv id = 0; id < ENSEMBLE_CSVS && status_ok(status); id++) {
        const Path path = ensemble_path(plan, ENSEMBLE_CSV_SUFFIX[id]);
        if (!ensemble_has_csv(plan, id)) {
            if (file_starts_with(path.text, OPENINGS[id])) {
                file_remove(path.text, status);
            }
            continue;
        }
        Text csv = {0};
        text_add(&csv, "%s", OPENINGS[id]);
        if (id == MEMBERS_CSV) {
            add_members(store, results, &csv);
        } else {
            add_statistics(plan, results, id, &csv);
        }
        if (text_complete(&csv, status)) {
            file_replace(path.text, csv.data, status);
        }
        text_free(&csv);
    }
    return status_ok(status);
}
