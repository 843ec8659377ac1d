/* The rules of time: the date of t = 0, and series that were given in dates. */
#include <math.h>

#include "case/validation.h"

/* The zone in which to take a clock that states none: that of start_time, or of a table then. */
static double zone_at(const Resolver *r, double clock)
{
    for (size_t i = 0; !r->zone_is_given && i < r->series_count; i++) {
        const Polyline *zones = &r->series[i].zones;
        if (zones->count > 0) {
            return polyline_value(zones, clock - polyline_value(zones, clock));
        }
    }
    return r->c->start_date.zone;
}

/* Seconds since 1970, in UTC if the zone is known. */
static double universal(Date date)
{
    return date.clock - (isnan(date.zone) ? 0 : date.zone);
}

static bool read_date(Resolver *r, const Setting *setting, Date *date)
{
    const Span text = span_of(setting->value);
    WrittenDate written;
    if (!date_scan(text, true, &written)) {
        resolver_refuse(r, setting->key, "'%s' is not a date; write one such as 2021-06-01 14:30%s",
                        span_excerpt(text).text,
                        setting->key == KEY_END_TIME ? ", or give a length of time as t_final"
                                                     : "");
        return false;
    }
    const double *clock = written.clock;
    const bool open =
        clock[DAY_FIRST] < clock[MONTH_FIRST] || clock[DAY_FIRST] > clock[MONTH_FIRST];
    const DateOrder order = r->c->origin->date_order;
    if (open && order == ORDER_UNKNOWN) {
        resolver_refuse(r, setting->key,
                        "'%s' may start with the day or the month; write it as YYYY-MM-DD, or set "
                        "date_order to dmy or mdy",
                        span_excerpt(text).text);
        return false;
    }
    *date = (Date){open ? clock[order] : fmax(clock[DAY_FIRST], clock[MONTH_FIRST]), written.zone};
    r->zone_is_given |= setting->key == KEY_START_TIME && !isnan(date->zone);
    if (isnan(date->zone)) {
        date->zone = zone_at(r, date->clock);
    }
    return true;
}

Extent calendar_window(const Resolver *r)
{
    static const double MARGIN = 26 * SECONDS_PER_HOUR; /* the most by which two zones differ */
    const Setting *end_time = r->given[KEY_END_TIME];
    WrittenDate start;
    WrittenDate end;
    if (!r->given[KEY_START_TIME] ||
        !date_scan(span_of(r->given[KEY_START_TIME]->value), true, &start) ||
        !date_scan(span_of((end_time ? end_time : r->given[KEY_START_TIME])->value), true, &end)) {
        return (Extent){-INFINITY, INFINITY};
    }
    return (Extent){fmin(start.clock[DAY_FIRST], start.clock[MONTH_FIRST]) - MARGIN,
                    fmax(end.clock[DAY_FIRST], end.clock[MONTH_FIRST]) +
                        (end_time ? 0 : r->c->t_final) + MARGIN};
}

static bool start_is_in_doubt(const Resolver *r)
{
    return r->faulty[KEY_START_TIME] || (!r->c->has_date && r->lost_series);
}

bool calendar_shift(Resolver *r, const Setting *setting, bool zoned, double *times, size_t count)
{
    const Date start = r->c->start_date;
    if (start_is_in_doubt(r)) {
        return false;
    }
    if (!r->c->has_date) {
        faults_error(&r->faults, setting_place(setting),
                     "gives a date, but the run has none; add start_time, the date of t = 0");
        return false;
    }
    if (zoned && isnan(start.zone)) {
        faults_error(&r->faults, setting_place(setting),
                     "has a time zone, but the start of the run has none; give start_time with its "
                     "zone, as in %s+01:00",
                     date_word(start, 0).text);
        return false;
    }
    if (!zoned && !isnan(start.zone) && !r->zone_is_given) {
        faults_warn(&r->faults, setting_place(setting),
                    "the dates have no time zone, and are taken in that of the start, %s; to "
                    "choose theirs, give start_time with it",
                    date_word(start, 0).text);
    }
    for (size_t i = 0; i < count; i++) {
        times[i] -= zoned ? universal(start) : start.clock;
    }
    return true;
}

/* Seconds from the start to a date. */
static bool read_elapsed(Resolver *r, const Setting *setting, double *seconds)
{
    Date date;
    if (!read_date(r, setting, &date)) {
        return false;
    }
    *seconds = universal(date);
    return calendar_shift(r, setting, !isnan(date.zone), seconds, 1);
}

bool value_moment(Resolver *r, const Setting *setting, double *seconds)
{
    WrittenDate date;
    if (!date_scan(span_of(setting->value), false, &date)) {
        return value_duration(r, setting, seconds);
    }
    if (read_elapsed(r, setting, seconds) && *seconds < 0) {
        resolver_refuse(
            r, setting->key,
            "is before the run starts, at %s; give a later date, or an earlier start_time",
            date_word(r->c->start_date, 0).text);
    }
    return *seconds >= 0 && !r->faulty[setting->key];
}

