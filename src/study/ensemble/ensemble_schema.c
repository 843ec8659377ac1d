#include "study/ensemble/ensemble_schema.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "run/attributes.h"

/* A strip has at most this many values, unless one column has more. It is narrower where that gives
 * more ranks a strip, but not so narrow that reads and writes become small. */
enum { MOST_STRIP_VALUES = 1 << 19, LEAST_STRIP_WIDTH = 64, MOST_STRIP_WIDTH = 1 << 12 };

int64_t strip_width(const EnsemblePlan *plan, const RecordItem *item)
{
    const double columns = (double)item->columns;
    const double even = ceil((double)item->rows * columns / plan->team->size);
    const double fitting = fmax(floor(MOST_STRIP_VALUES / (double)plan->ensemble->members), 1);
    return (int64_t)fmin(fmin(fmax(even, LEAST_STRIP_WIDTH), columns),
                         fmin(fitting, MOST_STRIP_WIDTH));
}

static Axis member_axis(const EnsemblePlan *plan)
{
    return (Axis){"member", plan->ensemble->members, 0};
}

static Axis gauge_axis(const EnsemblePlan *plan)
{
    return (Axis){"gauge", (int64_t)plan->base->gauge_count, 0};
}

static Axis input_axis(const EnsemblePlan *plan)
{
    return (Axis){"input", (int64_t)plan->ensemble->varied_count, 0};
}

static const Axis PERCENTILE_AXIS = {"percentile", PERCENTILES, 0};

DerivedVariable derived_variable(const EnsemblePlan *plan, const RecordItem *item,
                                 Derivation derivation)
{
    static const struct {
        const char *suffix, *lead;
    } WORDS[DERIVATIONS] = {
        [DERIVED_PERCENTILES] = {"_percentiles", "percentiles of the "},
        [DERIVED_ERRORS] = {"_errors", "standard errors of the percentiles of the "},
        [DERIVED_SHARES] = {"_shares", "share that each input explains of the variance of the "},
        [DERIVED_PROBABILITY] = {"", ""},
        [DERIVED_PROBABILITY_ERROR] = {"_error", "standard error of the "}};
    const bool is_probability = derivation >= DERIVED_PROBABILITY;
    const ItemEvent of =
        is_probability ? item_event(plan, item) : (ItemEvent){item->name, item->long_name};
    const bool exists = is_probability                      ? of.name != NULL
                        : derivation == DERIVED_PERCENTILES ? item_has_percentiles(plan, item)
                                                            : item_has_shares(plan, item);
    DerivedVariable variable = {.units = derivation >= DERIVED_SHARES ? "1" : item->units};
    if (!is_probability) {
        variable.axis = derivation == DERIVED_SHARES ? input_axis(plan) : PERCENTILE_AXIS;
    }
    if (exists) {
        snprintf(variable.name, sizeof variable.name, "%s%s", of.name, WORDS[derivation].suffix);
        snprintf(variable.long_name, sizeof variable.long_name, "%s%s", WORDS[derivation].lead,
                 of.long_name);
    }
    return variable;
}

/* The axes of an item, after `first` if that has a name. */
static ArrayShape shape_of(const EnsemblePlan *plan, const RecordItem *item, Axis first)
{
    static const char *const COLUMNS[] = {[ITEM_REASON] = "reason_length",
                                          [ITEM_PEAK] = "gauge",
                                          [ITEM_SERIES] = "time",
                                          [ITEM_ENVELOPE] = "x"};
    const int64_t per_double = item->kind == ITEM_REASON ? sizeof(double) : 1;
    ArrayShape shape = {.is_text = item->kind == ITEM_REASON};
    if (first.name) {
        shape.axes[shape.count++] = (Axis){first.name, first.length, first.length};
    }
    if (item->kind == ITEM_SERIES) {
        shape.axes[shape.count++] = (Axis){"gauge", item->rows, 1};
    }
    if (item->kind != ITEM_FIGURE) {
        shape.axes[shape.count++] = (Axis){COLUMNS[item->kind], item->columns * per_double,
                                           strip_width(plan, item) * per_double};
    }
    return shape;
}

