/* The rules of gauges, and of the observations that a run is compared with. */
#include <float.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "base/hash.h"
#include "case/validation.h"

enum { DEFAULT_GAUGE_SAMPLES = 500 };
enum { GAUGE_X, GAUGE_NAME };
enum { OBSERVED_X, OBSERVED_FIRST, OBSERVED_TIME = OBSERVED_FIRST + OBSERVED_QUANTITIES };

/* Takes an item of a list that is separated by spaces, semicolons, or commas before a space. */
static Span take_item(Span *rest)
{
    *rest = span_trim(*rest);
    Span item = {rest->begin, rest->begin};
    while (item.end < rest->end && !strchr(" ;", *item.end)) {
        item.end++;
    }
    rest->begin = item.end + (item.end < rest->end);
    item.end -= !span_empty(item) && item.end[-1] == ',';
    return item;
}

/* Whether an item may be a part of a number, as in "1 000", or two of them, as in "10,20". */
static bool is_doubtful(Span item, bool alone)
{
    if (span_has(item, ",")) {
        return alone || number_scan(item).form != NUMBER_OK;
    }
    return !alone && span_length(item) >= 3 && item.begin[0] == '0' && is_digit(item.begin[1]);
}

static void read_gauge(Resolver *r, const Setting *setting, Span item)
{
    Case *c = r->c;
    double x;
    if (is_doubtful(item, span_length(item) == strlen(setting->value))) {
        faults_error(&r->faults, setting_place(setting),
                     "'%s' is ambiguous; write positions with a decimal point and no thousands "
                     "separator, and with spaces between them",
                     span_excerpt(item).text);
    } else if (value_number(r, setting, item, &x)) {
        resolver_check_position(r, setting, &x);
        c->gauges[c->gauge_count++] = x;
    }
}

static void read_gauges(Resolver *r, const Setting *setting)
{
    size_t count = 0;
    for (Span rest = span_of(setting->value); !span_empty(rest);) {
        count += !span_empty(take_item(&rest));
    }
    if (count == 0 || count > MAX_GAUGES) {
        resolver_refuse(r, KEY_GAUGES, "there are %zu positions; give from 1 to %d", count,
                        MAX_GAUGES);
        return;
    }
    r->c->gauges = faults_need(&r->faults, calloc(count, sizeof(double)));
    for (Span rest = span_of(setting->value); r->c->gauges && !span_empty(rest);) {
        const Span item = take_item(&rest);
        if (!span_empty(item)) {
            read_gauge(r, setting, item);
        }
    }
}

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
    const TableForm form = {"name, x", 0, .any_order = true,
                            .columns = {X_COLUMN,
                                        {"name", "gauge gage label id site place point location",
                                         UNIT_TEXT, .range = RANGE_ANY}}};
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

/* A list starts with a number, and has no words but units. */
static bool names_table(Span value)
{
    for (Span rest = value; !span_empty(rest);) {
        const Span item = take_item(&rest);
        Span extension = item;
        span_take_until(&extension, '.');
        if (span_has(item, "/") || (!span_empty(extension) && is_letter(*extension.begin) &&
                                    ascii_lower(*extension.begin) != 'e')) {
            return true;
        }
    }
    return is_letter(*value.begin) && number_scan(value).form == NUMBER_MALFORMED;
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
    } else if (names_table(span_of(setting->value))) {
        read_gauge_table(r, setting);
    } else {
        read_gauges(r, setting);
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
    const TableForm form = {
        "time, x, and h, eta or discharge", OBSERVED_QUANTITIES, .any_order = true,
        .columns = {
            X_COLUMN,
            {"h", "depth waterdepth hmax maxdepth", UNIT_METRE, RANGE_ANY, .may_be_empty = true},
            {"eta", LEVEL_ALIASES " etamax maxlevel observedlevel observedmaxlevel", UNIT_METRE,
             RANGE_ANY, .may_be_empty = true},
            {"discharge", DISCHARGE_ALIASES " dischargemax", resolver_discharge_unit(r), RANGE_ANY,
             .may_be_empty = true},
            TIME_COLUMN}};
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
