/* Reads the settings that are numbers, with their units. */
#include <math.h>

#include "case/validation.h"
#include "input/quantity.h"

/* Whether another number in the file of `setting` has a decimal comma. */
static bool among_decimal_commas(const Draft *draft, const Setting *setting)
{
    for (const Setting *other = draft->settings; other < draft->settings + draft->count; other++) {
        if (other->layer == setting->layer && KEYS[other->key].range && other->key != KEY_GAUGES) {
            const Quantity quantity = quantity_scan(span_of(other->value));
            const Number number = quantity.number;
            if (number.form == NUMBER_OK && number.mark == ',' && !number.may_be_group) {
                return true;
            }
        }
    }
    return false;
}

static bool convert(Resolver *r, const Setting *setting, Span text, Unit unit, double *value)
{
    const Place place = setting_place(setting);
    if ((unit == UNIT_SLOPE || unit == UNIT_BANK_SLOPE) &&
        quantity_scan_ratio(text, unit == UNIT_BANK_SLOPE, value)) {
        return true;
    }
    if (unit == UNIT_SECOND && quantity_scan_times(text, value)) {
        return true;
    }
    const Quantity quantity = quantity_scan(text);
    const Number number = quantity.number;
    if (unit == UNIT_BANK_SLOPE && number.form == NUMBER_MALFORMED) {
        faults_error(&r->faults, place,
                     "'%s' is not a clear slope; write horizontal per vertical, as 2 or 2H:1V",
                     span_excerpt(text).text);
        return false;
    }
    const bool is_garbled = !span_empty(quantity.unit) && !is_blank(*quantity.digits.end) &&
                            !unit_known(quantity.unit) && unit != UNIT_ROUGHNESS; /* 0x10, or 1O0 */
    if (number.form != NUMBER_OK || is_garbled) {
        number_refuse(text, number.form, place, &r->faults);
        return false;
    }
    if (number.may_be_group && (number.mark == ',' || KEYS[setting->key].type == VALUE_COUNT ||
                                among_decimal_commas(r->draft, setting))) {
        number_refuse_ambiguous(quantity.digits, place, &r->faults);
        return false;
    }
    const double scale = unit_check(quantity.unit, unit, place, &r->faults);
    *value = unit_convert(number.value, scale);
    if (!isfinite(*value)) {
        number_refuse(text, NUMBER_NOT_FINITE, place, &r->faults);
    }
    return scale > 0 && isfinite(*value);
}

bool value_quantity(Resolver *r, const Setting *setting, Span text, Unit unit, Range range,
                    double *value)
{
    const Place place = setting_place(setting);
    double converted;
    if (!convert(r, setting, text, unit, &converted) ||
        !number_check_range(converted, range, place, &r->faults)) {
        r->faulty[setting->key] = true;
        return false;
    }
    const Number written = quantity_scan(text).number;
    if (written.form != NUMBER_OK || written.value != converted) {
        faults_note(&r->faults, place, "%s is %s%s%s", span_excerpt(text).text,
                    number_word(converted).text, *unit_name(unit) ? " " : "", unit_name(unit));
    }
    *value = converted;
    return true;
}

bool value_number(Resolver *r, const Setting *setting, Span text, double *value)
{
    const Key *key = &KEYS[setting->key];
    return value_quantity(r, setting, text, key->unit, *key->range, value);
}

/* A clock is read as SLURM reads one, but a bare number is seconds. Both can surprise. */
static void warn_of_other_readings(Resolver *r, const Setting *setting, bool is_clock,
                                   double seconds)
{
    enum { LIKELY_MINUTES = 600 };
    const bool is_wall_time =
        setting->key == KEY_MAX_WALLTIME || setting->key == KEY_CHECKPOINT_INTERVAL;
    Span after_minutes = span_of(setting->value);
    span_take_until(&after_minutes, ':');
    const Word amount = number_word(seconds);
    if (is_clock && !is_wall_time && !span_has(after_minutes, ":") &&
        !span_has(span_of(setting->value), "-")) {
        faults_warn(&r->faults, setting_place(setting),
                    "%s is read as minutes and seconds, %s s; for hours, write %.6g h, or %s:00",
                    setting->value, amount.text, seconds / 60, setting->value);
    } else if (setting->key == KEY_MAX_WALLTIME &&
               number_scan(span_of(setting->value)).form == NUMBER_OK && seconds >= 1 &&
               seconds < LIKELY_MINUTES && seconds == floor(seconds)) {
        faults_warn(
            &r->faults, setting_place(setting),
            "%s is read as seconds, though SLURM reads it as minutes; write %s min, or %s s",
            amount.text, amount.text, amount.text);
    }
}

bool value_duration(Resolver *r, const Setting *setting, double *seconds)
{
    const Span text = span_of(setting->value);
    double clock;
    const bool is_clock = number_scan(text).form == NUMBER_MALFORMED &&
                          number_scan_clock(text, &clock) &&
                          (clock > 0 || !KEYS[setting->key].range->open);
    if (is_clock) {
        *seconds = clock;
    } else if (quantity_scan(text).number.form == NUMBER_MALFORMED &&
               !quantity_scan_times(text, &clock)) {
        resolver_refuse(r, setting->key,
                        "'%s' is not a length of time; write a positive number of seconds, one "
                        "with its unit such as 6 h, or HH:MM:SS%s",
                        span_excerpt(text).text,
                        setting->key == KEY_T_FINAL ? "; a date is given as end_time" : "");
        return false;
    } else if (!value_number(r, setting, text, seconds)) {
        return false;
    }
    warn_of_other_readings(r, setting, is_clock, *seconds);
    return true;
}