/* The latest first date, so that every table covers the start. */
static void start_with_tables(Resolver *r)
{
    Case *c = r->c;
    for (const TimeSeries *series = r->series; series < r->series + r->series_count; series++) {
        if (!series->dated) {
            continue;
        }
        const double first = series->first;
        const Date date = series->zones.count > 0
                              ? (Date){first + series->zones.value[0], series->zones.value[0]}
                              : (Date){first, zone_at(r, first)};
        if (!c->has_date || universal(date) > universal(c->start_date)) {
            c->start_date = date;
            c->has_date = true;
        }
    }
    if (c->has_date) {
        faults_note(&r->faults, (Place){KEYS[KEY_START_TIME].name, 0, NULL},
                    "t = 0 is %s, the latest first date of the tables",
                    date_word(c->start_date, 0).text);
    }
}

static void resolve_end_time(Resolver *r)
{
    Case *c = r->c;
    c->origin->in_effect[KEY_END_TIME] = false; /* t_final stands for it */
    if (!r->given[KEY_END_TIME]) {
        return;
    }
    double seconds;
    if (!read_elapsed(r, r->given[KEY_END_TIME], &seconds)) {
        r->faulty[KEY_END_TIME] = true;
    } else if (seconds > 0) {
        c->t_final = seconds;
    } else {
        resolver_refuse(r, KEY_END_TIME,
                        "is not after the start, %s; give a later date, or an earlier start_time",
                        date_word(c->start_date, 0).text);
    }
    r->faulty[KEY_T_FINAL] |= r->faulty[KEY_END_TIME];
}

/* "at 3600 s", as the table counts time. */
static Word moment_word(const Resolver *r, const TimeSeries *series, double time)
{
    return series->dated ? date_word(r->c->start_date, time) : number_word(time);
}

/* Times that are a flood in hours look like a blip in seconds. */
static bool is_blip(const Case *c, const TimeSeries *series)
{
    static const double SHORT_SHARE = 0.05; /* of the run */
    const Polyline *line = series->line;
    const double end = line->at[line->count - 1];
    return series->has_bare_times && end > 0 && end < SHORT_SHARE * c->t_final &&
           polyline_extent(line, line->at[0], end).greatest >
               fmax(line->value[0], line->value[line->count - 1]);
}

static void check_span(Resolver *r, const TimeSeries *series)
{
    const Polyline *line = series->line;
    const Place place = setting_place(series->setting);
    const size_t last = line->count - 1;
    const char *unit = series->dated ? "" : " s";
    if (series->dated && (line->at[last] < 0 || line->at[0] > r->c->t_final) && !series->is_depth) {
        faults_error(&r->faults, place,
                     "the table goes from %s to %s, and misses the run, which starts at %s; check "
                     "the dates and start_time",
                     moment_word(r, series, line->at[0]).text,
                     moment_word(r, series, line->at[last]).text, moment_word(r, series, 0).text);
    } else if (series->is_depth && (line->at[last] <= 0 || line->at[0] >= r->c->t_final)) {
        faults_warn(
            &r->faults, place,
            "the table goes from %s%s to %s%s, so no rain falls during the run; check its times",
            moment_word(r, series, line->at[0]).text, unit,
            moment_word(r, series, line->at[last]).text, unit);
    } else if (series->is_depth && line->at[0] < 0 && line->at[2] == 0 && line->value[1] != 0) {
        faults_warn(&r->faults, place,
                    "the depth in the first row fell before t = 0, as each falls up to the time of "
                    "its row; to have it, start earlier, as with a row of 0 above it");
    } else if (line->at[last] < r->c->t_final && line->value[last] != 0) {
        faults_warn(&r->faults, place,
                    "the table ends at %s%s, before t_final, so its last value, %s, is held; add "
                    "rows if that is not meant",
                    moment_word(r, series, line->at[last]).text, unit,
                    number_word(line->value[last]).text);
    } else if (is_blip(r->c, series)) {
        faults_warn(&r->faults, place,
                    "the table rises and falls within the first %s s of the run; give the unit of "
                    "its times in their heading, as in time (h) or time (s)",
                    number_word(line->at[last]).text);
    } else if (!series->dated && r->c->has_date && series->first > 0 &&
               series->first == fmod(r->c->start_date.clock, SECONDS_PER_DAY)) {
        faults_warn(&r->faults, place,
                    "the table's times count from start_time, but the first is start_time's own "
                    "time of day; if they are times of day, give them their dates");
    } else if (line->at[0] >= r->c->t_final) {
        faults_warn(&r->faults, place,
                    "the table starts at %s%s, when the run is over, so only its first value is "
                    "used; count time from the start of the run",
                    moment_word(r, series, line->at[0]).text, unit);
    } else if (series->dated && line->at[0] > 0 && line->value[0] != 0) {
        faults_warn(&r->faults, place,
                    "the table starts at %s, after the run does, so its first value, %s, is held "
                    "until then; add rows, or start later",
                    moment_word(r, series, line->at[0]).text, number_word(line->value[0]).text);
    }
}

void resolve_calendar(Resolver *r)
{
    Case *c = r->c;
    if (r->given[KEY_START_TIME]) {
        c->has_date = read_date(r, r->given[KEY_START_TIME], &c->start_date);
    } else {
        start_with_tables(r);
    }
    c->origin->in_effect[KEY_START_TIME] = c->has_date;
    resolve_end_time(r);
    for (const TimeSeries *series = r->series; series < r->series + r->series_count; series++) {
        Polyline *line = series->line;
        if ((!series->dated ||
             calendar_shift(r, series->setting, series->zones.count > 0, line->at, line->count)) &&
            line->count > 1 && !r->faulty[KEY_T_FINAL]) {
            check_span(r, series);
        }
    }
}