static void define_item(const EnsemblePlan *plan, Dataset *file, const RecordItem *item,
                        Status *status)
{
    for (Derivation derivation = 0; derivation < DERIVATIONS; derivation++) {
        const DerivedVariable derived = derived_variable(plan, item, derivation);
        const Variable variable = {derived.name, .long_name = derived.long_name,
                                   .units = derived.units, .has_gaps = true};
        if (derived.name[0]) {
            dataset_define_array(file, &variable, shape_of(plan, item, derived.axis), status);
        }
    }
    const Variable variable = {item->name, .long_name = item->long_name, .units = item->units,
                               .has_gaps = item->kind != ITEM_REASON};
    dataset_define_array(file, &variable, shape_of(plan, item, member_axis(plan)), status);
}

/* A variable along one or two axes whose values are known beforehand, as numbers or as names. */
typedef struct {
    Variable variable;
    Axis axis, second;
    double (*number)(const EnsemblePlan *plan, int64_t index);
    const char *(*name)(const EnsemblePlan *plan, int64_t index);
} Coordinate;

static double index_itself(const EnsemblePlan *plan, int64_t index)
{
    (void)plan;
    return (double)index;
}

static double percentile_point(const EnsemblePlan *plan, int64_t index)
{
    (void)plan;
    return PERCENTILE_POINTS[index];
}

static double cell_x(const EnsemblePlan *plan, int64_t cell)
{
    return case_x(plan->base, cell);
}

static double cell_z(const EnsemblePlan *plan, int64_t cell)
{
    return polyline_value(&plan->base->bed, case_x(plan->base, cell));
}

static double sample_time(const EnsemblePlan *plan, int64_t sample)
{
    return record_time(&plan->layout, sample);
}

static double gauge_x(const EnsemblePlan *plan, int64_t gauge)
{
    return plan->base->gauges[gauge];
}

static double gauge_threshold(const EnsemblePlan *plan, int64_t gauge)
{
    const double level = plan->base->gauge_thresholds[gauge];
    return isnan(level) ? FILL_VALUE : level;
}

static double drawn_number(const EnsemblePlan *plan, int64_t index)
{
    const int64_t inputs = (int64_t)plan->ensemble->varied_count;
    return ensemble_draw(plan->ensemble, index / inputs, (size_t)(index % inputs)).value;
}

static const char *gauge_name(const EnsemblePlan *plan, int64_t gauge)
{
    return plan->base->gauge_names[gauge];
}

static const char *input_name(const EnsemblePlan *plan, int64_t input)
{
    return plan->ensemble->varied[input].name;
}

static const char *scenario_name(const EnsemblePlan *plan, int64_t member)
{
    return plan->ensemble->scenarios[member].name;
}

static Coordinate numbers(Variable variable, Axis axis,
                          double (*number)(const EnsemblePlan *, int64_t))
{
    return (Coordinate){variable, axis, {NULL, 1, 0}, number, NULL};
}

static Coordinate names(const EnsemblePlan *plan, Variable variable, Axis axis, const char *letters,
                        const char *(*name)(const EnsemblePlan *, int64_t))
{
    int64_t longest = 1;
    for (int64_t index = 0; index < axis.length; index++) {
        const int64_t length = (int64_t)strlen(name(plan, index));
        longest = length > longest ? length : longest;
    }
    return (Coordinate){variable, axis, {letters, longest, 0}, NULL, name};
}

enum { MOST_COORDINATES = 12 };

