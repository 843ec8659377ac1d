#include "numerics/section/section_build.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "numerics/section/section_conveyance.h"
#include "numerics/section/section_outline.h"

static const double CONVEYANCE_TOLERANCE = 1e-3;
static const double HELD_TOLERANCE = 5e-3; /* a row's gain where the formula would fall */
static const double BETA_TOLERANCE = 5e-3;
static const double SHORTEST_ROW = 1e-4;       /* m */
static const double SHORTEST_ROW_SHARE = 4e-3; /* of the depth */
static const double LONG_ROW_SHARE = 0.1;
static const double LEAST_HEADROOM = 10; /* m of table above the highest ground */
static const double RISING_MARGIN = 0.98;
static const double GREATEST_SLACK = 1e4;

typedef struct {
    Conveyor *conveyor;
    double slack; /* multiplies every tolerance */
    SectionRow rows[MAX_SECTION_ROWS];
    int count;
    SectionRow open; /* the next row: all is known of it but its two rates and its end */
} Builder;

typedef struct {
    double h, area;
    Conveyance formula;
} FormulaSample;

static FormulaSample sample_at(const Builder *builder, double h)
{
    const double area = row_advanced(builder->open, h - builder->open.h).area;
    return (FormulaSample){h, area, conveyance_at(builder->conveyor, h, area)};
}

/* K is constant where P grows as this power of A. */
static double holding_power(const Builder *builder)
{
    return 1 + 1 / builder->conveyor->exponent;
}

/* The formula's perimeter, unless that gives less conveyance than the open row starts with. */
static double target_perimeter(const Builder *builder, FormulaSample sample)
{
    const SectionRow *row = &builder->open;
    if (row->area == 0 || sample.formula.perimeter <= row->perimeter) {
        return sample.formula.perimeter;
    }
    const double growth = sample.area / row->area;
    const double rest = holding_power(builder) == 3 ? growth : sqrt(growth); /* or it is 5/2 */
    return fmin(sample.formula.perimeter, row->perimeter * growth * growth * rest);
}

/* The formula's beta, unless that falls too fast, as when an ineffective area is overtopped. The
 * waves move at beta u +- sqrt(g A / T + u^2 (beta^2 - beta + A dbeta/dA)), and the root stays real
 * in all subcritical flow if 1 / beta grows no faster than ln A. */
static double target_beta(const Builder *builder, FormulaSample sample)
{
    const SectionRow *row = &builder->open;
    if (row->area == 0 || sample.formula.beta >= row->beta) {
        return sample.formula.beta;
    }
    return fmax(sample.formula.beta, 1 / (1 / row->beta + log(sample.area / row->area)));
}

/* K rises while P' / P < power T / A. For a linear P, that binds at one of the row's two ends. */
static double greatest_rate(const Builder *builder, double rise)
{
    const SectionRow *row = &builder->open;
    const SectionRow end = row_advanced(*row, rise);
    const double power = holding_power(builder);
    const double reach = fmax(row->area > 0 ? row->area / (power * row->width) : 0,
                              end.area / (power * end.width) - rise);
    return reach > 0 ? RISING_MARGIN * row->perimeter / reach : INFINITY;
}

static SectionRow row_ending_at(const Builder *builder, FormulaSample end)
{
    SectionRow row = builder->open;
    const double rise = end.h - row.h;
    row.perimeter_rate =
        fmin((target_perimeter(builder, end) - row.perimeter) / rise, greatest_rate(builder, rise));
    row.beta_rate = (target_beta(builder, end) - row.beta) / rise;
    return row;
}

static bool agrees(const Builder *builder, SectionRow row, FormulaSample sample)
{
    const SectionRow there = row_advanced(row, sample.h - row.h);
    const double target = target_perimeter(builder, sample);
    const double tolerance =
        target < sample.formula.perimeter ? HELD_TOLERANCE : CONVEYANCE_TOLERANCE;
    return builder->conveyor->exponent * fabs(there.perimeter / target - 1) <=
               builder->slack * tolerance &&
           fabs(there.beta / target_beta(builder, sample) - 1) <= builder->slack * BETA_TOLERANCE;
}

/* Only a long row has room to stray from the formulas on both sides of its middle. */
static bool follows_formulas(const Builder *builder, SectionRow row, FormulaSample middle,
                             FormulaSample end)
{
    return agrees(builder, row, middle) && agrees(builder, row, end) &&
           (end.h - row.h < LONG_ROW_SHARE * end.h ||
            (agrees(builder, row, sample_at(builder, (row.h + middle.h) / 2)) &&
             agrees(builder, row, sample_at(builder, (middle.h + end.h) / 2))));
}

