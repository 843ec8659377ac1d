#include "input/region.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "input/date.h"

enum { LONGEST_NAME = 64, MOST_BYTES = 1 << 20, TIME_BYTES = 8, KIND_BYTES = 6 };

bool region_is_name(Span text)
{
    const bool is_short = span_length(text) <= LONGEST_NAME;
    const Span area = span_take_letters(&text);
    if (!is_short || !span_take(&text, "/") || span_empty(text) ||
        span_index(area, "africa america antarctica arctic asia atlantic australia europe indian "
                         "pacific etc us canada brazil chile mexico") < 0) {
        return false;
    }
    while (span_skip(&text, "/_+-0123456789") || !span_empty(span_take_letters(&text))) {
    }
    return span_empty(text);
}

/* A signed number with its highest byte first. */
static double whole_at(const char *bytes, size_t count)
{
    int64_t value = (unsigned char)bytes[0] > INT8_MAX ? -1 : 0;
    for (size_t i = 0; i < count; i++) {
        value = value * 256 + (unsigned char)bytes[i];
    }
    return (double)value;
}

static bool take_bytes(Span *rest, double count, Span *taken)
{
    if (count < 0 || count > (double)span_length(*rest)) {
        return false;
    }
    *taken = (Span){rest->begin, rest->begin + (size_t)count};
    rest->begin = taken->end;
    return true;
}

static bool take_block(Span *rest, int time_bytes, Region *region)
{
    enum { BEFORE_COUNTS = 16, COUNT_BYTES = 4 };
    enum { UT_FLAGS, STANDARD_FLAGS, LEAPS, CHANGES, KINDS, LETTERS, COUNTS };
    double counts[COUNTS];
    Span part;
    if (!span_take(rest, "TZif") || !take_bytes(rest, BEFORE_COUNTS, &part)) {
        return false;
    }
    for (size_t i = 0; i < COUNTS; i++) {
        if (!take_bytes(rest, COUNT_BYTES, &part)) {
            return false;
        }
        counts[i] = whole_at(part.begin, COUNT_BYTES);
    }
    return counts[KINDS] > 0 && take_bytes(rest, counts[CHANGES] * time_bytes, &region->times) &&
           take_bytes(rest, counts[CHANGES], &region->kinds) &&
           take_bytes(rest, counts[KINDS] * KIND_BYTES, &region->offsets) &&
           take_bytes(rest,
                      counts[LETTERS] + counts[LEAPS] * (time_bytes + COUNT_BYTES) +
                          counts[STANDARD_FLAGS] + counts[UT_FLAGS],
                      &part);
}

bool region_scan(Span bytes, Region *region)
{
    /* The first block repeats the second with shorter times, for old readers. */
    if (!take_block(&bytes, TIME_BYTES / 2, region) || !take_block(&bytes, TIME_BYTES, region) ||
        !span_take(&bytes, "\n")) {
        return false;
    }
    region->rule = span_take_until(&bytes, '\n');
    region->changes = span_length(region->kinds);
    for (size_t i = 0; i < region->changes; i++) {
        if ((unsigned char)region->kinds.begin[i] >= span_length(region->offsets) / KIND_BYTES) {
            return false;
        }
    }
    return true;
}

char *region_load(FileSource files, Span name, Region *region)
{
    const char *folder = getenv("TZDIR");
    Text path = {0};
    text_add(&path, "%s/%.*s", folder && *folder ? folder : "/usr/share/zoneinfo",
             (int)span_length(name), name.begin);
    char *bytes = NULL;
    size_t count = 0;
    const bool is_read =
        files.read && region_is_name(name) &&
        files.read(files.context, text_string(&path), MOST_BYTES, &bytes, &count) == 0;
    text_free(&path);
    if (is_read && count > 0 && region_scan((Span){bytes, bytes + count}, region)) {
        return bytes;
    }
    free(is_read ? bytes : NULL);
    return NULL;
}

