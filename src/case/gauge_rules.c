/* The rules of gauges, and of the observations that a run is compared with. */
#include <float.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "base/hash.h"
#include "case/gauge_list.h"
#include "case/validation.h"

enum { DEFAULT_GAUGE_SAMPLES = 500 };
enum { GAUGE_X, GAUGE_NAME };
enum { OBSERVED_X, OBSERVED_FIRST, OBSERVED_TIME = OBSERVED_FIRST + OBSERVED_QUANTITIES };

static void take_gauge_table(Resolver *r, const Setting *setting, Table *table)
{
    Case *c = r->c;
    c->gauges = table->values[GAUGE_X];
    c->gauge_names = table->labels;
    c->gauge_count = table->rows;
    table->values[GAUGE_X] = NULL;
    table->labels = NULL;
    uint64_t *sum = &c->origin->table_sum[KEY_GAUGES];
    for (size_t i = 0; i < c->gauge_count; i++) {
        resolver_check_position(r, setting, &c->gauges[i]);
        *sum +=
            hash_doubles(&c->gauges[i], 1, c->gauge_names ? i + hash_string(c->gauge_names[i]) : i);
        for (size_t other = 0; c->gauge_names && other < i && !r->faulty[KEY_GAUGES]; other++) {
            if (strcmp(c->gauge_names[other], c->gauge_names[i]) == 0) {
                resolver_refuse(r, KEY_GAUGES,
                                "lines %zu and %zu of the table both name '%s'; rename one",
                                table->lines[other], table->lines[i],
                                span_excerpt(span_of(c->gauge_names[i])).text);
            }
        }
    }
}

static void read_gauge_table(Resolver *r, const Setting *setting)
{
    const TableForm form = {
        "name, x", 0, .any_order = true, .may_be_bare = true,
        .columns = {{"x", "chainage distance dist position", UNIT_METRE, RANGE_ANY,
                     .topic = TOPIC_POSITION},
                    {"name", "gauge gage label id site station place point location", UNIT_TEXT,
                     .range = RANGE_ANY}}};
    Table table;
    if (!value_key_table(r, KEY_GAUGES, &form, &table)) {
        return;
    }
    if (table.rows > MAX_GAUGES) {
        resolver_refuse(r, KEY_GAUGES, "there are %zu positions; give from 1 to %d", table.rows,
                        MAX_GAUGES);
    } else {
        take_gauge_table(r, setting, &table);
    }
    table_free(&table);
}

void resolve_gauges(Resolver *r)
{
    Case *c = r->c;
    const double usual = c->output_interval > 0
                             ? c->output_interval
                             : fmax(c->t_final / DEFAULT_GAUGE_SAMPLES, DBL_TRUE_MIN);
    if (!r->given[KEY_GAUGE_INTERVAL]) {
        c->gauge_interval = usual;
    }
    c->origin->in_effect[KEY_GAUGE_INTERVAL] = true;
    c->origin->automatic[KEY_GAUGE_INTERVAL] = c->gauge_interval == usual;
    const Setting *setting = r->given[KEY_GAUGES];
    if (!setting) {
        resolver_set_aside(r, KEY_GAUGE_INTERVAL, "there are no gauges");
    } else if (!gauges_are_listed(span_of(setting->value))) {
        read_gauge_table(r, setting);
    } else {
        read_gauge_list(r, setting);
    }
}

/* Rows without a value say nothing, and those outside the run cannot be compared. */
static void take_observations(Resolver *r, const Table *table, ObservedQuantity quantity)
{
    Case *c = r->c;
    const double *values = table->values[OBSERVED_FIRST + quantity];
    const double *times = table->values[OBSERVED_TIME];
    Observation *grown =
        values
            ? faults_need(&r->faults, realloc(c->observations,
                                              (c->observation_count + table->rows) * sizeof *grown))
            : NULL;
    for (size_t row = 0; grown && row < table->rows; row++) {
        const double time = times ? times[row] : NAN;
        if (!isnan(values[row]) && !(time < 0 || time > c->t_final)) {
            grown[c->observation_count++] =
                (Observation){time, table->values[OBSERVED_X][row], quantity, values[row]};
        }
    }
    c->observations = grown ? grown : c->observations;
}

static void read_observed(Resolver *r, const Setting *setting)
{
    TableForm form = {"time, x, and h, eta or discharge",
                      OBSERVED_QUANTITIES,
                      {X_COLUMN,
                       {"h", "depth waterdepth", UNIT_METRE, RANGE_ANY, .topic = TOPIC_DEPTH},
                       {"eta", LEVEL_ALIASES, UNIT_METRE, RANGE_ANY, .topic = TOPIC_LEVEL},
                       resolver_discharge_column(r),
                       TIME_COLUMN},
                      .any_order = true};
    for (size_t column = OBSERVED_FIRST; column < OBSERVED_TIME; column++) {
        form.columns[column].may_be_empty = true;
    }
    Repeat *repeat = repeat_add(r, setting);
    Table table;
    if (!value_table(r, setting, span_of(setting->value), &form, &table, &repeat->path)) {
        return;
    }
    bool good = !table.dated || calendar_shift(r, setting, table.zones.count > 0,
                                               table.values[OBSERVED_TIME], table.rows);
    for (size_t row = 0; good && row < table.rows; row++) {
        good = resolver_check_position(r, setting, &table.values[OBSERVED_X][row]);
    }
    const size_t before = r->c->observation_count;
    for (ObservedQuantity quantity = 0; good && quantity < OBSERVED_QUANTITIES; quantity++) {
        take_observations(r, &table, quantity);
    }
    if (good && r->c->observation_count == before) {
        faults_warn(
            &r->faults, setting_place(setting),
            "no row has a value from t = 0 to t_final, so nothing is compared; check the times");
    }
    repeat->checksum = table_checksum(&table);
    table_free(&table);
}

static int order_of(double a, double b)
{
    return isnan(a) || isnan(b) ? !!isnan(a) - !!isnan(b) : (a > b) - (a < b);
}

static int compare_observations(const void *first, const void *second)
{
    const Observation *a = first;
    const Observation *b = second;
    const int orders[] = {order_of(a->x, b->x), order_of(a->quantity, b->quantity),
                          order_of(a->time, b->time)};
    for (size_t i = 0; i < COUNT_OF(orders); i++) {
        if (orders[i] != 0) {
            return orders[i];
        }
    }
    return order_of(a->value, b->value);
}

void resolve_observed(Resolver *r)
{
    for (const Setting *setting = NULL; (setting = repeat_next(r, KEY_OBSERVED, setting));) {
        read_observed(r, setting);
    }
    if (r->c->observation_count > 0) {
        qsort(r->c->observations, r->c->observation_count, sizeof *r->c->observations,
              compare_observations);
    }
}
