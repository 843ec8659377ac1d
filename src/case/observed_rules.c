/* The rules of the observations that a run is compared with. */
#include <math.h>
#include <stdlib.h>

#include "case/validation.h"
#include "input/quantity.h"

/* A table with x has it as its axis, and may lack the time. One gauge's record has the time. */
enum { AXIS, FIRST_QUANTITY, TIME_BESIDE_X = FIRST_QUANTITY + OBSERVED_QUANTITIES };

static TableForm observed_form(const Resolver *r, bool has_x)
{
    TableForm form = {has_x ? "time, x, and h, eta or discharge" : "time, and h, eta or discharge",
                      OBSERVED_QUANTITIES,
                      {TIME_COLUMN,
                       {"h", "depth waterdepth", UNIT_METRE, RANGE_ANY, .topic = TOPIC_DEPTH},
                       {"eta", LEVEL_ALIASES, UNIT_METRE, RANGE_ANY, .topic = TOPIC_LEVEL},
                       resolver_discharge_column(r)},
                      .any_order = true};
    for (size_t column = FIRST_QUANTITY; column < TIME_BESIDE_X; column++) {
        form.columns[column].may_be_empty = true;
    }
    if (has_x) {
        form.columns[TIME_BESIDE_X] = form.columns[AXIS];
        form.columns[AXIS] = (Column)X_COLUMN;
    }
    return form;
}

/* Rows without a value say nothing, and those outside the run cannot be compared. */
static void take_observations(Resolver *r, const Table *table, double x, ObservedQuantity quantity)
{
    Case *c = r->c;
    const double *values = table->values[FIRST_QUANTITY + quantity];
    const double *times = table->values[isnan(x) ? TIME_BESIDE_X : AXIS];
    Observation *grown =
        values
            ? faults_need(&r->faults, realloc(c->observations,
                                              (c->observation_count + table->rows) * sizeof *grown))
            : NULL;
    for (size_t row = 0; grown && row < table->rows; row++) {
        const double place = isnan(x) && table->values[AXIS] ? table->values[AXIS][row] : x;
        const double time = times ? times[row] : NAN;
        if (!isnan(values[row]) && !(time < 0 || time > c->t_final)) {
            grown[c->observation_count++] = (Observation){time, place, quantity, values[row]};
        }
    }
    c->observations = grown ? grown : c->observations;
}

/* `x` is the position of every row, or NAN if each has its own. */
static void read_table(Resolver *r, const Setting *setting, Span text, double x, Repeat *repeat)
{
    const TableForm form = observed_form(r, isnan(x));
    Table table;
    if (!value_table(r, setting, text, &form, &table, &repeat->path)) {
        return;
    }
    double *times = table.values[isnan(x) ? TIME_BESIDE_X : AXIS];
    bool good =
        !table.dated || calendar_shift(r, setting, table.zones.count > 0, times, table.rows);
    for (size_t row = 0; good && isnan(x) && row < table.rows; row++) {
        good = resolver_check_position(r, setting, &table.values[AXIS][row]);
    }
    if (good && isnan(x) && times && span_is(span_of(table.headings[AXIS].text), "station")) {
        faults_warn(&r->faults, setting_place(setting),
                    "the column 'station' is taken as x, in m; if it numbers a gauge, give the "
                    "gauge's position before the path, and if not, head it x");
    }
    const size_t before = r->c->observation_count;
    for (ObservedQuantity quantity = 0; good && quantity < OBSERVED_QUANTITIES; quantity++) {
        take_observations(r, &table, x, quantity);
    }
    if (good && r->c->observation_count == before) {
        faults_warn(
            &r->faults, setting_place(setting),
            "no row has a value from t = 0 to t_final, so nothing is compared; check the times");
    }
    repeat->checksum = table_checksum(&table);
    table_free(&table);
}

static bool starts_with_position(Resolver *r, const Setting *setting)
{
    Span rest = span_of(setting->value);
    const Quantity first = quantity_scan(span_take_word(&rest));
    return first.number.form == NUMBER_OK && !span_empty(rest) &&
           (span_empty(first.unit) || unit_scale(first.unit, UNIT_METRE) > 0) &&
           !value_is_file(r, setting, span_of(setting->value));
}

static void read_observed(Resolver *r, const Setting *setting)
{
    Repeat *repeat = repeat_add(r, setting);
    if (!starts_with_position(r, setting)) {
        read_table(r, setting, span_of(setting->value), NAN, repeat);
        return;
    }
    Text table = {0};
    if (repeat_read(r, setting, &(Part){&RANGE_ANY, UNIT_METRE, false}, 1, repeat, &table) &&
        resolver_check_position(r, setting, &repeat->numbers[0])) {
        read_table(r, setting, span_of(text_string(&table)), repeat->numbers[0], repeat);
    }
    text_free(&table);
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