static double take_count(Span *rest)
{
    double count = 0;
    for (; !span_empty(*rest) && is_digit(*rest->begin); rest->begin++) {
        count = 10 * count + (*rest->begin - '0');
    }
    return count;
}

/* Takes [+-]h[:mm[:ss]] as seconds, or gives `otherwise`. */
static double take_hours(Span *rest, double otherwise)
{
    const char *begin = rest->begin;
    const double sign = span_take(rest, "-") ? -1 : 1;
    span_take(rest, "+");
    double seconds = SECONDS_PER_HOUR * take_count(rest);
    seconds += span_take(rest, ":") ? 60 * take_count(rest) : 0;
    seconds += span_take(rest, ":") ? take_count(rest) : 0;
    return rest->begin > begin ? sign * seconds : otherwise;
}

static bool take_abbreviation(Span *rest)
{
    return !span_empty(span_take(rest, "<") ? span_take_until(rest, '>') : span_take_letters(rest));
}

/* Takes ",Mm.w.d/time", the w-th weekday d of month m, and gives that clock in `year`; or NAN. */
static double take_change(Span *rest, double year)
{
    const double week = 7.0 * SECONDS_PER_DAY;
    const double month = span_take(rest, ",M") ? take_count(rest) : NAN;
    const double nth = span_take(rest, ".") ? take_count(rest) : NAN;
    const double weekday = span_take(rest, ".") ? take_count(rest) : NAN;
    const double first = date_of_day(year, month, 1);
    double day =
        first + SECONDS_PER_DAY * fmod(weekday - date_weekday(first) + 7, 7) + (nth - 1) * week;
    if (isnan(date_of_day(year, month, 1 + (day - first) / SECONDS_PER_DAY))) {
        day -= week; /* The fifth stands for the last. */
    }
    return day + (span_take(rest, "/") ? take_hours(rest, NAN) : 2 * SECONDS_PER_HOUR);
}

/* A rule counts its hours westwards, as in CST6CDT,M3.2.0,M11.1.0. */
static double zone_by_rule(Span rule, double time)
{
    take_abbreviation(&rule);
    const double standard = 0 - take_hours(&rule, NAN);
    if (!take_abbreviation(&rule)) {
        return standard;
    }
    const double summer = 0 - take_hours(&rule, -standard - SECONDS_PER_HOUR);
    /* A mean year is exact enough, since no clock changes within days of the new year. */
    const double year = 1970 + floor(time / (365.2425 * SECONDS_PER_DAY));
    const double start = take_change(&rule, year) - standard;
    const double end = take_change(&rule, year) - summer;
    if (isnan(start + end)) {
        return NAN;
    }
    return (start < end ? time >= start && time < end : time >= start || time < end) ? summer
                                                                                     : standard;
}

static double zone_at(const Region *region, double time)
{
    size_t passed = 0;
    for (size_t end = region->changes; passed < end;) {
        const size_t middle = (passed + end) / 2;
        if (whole_at(region->times.begin + middle * TIME_BYTES, TIME_BYTES) <= time) {
            passed = middle + 1;
        } else {
            end = middle;
        }
    }
    if (passed == region->changes && !span_empty(region->rule)) {
        return zone_by_rule(region->rule, time);
    }
    const size_t kind = passed > 0 ? (unsigned char)region->kinds.begin[passed - 1] : 0;
    return whole_at(region->offsets.begin + kind * KIND_BYTES, 4);
}

void region_zones(const Region *region, double clock, double zones[2])
{
    for (int later = 0; later < 2; later++) {
        const double zone = zone_at(region, clock + (later ? SECONDS_PER_DAY : -SECONDS_PER_DAY));
        const bool holds = fabs(zone) < SECONDS_PER_DAY && zone_at(region, clock - zone) == zone;
        zones[later] = holds ? zone : NAN;
    }
    zones[0] = isnan(zones[0]) ? zones[1] : zones[0];
    zones[1] = isnan(zones[1]) ? zones[0] : zones[1];
}
