#include "input/date.h"

#include <math.h>
#include <stdint.h>
#include <stdio.h>
#include <time.h>

enum { LAST_YEAR = 9999, FIRST_SHORT_YEAR = 69 /* as in POSIX: 69 is 1969, and 68 is 2068 */ };

/* A run of digits. */
typedef struct {
    int count;
    double value;
} Digits;

static Digits take_digits(Span *rest, int most)
{
    Digits digits = {0, 0};
    for (; digits.count < most && !span_empty(*rest) && is_digit(*rest->begin); digits.count++) {
        digits.value = 10 * digits.value + (*rest->begin++ - '0');
    }
    return digits;
}

double date_of_day(double year, double month, double day)
{
    static const int BEFORE[] = {0, 31, 59, 90, 120, 151, 181, 212, 243, 273, 304, 334, 365};
    enum { DAYS_BEFORE_1970 = 719162 };
    if (!(year >= 1 && year <= LAST_YEAR && month >= 1 && month <= 12 && day >= 1) ||
        year != floor(year) || month != floor(month) || day != floor(day)) {
        return NAN;
    }
    const int y = (int)year;
    const int m = (int)month;
    const bool leap = y % 4 == 0 && (y % 100 != 0 || y % 400 == 0);
    if (day > BEFORE[m] - BEFORE[m - 1] + (leap && m == 2)) {
        return NAN;
    }
    const int past = y - 1;
    const int days =
        365 * past + past / 4 - past / 100 + past / 400 + BEFORE[m - 1] + (leap && m > 2);
    return (days - DAYS_BEFORE_1970 + day - 1) * SECONDS_PER_DAY;
}

double date_weekday(double clock)
{
    const double days = floor(clock / SECONDS_PER_DAY) + 4; /* 1970 began on a Thursday. */
    return days - 7 * floor(days / 7);
}

/* From 1 to 12, or 0. */
static int take_month_name(Span *rest)
{
    const Span name = span_take_letters(rest);
    const int brief = span_index(name, "jan feb mar apr may jun jul aug sep oct nov dec");
    const int full = span_index(
        name,
        "january february march april may june july august september october november december");
    return span_is(name, "sept") ? 9 : 1 + (brief >= 0 ? brief : full);
}

static double take_year(Span *rest)
{
    const Digits year = take_digits(rest, 4);
    if (year.count == 2) {
        return year.value + (year.value < FIRST_SHORT_YEAR ? 2000 : 1900);
    }
    return year.count == 4 ? year.value : NAN;
}

static bool only_reading(WrittenDate *date, double year, double month, double day)
{
    date->clock[DAY_FIRST] = date->clock[MONTH_FIRST] = date_of_day(year, month, day);
    return !isnan(date->clock[DAY_FIRST]);
}

/* What follows `first` in 01Jun2021, 2021-Jun-01 or, with no first, Jun 1, 2021. */
static bool take_named_day(Span *rest, Digits first, WrittenDate *date)
{
    const int month = take_month_name(rest);
    span_skip(rest, " -/.,");
    if (first.count == 4) {
        return only_reading(date, first.value, month, take_digits(rest, 2).value);
    }
    if (first.count == 0) {
        first = take_digits(rest, 2);
        if (!span_skip(rest, " -/.,")) {
            return false;
        }
    }
    return only_reading(date, take_year(rest), month, first.value);
}

/* What follows `first` in 2021-06-01 or 01/06/2021. */
static bool take_numbered_day(Span *rest, Digits first, WrittenDate *date)
{
    const char *mark = span_take(rest, "-")   ? "-"
                       : span_take(rest, "/") ? "/"
                       : span_take(rest, ".") ? "."
                                              : NULL;
    const Digits second = take_digits(rest, 2);
    if (!mark || !span_take(rest, mark)) {
        return false;
    }
    if (first.count == 4) {
        return only_reading(date, first.value, second.value, take_digits(rest, 2).value);
    }
    const char *before_year = rest->begin;
    const double year = take_year(rest);
    if (*mark == '-' && rest->begin - before_year == 2) {
        return false; /* 21-06-01 may as well start with the year */
    }
    date->clock[DAY_FIRST] = date_of_day(year, second.value, first.value);
    date->clock[MONTH_FIRST] = date_of_day(year, first.value, second.value);
    return !isnan(date->clock[DAY_FIRST]) || !isnan(date->clock[MONTH_FIRST]);
}

