#include "input/table/table_dates.h"

#include <math.h>
#include <stdlib.h>

#include "input/region.h"
#include "input/table/headings.h"
#include "input/table/usgs.h"

static const char ZONE_MEND[] = "give the zone after the path, as FILE +01:00 or FILE Europe/Paris";

/* A title is not trusted for the zone, but must not be overlooked. */
static void warn_of_title(const TableLayout *layout, Faults *faults)
{
    Place place = {layout->source, 1, NULL};
    for (Span above = layout->header.above; !span_empty(above); place.line++) {
        const Span line = span_take_until(&above, '\n');
        TimeHints title = time_none().hints;
        if (heading_has_word(line,
                             "zone timezone tz times dates timestamps offset fuseau zeitzone")) {
            hints_take(line, &title);
        }
        if (!isnan(title.zone) || region_is_name(title.zone_name)) {
            faults_warn(faults, place,
                        "this line mentions a time zone, but the dates have none, and are taken in "
                        "that of start_time; %s",
                        ZONE_MEND);
            return;
        }
    }
}

bool dates_take_zone(TableLayout *layout, Span given, Faults *faults)
{
    TimeCells *time = &layout->time;
    const Place place = {layout->source, layout->header.line, NULL};
    const TableOptions *options = layout->form->options;
    const bool is_compared = options && options->start_has_zone;
    if (!span_empty(given) && !time_is_dated(time) && isnan(layout->epoch.clock)) {
        faults_error(faults, place, "the table has no dates, so '%s' says nothing; remove it",
                     span_excerpt(given).text);
        return false;
    }
    if (!span_empty(given)) {
        time->hints.zone_name = given;
        time->zone_is_given = true;
    }
    if (time->zone_is_given || !time_is_dated(time)) {
        return true;
    }
    if (time_starts_with_zone(time, &layout->first)) {
        time->hints.zone_name = span_of("");
        return true;
    }
    Region region;
    char *rules = options ? region_load(options->files, time->hints.zone_name, &region) : NULL;
    if (rules) {
        free(rules);
        return true;
    }
    if (span_empty(time->hints.zone_name)) {
        if (is_compared) {
            warn_of_title(layout, faults);
        }
        return true;
    }
    /* One clock for the whole run needs no zone, but a column of zones may change its own. */
    const bool matters = is_compared || time->cell[PART_ZONE] != NO_CELL;
    (matters ? faults_error : faults_warn)(faults, place, "the time zone '%s' is not known%s; %s",
                                           span_excerpt(time->hints.zone_name).text,
                                           matters ? "" : ", so the dates are taken to have none",
                                           ZONE_MEND);
    time->hints.zone_name = span_of("");
    return !matters;
}

/* Keeps the rows at which the zone changes, as steps. The times may rise or fall. */
static void keep_zones(const double *times, const double *zones, size_t rows, Polyline *steps,
                       Faults *faults)
{
    size_t count = 1;
    for (size_t row = 1; row < rows; row++) {
        count += zones[row] != zones[row - 1] ? 2 : 0;
    }
    steps->at = faults_need(faults, calloc(count, sizeof(double)));
    steps->value = faults_need(faults, calloc(count, sizeof(double)));
    const bool falls = times[rows - 1] < times[0];
    for (size_t i = 0; steps->at && steps->value && i < rows; i++) {
        const size_t row = falls ? rows - 1 - i : i;
        if (i > 0 && zones[row] != steps->value[steps->count - 1]) {
            steps->at[steps->count] = times[row];
            steps->value[steps->count] = steps->value[steps->count - 1];
            steps->count++;
        } else if (i > 0) {
            continue;
        }
        steps->at[steps->count] = times[row];
        steps->value[steps->count++] = zones[row];
    }
}

/* Gives each row the zone that is named for the whole table. A clock that is set back shows an
 * hour twice, and the order of the rows tells which is meant. */