static size_t list_coordinates(const EnsemblePlan *plan, Coordinate *list)
{
    const Case *base = plan->base;
    const Axis x = {"x", base->nx, 0}, time = {"time", plan->layout.samples, 0};
    const Axis member = member_axis(plan), gauge = gauge_axis(plan), input = input_axis(plan);
    size_t count = 0;
    list[count++] = numbers(VARIABLES[VAR_X], x, cell_x);
    list[count++] = numbers(VARIABLES[VAR_Z], x, cell_z);
    list[count++] = numbers(VARIABLES[VAR_TIME], time, sample_time);
    list[count++] = numbers((Variable){"member", .long_name = "number of the member", .units = "1",
                                       .standard_name = "realization"},
                            member, index_itself);
    if (base->gauge_count > 0) {
        list[count++] = numbers(
            (Variable){"gauge_x", .long_name = "place of the gauge", .units = "m"}, gauge, gauge_x);
    }
    if (base->gauge_names) {
        list[count++] = names(plan, (Variable){"gauge_name", .long_name = "name of the gauge"},
                              gauge, "gauge_name_length", gauge_name);
    }
    if (base->gauge_thresholds) {
        list[count++] = numbers((Variable){"gauge_threshold", .long_name = "level of flooding",
                                           .units = "m", .has_gaps = true},
                                gauge, gauge_threshold);
    }
    if (plan->ensemble->scenarios) {
        list[count++] = names(plan, (Variable){"member_name", .long_name = "name of the scenario"},
                              member, "member_name_length", scenario_name);
        return count;
    }
    list[count++] = numbers((Variable){"percentile", .long_name = "percentile", .units = "%"},
                            PERCENTILE_AXIS, percentile_point);
    list[count++] = names(plan, (Variable){"input_name", .long_name = "the key that is varied"},
                          input, "input_name_length", input_name);
    list[count++] = (Coordinate){
        {"draw", .long_name = "the value, factor or shift that was drawn; a value is in SI units"},
        member,
        input,
        drawn_number,
        NULL};
    return count;
}

static ArrayShape shape_of_coordinate(const Coordinate *coordinate)
{
    return (ArrayShape){coordinate->second.name ? 2 : 1,
                        {coordinate->axis, coordinate->second},
                        coordinate->name != NULL};
}

/* Each rank writes a part of the first axis. */
static bool put_coordinate(const EnsemblePlan *plan, Dataset *file, const Coordinate *coordinate,
                           Status *status)
{
    const Partition own = partition_of(coordinate->axis.length, plan->team->size, plan->team->rank);
    const ArrayShape shape = shape_of_coordinate(coordinate);
    const int64_t width = coordinate->second.length;
    void *values =
        allocate((size_t)(own.count * width), shape.is_text ? 1 : sizeof(double), status);
    for (int64_t k = 0; values && coordinate->name && k < own.count; k++) {
        const char *name = coordinate->name(plan, own.first + k);
        memcpy((char *)values + k * width, name, strnlen(name, (size_t)width));
    }
    for (int64_t k = 0; values && coordinate->number && k < own.count * width; k++) {
        ((double *)values)[k] = coordinate->number(plan, own.first * width + k);
    }
    const Block block = {
        shape.count, {own.count > 0 ? own.first : 0}, {own.count, width}, shape.is_text};
    if (team_agree(plan->team, status)) {
        dataset_write_block(file, coordinate->variable.name, block, values, status);
    }
    free(values);
    return status_ok(status);
}

Dataset *ensemble_file_create(const EnsemblePlan *plan, Status *status)
{
    const Case *base = plan->base;
    const FileLayout layout = {.format = base->format,
                               .deflate = (int)base->deflate,
                               .nx = base->nx,
                               .fixed_records = plan->layout.samples};
    Dataset *file =
        dataset_create(plan->team, ensemble_path(plan, ENSEMBLE_PARTIAL).text, layout, status);
    if (!file) {
        return NULL;
    }
    Coordinate coordinates[MOST_COORDINATES];
    const size_t count = list_coordinates(plan, coordinates);
    for (size_t k = 0; k < count; k++) {
        dataset_define_array(file, &coordinates[k].variable, shape_of_coordinate(&coordinates[k]),
                             status);
    }
    for (size_t k = 0; k < plan->layout.count; k++) {
        define_item(plan, file, &plan->layout.items[k], status);
    }
    dataset_put_int(file, "format_version", plan->layout.version, status);
    attributes_put_source(file, base, plan->team, status);
    dataset_put_text(file, "case", plan->description.data, status);
    dataset_put_text(file, "ensemble_identity", plan->identity.data, status);
    if (plan->has_one_date) {
        attributes_put_epoch(file, base, status);
    }
    dataset_end_definitions(file, status);
    for (size_t k = 0; k < count && status_ok(status); k++) {
        put_coordinate(plan, file, &coordinates[k], status);
    }
    return file;
}