static bool take_day(Span *rest, WrittenDate *date)
{
    const Digits first = take_digits(rest, 4);
    if (first.count == 4 && !span_empty(*rest) && is_digit(*rest->begin)) {
        const Digits month = take_digits(rest, 2);
        const Digits day = take_digits(rest, 2);
        return day.count == 2 && only_reading(date, first.value, month.value, day.value);
    }
    Span ahead = *rest;
    span_skip(&ahead, " -/.");
    if (first.count == 3 || span_empty(ahead)) {
        return false;
    }
    if (is_letter(*ahead.begin)) {
        *rest = ahead;
        return take_named_day(rest, first, date);
    }
    return take_numbered_day(rest, first, date);
}

bool date_scan_zone(Span text, double *zone)
{
    static const struct {
        const char *names;
        double hours;
    } ZONES[] = {{"z utc gmt ut tu wet", 0},
                 {"bst west cet mez", 1},
                 {"cest mesz eet", 2},
                 {"eest", 3},
                 {"wib", 7},
                 {"awst wita", 8},
                 {"jst kst wit", 9},
                 {"acst", 9.5},
                 {"aest chst", 10},
                 {"acdt", 10.5},
                 {"aedt", 11},
                 {"nzst", 12},
                 {"nzdt", 13},
                 {"ndt", -2.5},
                 {"adt", -3},
                 {"nst", -3.5},
                 {"ast edt", -4},
                 {"est cdt", -5},
                 {"cst mdt", -6},
                 {"mst pdt", -7},
                 {"pst akdt", -8},
                 {"akst hdt", -9},
                 {"hst", -10}};
    const Span name = span_take_letters(&text);
    text = span_trim(text);
    for (size_t i = 0; span_empty(text) && i < COUNT_OF(ZONES); i++) {
        if (span_index(name, ZONES[i].names) >= 0) {
            *zone = ZONES[i].hours * SECONDS_PER_HOUR;
            return true;
        }
    }
    const bool behind = span_take(&text, "-") || span_take(&text, "\u2212");
    /* The USGS writes UTC+4 as ZP4, and UTC-11 as ZP-11. */
    if (!span_is(name, "zp") && ((!span_empty(name) && span_index(name, "utc gmt ut tu") < 0) ||
                                 !(behind || span_take(&text, "+")))) {
        return false;
    }
    span_skip(&text, span_empty(name) ? "" : " ");
    const Digits hours = take_digits(&text, 2);
    span_take(&text, ":");
    const Digits minutes = take_digits(&text, 2);
    *zone = (behind ? -60 : 60) * (60 * hours.value + minutes.value) + 0.0;
    return span_empty(text) && hours.count > 0 && hours.value <= 14 && minutes.count != 1 &&
           minutes.value < 60;
}

/* Takes AM or PM, and turns `hours` to the 24-hour clock; NAN if it is not from 1 to 12. */
static void take_half_of_day(Span *rest, double *hours)
{
    Span ahead = *rest;
    span_skip(&ahead, " ");
    span_take(&ahead, "\u202f");
    const int half = span_index(span_take_word(&ahead), "am pm a.m. p.m.");
    if (half >= 0) {
        *hours = *hours >= 1 && *hours <= 12 ? fmod(*hours, 12) + 12 * (half % 2) : NAN;
        *rest = ahead;
    }
}

static Digits take_seconds(Span *rest)
{
    Digits seconds = take_digits(rest, 2);
    if (seconds.count > 0 && (span_take(rest, ".") || span_take(rest, ","))) {
        const Digits fraction = take_digits(rest, 9);
        seconds.value += fraction.value / pow(10, fraction.count);
    }
    return seconds;
}