static bool name_zones(const TableLayout *layout, const Table *table, const double *clocks,
                       double *zones, Faults *faults)
{
    const TableOptions *options = layout->form->options;
    const Span name = layout->time.hints.zone_name;
    Place place = {layout->source, layout->header.line, NULL};
    Region region;
    double both[2];
    const bool is_fixed = date_scan_zone(name, &both[0]);
    char *bytes = is_fixed || !options ? NULL : region_load(options->files, name, &region);
    if (!is_fixed && !bytes) {
        faults_error(faults, place,
                     "the time zone '%s' is not in this computer's database; check its spelling, "
                     "install tzdata, or give its hours after the path, as FILE +01:00",
                     span_excerpt(name).text);
        return false;
    }
    both[1] = both[0];
    const bool falls = clocks[table->rows - 1] < clocks[0];
    double last = -INFINITY;
    bool good = true;
    for (size_t i = 0; i < table->rows && good; i++) {
        const size_t row = falls ? table->rows - 1 - i : i;
        if (bytes) {
            region_zones(&region, clocks[row], both);
        }
        good = !isnan(both[0]) &&
               (isnan(zones[row]) || zones[row] == both[0] || zones[row] == both[1]);
        if (!good) {
            place.line = table->lines[row];
            faults_error(faults, place, "%s is no time in the zone %s; %s",
                         date_word((Date){clocks[row], zones[row]}, 0).text,
                         span_excerpt(name).text,
                         isnan(zones[row]) ? "if the clock has no summer time, give its hours "
                                             "after the path, as FILE +01:00"
                                           : "keep one of the two zones");
        }
        zones[row] = isnan(zones[row]) ? both[clocks[row] - both[0] <= last] : zones[row];
        last = clocks[row] - zones[row];
    }
    free(bytes);
    return good;
}

/* Clocks change by an hour in the night, and summer time starts on a Sunday. */
static void warn_of_summer_time(const TableLayout *layout, const Table *table, const double *clocks,
                                Faults *faults)
{
    for (size_t row = 1; row < table->rows && table->rows > 2; row++) {
        const double step = fabs(clocks[row] - clocks[row - 1]);
        const double before = row > 1 ? fabs(clocks[row - 1] - clocks[row - 2]) : NAN;
        const double after = row + 1 < table->rows ? fabs(clocks[row + 1] - clocks[row]) : NAN;
        const double clock = fmax(clocks[row], clocks[row - 1]);
        const double hour =
            (clock - SECONDS_PER_DAY * floor(clock / SECONDS_PER_DAY)) / SECONDS_PER_HOUR;
        const bool is_back =
            step == 0 && (hour <= 3 || hour == 23) && fmin(before, after) == SECONDS_PER_HOUR;
        const bool is_on = before == after && before <= SECONDS_PER_HOUR && hour >= 1 &&
                           hour <= 4 && step == before + SECONDS_PER_HOUR &&
                           date_weekday(clock) == 0;
        if (is_back || is_on) {
            faults_warn(faults, (Place){layout->source, table->lines[row], NULL},
                        "%s %s; if summer time %s here, the later rows are an hour off, so %s",
                        date_word((Date){clock, NAN}, 0).text,
                        is_back ? "comes twice, and is read as a step" : "comes an hour late",
                        is_back ? "ends" : "starts", ZONE_MEND);
            return;
        }
    }
}

/* The USGS code of the statistic that a column's values are of their day; or nothing. */
static Span statistic_of(const TableLayout *layout, size_t column)
{
    const Row *headings = &layout->header.headings;
    Span statistic = usgs_codes(layout_heading(layout, column)).statistic;
    for (int i = 0; i < (int)headings->count && span_empty(statistic); i++) {
        statistic = heading_has_word(headings->cells[i], "stat statistic")
                        ? row_cell(&layout->first, i)
                        : statistic;
    }
    return heading_is_mean(layout_title(layout, column)) || heading_is_mean(statistic)
               ? span_of("00003")
           : usgs_is_code(statistic) ? statistic
                                     : span_of("");
}

