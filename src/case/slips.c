/* Warnings of input that is valid, but probably not what was meant. Each names the mend. */
#include <math.h>

#include "case/validation.h"

/* m/s. The heaviest minute of rain on record is two thirds of this. */
static const double HEAVIEST_RAIN = 1e-3;
/* By this factor in the slope, the normal depth changes by half. */
static const double SLOPE_CONTRAST = 4;

static Extent extent_of(const Polyline *line)
{
    return line->count > 0
               ? polyline_extent(line, nextafter(line->at[0], -INFINITY), line->at[line->count - 1])
               : (Extent){NAN, NAN};
}

static void warn_of_rain(Resolver *r, const TimeSeries *series)
{
    const Extent rain = extent_of(series->line);
    const double heaviest = rain.greatest >= -rain.least ? rain.greatest : rain.least;
    const Word number = number_word(heaviest);
    if (series->has_unit || !(fabs(heaviest) > HEAVIEST_RAIN)) {
        return;
    }
    if (r->c->origin->table_path[KEY_RAIN]) {
        faults_warn(&r->faults, setting_place(series->setting),
                    "the table has no unit, so %s is in m/s, beyond any storm; after the path "
                    "write mm/h, or mm for the depth of each interval",
                    number.text);
    } else {
        faults_warn(&r->faults, setting_place(series->setting),
                    "%s has no unit, so it is in m/s, beyond any storm; for millimetres an hour, "
                    "write %s mm/h",
                    number.text, number.text);
    }
}

static void warn_of_coefficient(Resolver *r, KeyId key, const Polyline *line)
{
    const FrictionLaw law = r->c->friction;
    const Extent extent = extent_of(line);
    const bool is_inverse = law == FRICTION_CHEZY || law == FRICTION_STRICKLER;
    if (!r->given[key]) {
        return;
    }
    const Place place = setting_place(r->given[key]);
    if ((law == FRICTION_MANNING && extent.greatest > 1) ||
        (law == FRICTION_DARCY && extent.greatest > 5)) {
        faults_warn(&r->faults, place,
                    "a roughness of %.6g is far above any %s; if it is Strickler's K set friction "
                    "= strickler, or if Chezy's C, friction = chezy",
                    extent.greatest,
                    law == FRICTION_MANNING ? "Manning's n (0.01 to 0.2)"
                                            : "Darcy's f (0.01 to 1)");
    } else if (is_inverse && extent.least < 1) {
        faults_warn(&r->faults, place,
                    "a roughness of %.6g is far below any %s (10 to 100); if it is Manning's n, "
                    "set friction = manning",
                    extent.least, law == FRICTION_CHEZY ? "Chezy's C" : "Strickler's K");
    }
}

void warn_of_roughness(Resolver *r)
{
    const Case *c = r->c;
    const KeyId table = c->is_surveyed ? KEY_SECTIONS : KEY_CHANNEL;
    warn_of_coefficient(r, c->origin->roughness.count > 0 ? KEY_ROUGHNESS : table, &c->roughness);
    warn_of_coefficient(r, KEY_OVERBANK_ROUGHNESS, &c->origin->overbank_roughness);
}

/* The first key that makes the case a river rather than a dam break in a flume, or KEY_COUNT. */
static KeyId sign_of_a_river(const Resolver *r)
{
    static const KeyId SIGNS[] = {KEY_BC_LEFT_DISCHARGE, KEY_BC_RIGHT_DISCHARGE, KEY_INFLOW,
                                  KEY_RESERVOIR_LEVEL,   KEY_DAM_CREST,          KEY_SECTIONS,
                                  KEY_BC_LEFT_LEVEL,     KEY_BC_RIGHT_LEVEL,     KEY_RAIN};
    for (size_t i = 0; i < COUNT_OF(SIGNS); i++) {
        if (r->given[SIGNS[i]] && r->c->origin->in_effect[SIGNS[i]] &&
            (SIGNS[i] != KEY_RAIN || r->c->rain.count > 0)) {
            return SIGNS[i];
        }
    }
    return KEY_COUNT;
}

static void warn_of_default_depths(Resolver *r)
{
    static const KeyId DEPTHS[SIDES] = {KEY_H_LEFT, KEY_H_RIGHT};
    static const KeyId LEVELS[SIDES] = {KEY_ETA_LEFT, KEY_ETA_RIGHT};
    const KeyId river = sign_of_a_river(r);
    if (r->given[KEY_INITIAL] || r->c->steady_start) {
        return;
    }
    if (!r->c->initial_is_given && river != KEY_COUNT) {
        faults_warn(&r->faults, setting_place(r->given[river]),
                    "no key gives the initial state, so the run starts as the default dam break, "
                    "%s m deep on the left and %s m on the right; set start = steady, or h_left = "
                    "0 and h_right = 0 for a dry bed",
                    KEYS[KEY_H_LEFT].fallback, KEYS[KEY_H_RIGHT].fallback);
    }
    for (Side side = LEFT; side < SIDES; side++) {
        const Side other = side == LEFT ? RIGHT : LEFT;
        const Setting *alone = r->given[LEVELS[side]] || river == KEY_COUNT
                                   ? r->given[LEVELS[side]]
                                   : r->given[DEPTHS[side]];
        const bool has_room = other == LEFT ? r->c->x_dam > r->c->x_start
                                            : r->c->x_dam < r->c->x_start + r->c->length;
        if (alone && has_room && !r->given[DEPTHS[other]] && !r->given[LEVELS[other]]) {
            const char *name = KEYS[DEPTHS[other]].name;
            faults_warn(&r->faults, setting_place(alone),
                        "the other side keeps the default depth of %s m; set %s = 0 for a dry bed, "
                        "or give %s or %s",
                        KEYS[DEPTHS[other]].fallback, name, name, KEYS[LEVELS[other]].name);
        }
    }
}