/* Adds rows up to `end`, halving them until they follow the formulas. False if there is no room. */
static bool add_rows(Builder *builder, FormulaSample end)
{
    if (builder->count == MAX_SECTION_ROWS - 1) {
        return false;
    }
    const SectionRow row = row_ending_at(builder, end);
    const double rise = end.h - row.h;
    if (rise > builder->slack * (SHORTEST_ROW + SHORTEST_ROW_SHARE * end.h)) {
        const FormulaSample middle = sample_at(builder, (row.h + end.h) / 2);
        if (!follows_formulas(builder, row, middle, end)) {
            return add_rows(builder, middle) && add_rows(builder, end);
        }
    }
    builder->rows[builder->count++] = row;
    builder->open = row_advanced(row, rise);
    builder->open.h = end.h;
    builder->open.beta = fmax(builder->open.beta, 1);
    return true;
}

/* The formulas have no value at no depth, so they are followed down to it. */
static void start_at_the_bed(Builder *builder, double first_rise)
{
    const FormulaSample near = sample_at(builder, 0x1p-20 * first_rise);
    const FormulaSample far = sample_at(builder, 2 * near.h);
    const double perimeter = 2 * near.formula.perimeter - far.formula.perimeter;
    builder->open.perimeter = builder->open.width > 0 ? fmax(perimeter, 0) : 0;
    builder->open.beta = near.formula.beta;
}

static bool add_stretch(Builder *builder, SectionRow shape, double end)
{
    builder->open.width = shape.width;
    builder->open.flare = shape.flare;
    conveyor_focus(builder->conveyor, shape.h, end);
    if (builder->count == 0) {
        start_at_the_bed(builder, end);
    }
    return add_rows(builder, sample_at(builder, end));
}

/* The depth beyond which nothing changes but the height of the end walls. */
static double highest_feature(const Ground *ground)
{
    double highest = 0;
    for (size_t i = 1; i + 1 < ground->count; i++) {
        const Strip *strip = &ground->strips[i];
        highest = fmax(highest, strip->low + strip->rise);
        highest = isfinite(strip->opens) ? fmax(highest, strip->opens) : highest;
    }
    return highest;
}

static bool fill_rows(Builder *builder, const Outline *outline)
{
    builder->count = 0;
    builder->open = (SectionRow){0};
    for (size_t next = 0; next + 1 < outline->count;) {
        const SectionRow shape = outline_take_row(outline, &next, builder->slack);
        if (!add_stretch(builder, shape, outline->rows[next].h)) {
            return false;
        }
    }
    const double top = highest_feature(builder->conveyor->ground);
    if (!add_stretch(builder, outline->rows[outline->count - 1], 2 * top + LEAST_HEADROOM)) {
        return false;
    }
    SectionRow last = builder->open;
    last.perimeter_rate = fmax(last.perimeter_rate, 0);
    last.beta_rate = 0;
    builder->rows[builder->count++] = last;
    return true;
}

static bool is_sound(const Builder *builder)
{
    for (int i = 0; i < builder->count; i++) {
        const SectionRow *row = &builder->rows[i];
        const double sum = row->area + row->width + row->flare + row->moment + row->perimeter +
                           row->perimeter_rate + row->beta + row->beta_rate;
        if (!isfinite(sum) || (i > 0 && !(row->h > row[-1].h && row->area > row[-1].area &&
                                          row->width > 0 && row->perimeter > 0))) {
            return false;
        }
    }
    return true;
}

static SectionOutcome tabulate(Conveyor *conveyor, const Outline *outline, SectionTable *table)
{
    Builder builder = {.conveyor = conveyor, .slack = 1};
    while (!fill_rows(&builder, outline)) {
        builder.slack *= 2;
        if (builder.slack > GREATEST_SLACK) {
            return SECTION_DEGENERATE;
        }
    }
    if (!is_sound(&builder)) {
        return SECTION_DEGENERATE;
    }
    const size_t bytes = (size_t)builder.count * sizeof(SectionRow);
    SectionRow *rows = malloc(bytes);
    if (!rows) {
        return SECTION_NO_MEMORY;
    }
    table->rows = memcpy(rows, builder.rows, bytes);
    table->count = builder.count;
    return isnan(outline->pinched) ? SECTION_BUILT : SECTION_PINCHED;
}

SectionReport section_table_build(const CrossSection *section, FrictionLaw law, ConveyanceRule rule,
                                  SectionTable *table)
{
    const GroundPoint *points = section->points;
    *table = (SectionTable){
        .x = section->x,
        .end_level = {points[0].z, points[section->count - 1].z},
        .bank_level = {points[section->bank[LEFT]].z, points[section->bank[RIGHT]].z},
    };
    Ground ground = {0};
    Conveyor conveyor = {0};
    Outline outline = {0};
    SectionReport report = {SECTION_NO_MEMORY, NAN};
    if (ground_lay(section, &ground) && conveyor_open(&conveyor, &ground, law, rule) &&
        outline_trace(&ground, &outline)) {
        table->z = ground.z;
        table->roughness = ground.roughness;
        report = (SectionReport){tabulate(&conveyor, &outline, table), ground.z + outline.pinched};
    }
    free(outline.rows);
    free(conveyor.strips);
    free(ground.strips);
    return report;
}