/* A day's mean belongs to its noon. The USGS statistic 3hhmm is a reading at that time of day. */
static void place_within_days(const TableLayout *layout, Table *table, double *times,
                              Faults *faults)
{
    const size_t column = layout_values(layout);
    const Place place = {layout->source, layout->header.line, NULL};
    Span statistic = statistic_of(layout, column);
    bool is_daily = false;
    for (size_t row = 1; row < table->rows; row++) {
        is_daily |= fabs(times[row] - times[row - 1]) == SECONDS_PER_DAY;
    }
    const bool is_depth =
        layout->form->columns[column].unit == UNIT_RAIN && layout->stated[column] == UNIT_METRE;
    if (span_empty(statistic) || is_depth ||
        !(is_daily || !span_empty(usgs_codes(layout_heading(layout, column)).statistic))) {
        return;
    }
    WrittenDate moment = {{0, 0}, NAN, false};
    const bool is_mean = span_is(statistic, "00003");
    const bool is_reading = *statistic.begin == '3' &&
                            date_add_time((Span){statistic.begin + 1, statistic.end}, &moment);
    table->stands_at_noon = !is_reading;
    for (size_t row = 0; row < table->rows; row++) {
        times[row] += is_reading ? moment.clock[DAY_FIRST] : 0.5 * SECONDS_PER_DAY;
    }
    if (is_mean || is_reading) {
        faults_note(faults, place, "each value is %s",
                    is_mean ? "the mean of its day, and stands at noon"
                            : "a reading at the time of day that its statistic gives");
    } else {
        faults_warn(faults, place,
                    "the statistic %s is not the day's mean, 00003, but each value is put at noon "
                    "as if it were; choose the means if the file has them",
                    span_excerpt(statistic).text);
    }
}

/* Turns the clocks into UTC, if they have zones. */
static void apply_zones(Table *table, double *times, const double *zones, Faults *faults)
{
    table->dated = true;
    if (!isnan(zones[0])) {
        for (size_t row = 0; row < table->rows; row++) {
            times[row] -= zones[row];
        }
        keep_zones(times, zones, table->rows, &table->zones, faults);
    }
}

static void warn_of_odd_dates(const TableLayout *layout, const Table *table, size_t column,
                              Place place, Faults *faults)
{
    const double first = table->values[column][0];
    if (first >= date_of_day(1899, 12, 30) && first < date_of_day(1900, 1, 1)) {
        faults_warn(faults, place,
                    "a spreadsheet gives this date to a time of day that has none; if the day is "
                    "in another column, save this one as hh:mm");
    }
    if (column > 0 && table->whole_days &&
        heading_has_word(layout_heading(layout, layout_values(layout)), "peak max maximum mark")) {
        faults_warn(faults, place,
                    "each value is compared with that at the start of its day; to compare it with "
                    "the run's highest, remove the dates");
    }
}

void dates_settle(const TableLayout *layout, Table *table, size_t column, Readings *dates,
                  Faults *faults)
{
    const TableOptions *options = layout->form->options;
    const DateOrder stated = layout->time.hints.order != ORDER_UNKNOWN || !options
                                 ? layout->time.hints.order
                                 : options->date_order;
    const Place place = {layout->source, table->lines[0], layout->form->columns[column].name};
    const DateOrder order =
        time_choose(dates, table, stated, layout->form->any_order, place, faults);
    if (order == ORDER_UNKNOWN) {
        return;
    }
    double *times = table->values[column] = dates->clock[order];
    dates->clock[order] = NULL;
    warn_of_odd_dates(layout, table, column, place, faults);
    if (table->whole_days) {
        place_within_days(layout, table, times, faults);
    }
    if (!span_empty(layout->time.hints.zone_name) &&
        !name_zones(layout, table, times, dates->zones, faults)) {
        return;
    }
    if (isnan(dates->zones[0]) && column == 0) {
        warn_of_summer_time(layout, table, times, faults);
    }
    faults_note(faults, place, "the dates go from %s to %s",
                date_word((Date){times[0], dates->zones[0]}, 0).text,
                date_word((Date){times[table->rows - 1], dates->zones[table->rows - 1]}, 0).text);
    apply_zones(table, times, dates->zones, faults);
}

void dates_count_from_epoch(const TableLayout *layout, Table *table, size_t column, Faults *faults)
{
    Date epoch = layout->epoch;
    double *times = table->values[column];
    if (layout->time.zone_is_given &&
        !name_zones(layout, &(Table){.rows = 1, .lines = table->lines}, &epoch.clock, &epoch.zone,
                    faults)) {
        return;
    }
    table->dated = true;
    for (size_t row = 0; row < table->rows; row++) {
        times[row] += epoch.clock - (isnan(epoch.zone) ? 0 : epoch.zone);
    }
    if (!isnan(epoch.zone)) {
        keep_zones(times, &epoch.zone, 1, &table->zones, faults);
    }
}