bool date_add_time(Span text, WrittenDate *date)
{
    Digits hours = take_digits(&text, 2);
    const bool marked = span_take(&text, ":") || span_take(&text, "h");
    const Digits minutes = take_digits(&text, 2);
    const Digits seconds = !marked || span_take(&text, ":") ? take_seconds(&text) : (Digits){0, 0};
    take_half_of_day(&text, &hours.value);
    text = span_trim(text);
    const double time = SECONDS_PER_HOUR * hours.value + 60 * minutes.value + seconds.value;
    if (hours.count == 0 || minutes.count == 1 || minutes.value >= 60 || seconds.value >= 60 ||
        !(time <= SECONDS_PER_DAY) || !(span_empty(text) || date_scan_zone(text, &date->zone))) {
        return false;
    }
    date->clock[DAY_FIRST] += time;
    date->clock[MONTH_FIRST] += time;
    date->has_time = true;
    return true;
}

bool date_scan_elapsed(Span text, double *seconds)
{
    enum { MOST_DIGITS = 9 };
    Digits hours = take_digits(&text, MOST_DIGITS);
    double days = 0;
    if (hours.count > 0 && (span_take(&text, " days") || span_take(&text, " day"))) {
        days = hours.value;
        span_skip(&text, ", ");
        hours = take_digits(&text, MOST_DIGITS);
    }
    if (hours.count == 0 || !span_take(&text, ":")) {
        return false;
    }
    const Digits minutes = take_digits(&text, 2);
    const Digits rest = span_take(&text, ":") ? take_seconds(&text) : (Digits){2, 0};
    *seconds =
        SECONDS_PER_DAY * days + SECONDS_PER_HOUR * hours.value + 60 * minutes.value + rest.value;
    return span_empty(text) && minutes.count == 2 && minutes.value < 60 && rest.count == 2 &&
           rest.value < 60;
}

static void skip_weekday(Span *rest)
{
    Span ahead = *rest;
    if (span_index(span_take_letters(&ahead), "mon tue wed thu fri sat sun monday tuesday "
                                              "wednesday thursday friday saturday sunday") >= 0 &&
        span_skip(&ahead, ", ")) {
        *rest = ahead;
    }
}

bool date_scan(Span text, bool may_be_compact, WrittenDate *date)
{
    *date = (WrittenDate){{NAN, NAN}, NAN, false};
    Span after_digits = text;
    span_skip(&after_digits, "0123456789");
    const bool is_number = span_empty(after_digits);
    skip_weekday(&text);
    if ((is_number && !may_be_compact) || !take_day(&text, date)) {
        return false;
    }
    const bool apart = span_skip(&text, " ,_:") || span_take(&text, "T") || span_take(&text, "t");
    if (span_empty(text)) {
        return true;
    }
    if (!is_digit(*text.begin)) {
        return date_scan_zone(text, &date->zone);
    }
    return (apart || is_number) && date_add_time(text, date);
}

static Word written(Date date, double elapsed, char separator)
{
    enum { MICRO = 1000000 };
    Word word = {""};
    const double fraction = date.clock - floor(date.clock) + (elapsed - floor(elapsed));
    const double micro = round(fraction * MICRO);
    const double whole = floor(date.clock) + floor(elapsed) + floor(micro / MICRO);
    struct tm calendar;
    if (!(fabs(whole) < 1e15) || !gmtime_r(&(time_t){(time_t)whole}, &calendar)) {
        return word;
    }
    Text text = {0};
    text_add(&text, "%04d-%02d-%02d%c%02d:%02d:%02d", calendar.tm_year + 1900, calendar.tm_mon + 1,
             calendar.tm_mday, separator, calendar.tm_hour, calendar.tm_min, calendar.tm_sec);
    int decimals = 6;
    int part = (int)fmod(micro, MICRO);
    for (; part > 0 && part % 10 == 0; part /= 10) {
        decimals--;
    }
    if (part > 0) {
        text_add(&text, ".%0*d", decimals, part);
    }
    if (date.zone == 0 && separator == 'T') {
        text_add(&text, "Z");
    } else if (!isnan(date.zone)) {
        const int minutes = (int)fabs(date.zone / 60);
        text_add(&text, "%s%c%02d:%02d", separator == 'T' ? "" : " ", date.zone < 0 ? '-' : '+',
                 minutes / 60, minutes % 60);
    }
    snprintf(word.text, sizeof word.text, "%s", text_string(&text));
    text_free(&text);
    return word;
}

Word date_word(Date start, double elapsed)
{
    return written(start, elapsed, 'T');
}

Word date_cf_word(Date date)
{
    return written(date, 0, ' ');
}