static void warn_of_last_slope(Resolver *r, Side side, KeyId kind, KeyId slope)
{
    const Case *c = r->c;
    const double inwards = side == LEFT ? 1 : -1;
    const double outer = side == LEFT ? c->x_start : c->x_start + c->length;
    const double lowest = polyline_value(&c->bed, outer);
    const double last =
        (polyline_value(&c->bed, outer + inwards * case_dx(c)) - lowest) / case_dx(c);
    const double mean = (polyline_value(&c->bed, outer + inwards * c->length) - lowest) / c->length;
    if (c->end[side].kind == BOUNDARY_NORMAL && !r->given[slope] && mean > 0 &&
        (last * SLOPE_CONTRAST < mean || last > SLOPE_CONTRAST * mean)) {
        faults_warn(&r->faults, setting_place(r->given[kind]),
                    "normal depth takes the slope of the last cell, %.3g, but the reach falls at "
                    "%.3g; give the friction slope as %s",
                    last, mean, KEYS[slope].name);
    }
}

/* m. An observed level may be this far under the bed, which was surveyed on another day. */
static const double BED_TOLERANCE = 0.1;

/* A gauge's stage is a height over its own zero, which is seldom the datum of the bed. */
static void warn_of_datum(Resolver *r, Side side, KeyId key, double highest)
{
    const Case *c = r->c;
    const double bed = polyline_value(&c->bed, side == LEFT ? c->x_start : c->x_start + c->length);
    if (r->given[key] && c->origin->in_effect[key] && highest < bed) {
        const bool is_table = c->origin->table_path[key] != NULL;
        faults_warn(&r->faults, setting_place(r->given[key]),
                    "%s %.6g m, is below the bed at that end, %.6g m; give levels on the bed's "
                    "datum, not heights on a gauge%s",
                    is_table ? "every level, up to" : "the level,", highest, bed,
                    is_table ? "" : ", or choose outfall for a free fall");
    }
}

static void warn_of_buried_observations(Resolver *r)
{
    const Case *c = r->c;
    const Observation *worst = NULL;
    size_t count = 0;
    double most = 0;
    for (size_t k = 0; k < c->observation_count; k++) {
        const Observation *seen = &c->observations[k];
        const double slack = resolver_slack(r); /* so that both sides of a step count */
        const double bed = seen->quantity == OBSERVED_ETA && c->bed.count > 0
                               ? polyline_extent(&c->bed, seen->x - slack, seen->x + slack).least
                               : 0;
        const double below = seen->quantity == OBSERVED_DISCHARGE ? 0 : bed - seen->value;
        if (below > BED_TOLERANCE) {
            count++;
            worst = below > most ? seen : worst;
            most = fmax(most, below);
        }
    }
    if (worst) {
        faults_warn(&r->faults, (Place){KEYS[KEY_OBSERVED].name, 0, NULL},
                    "%zu of the %zu values put the water below the bed, by up to %.4g m, at x = "
                    "%s; add the gauge's zero to its heights, so that they are levels on the bed's "
                    "datum, and leave out any codes for missing values",
                    count, c->observation_count, most, number_word(worst->x).text);
    }
}

void warn_of_slips(Resolver *r)
{
    const Case *c = r->c;
    if (r->faults.errors.count > 0) {
        return;
    }
    for (const TimeSeries *series = r->series; series < r->series + r->series_count; series++) {
        if (series->setting->key == KEY_RAIN) {
            warn_of_rain(r, series);
        }
    }
    warn_of_default_depths(r);
    for (Side side = LEFT; side < SIDES; side++) {
        const EndKeys keys = END_KEYS[side];
        const Polyline *rating = &c->end[side].rating;
        warn_of_last_slope(r, side, keys.kind, keys.slope);
        warn_of_datum(r, side, keys.level, extent_of(&c->end[side].level).greatest);
        warn_of_datum(r, side, keys.rating,
                      rating->count > 0 ? rating->at[rating->count - 1] : NAN);
    }
    warn_of_buried_observations(r);
    if (c->has_date && !r->given[KEY_T_FINAL] && !r->given[KEY_END_TIME]) {
        faults_warn(&r->faults, (Place){KEYS[KEY_T_FINAL].name, 0, NULL},
                    "the run has dates, but lasts the default %s s; give end_time or t_final",
                    KEYS[KEY_T_FINAL].fallback);
    }
}
