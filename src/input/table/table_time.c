#include "input/table/table_time.h"

#include <math.h>
#include <string.h>

#include "input/region.h"
#include "input/table/headings.h"
#include "input/table/table_picks.h"

static const char DATE_WORDS[] =
    "date datetime timestamp datum fecha tanggal yyyy yyyymmdd yyyymmddhh yyyymmddhhmm day mess";

static const char *const PART_NAMES[TIME_PARTS] = {
    [PART_DATE] = "",
    [PART_CLOCK] = "time hhmm hrmn heure uhrzeit zeit hora jam",
    [PART_HALF] = "am pm ampm meridiem",
    [PART_ZONE] = "tz timezone zone fuseau zeitzone",
    [PART_YEAR] = "year yr yyyy yy annee ann\u00e9e jahr a\u00f1o tahun year_nu",
    [PART_MONTH] = "month mon mnth mo mm mois monat mes bulan month_nu",
    [PART_DAY] = "day dy da dd jour tag d\u00eda dia day_nu",
    [PART_HOUR] = "hour hr hh heure stunde hora jam",
    [PART_MINUTE] = "minute min mi mn mm",
    [PART_SECOND] = "second sec ss",
};

/* The first cell from `from` on that is headed as `part`. */
static int find_part(const Row *headings, TimePart part, int from)
{
    for (int i = from; i < (int)headings->count; i++) {
        const Span heading = headings->cells[i];
        if (part == PART_ZONE || part == PART_HALF ? heading_has_word(heading, PART_NAMES[part])
                                                   : span_index(heading, PART_NAMES[part]) >= 0) {
            return i;
        }
    }
    return NO_CELL;
}

/* Of several dates the named one or else the first is taken, unless it stands still while another
 * runs: it is then that of the series or of the download. Beside a clock, a date stands still for a
 * whole day. */
static int find_date(const Row *headings, const Row *first, const size_t *changes, int named)
{
    bool has_clock = find_part(headings, PART_HOUR, 0) != NO_CELL ||
                     find_part(headings, PART_CLOCK, 0) != NO_CELL;
    for (size_t i = 0; i < first->count; i++) {
        has_clock |= cell_kind(first->cells[i]) == CELL_CLOCK;
    }
    int found = NO_CELL;
    bool is_day_of_clock = false;
    for (int i = 0; i < (int)first->count; i++) {
        WrittenDate date;
        const bool said_so =
            heading_has_word(row_cell(headings, i), DATE_WORDS) ||
            (headings->count == 0 && i == 0 && span_length(first->cells[0]) >= strlen("YYYYMMDD"));
        if (!date_scan(first->cells[i], said_so, &date)) {
            continue;
        }
        if (found == NO_CELL || (i == named && 2 * changes[i] >= changes[found]) ||
            (changes[i] > 2 * changes[found] && !(is_day_of_clock && date.has_time))) {
            found = i;
            is_day_of_clock = has_clock && !date.has_time;
        }
    }
    return found;
}

bool time_is_military(Span cell)
{
    return span_length(cell) == strlen("HHMM") && *cell.begin == '0' && number_scan(cell).mark == 0;
}

/* A length of time is no time of day, and the time of a peak is not that of a day's mean. */
static int find_clock(const Row *headings, const Row *first, int date)
{
    bool has_mean = false;
    for (size_t i = 0; i < headings->count; i++) {
        has_mean |= heading_is_mean(headings->cells[i]);
    }
    for (int i = 0; i < (int)first->count; i++) {
        if (heading_has_word(row_cell(headings, i), "duration interval period travel lag") ||
            (has_mean && heading_has_word(row_cell(headings, i), "peak max maximum min minimum"))) {
            continue;
        }
        const bool is_named = span_index(row_cell(headings, i), PART_NAMES[PART_CLOCK]) >= 0;
        if (cell_kind(first->cells[i]) == CELL_CLOCK ||
            ((is_named || (headings->count == 0 && i == date + 1)) &&
             time_is_military(first->cells[i]))) {
            return i;
        }
    }
    return NO_CELL;
}

static void find_day_parts(const Row *headings, const Row *first, TimeCells *time)
{
    int *cell = time->cell;
    const double day =
        date_of_day(number_scan(row_cell(first, 0)).value, number_scan(row_cell(first, 1)).value,
                    number_scan(row_cell(first, 2)).value);
    const bool is_bare =
        headings->count == 0 && first->count >= 4 && day >= date_of_day(1800, 1, 1);
    for (TimePart part = PART_YEAR; part <= PART_DAY; part++) {
        cell[part] = is_bare ? (int)(part - PART_YEAR) : find_part(headings, part, 0);
    }
    if (cell[PART_YEAR] == NO_CELL || cell[PART_MONTH] == NO_CELL || cell[PART_DAY] == NO_CELL) {
        cell[PART_YEAR] = cell[PART_MONTH] = cell[PART_DAY] = NO_CELL;
    }
}

static void find_time_of_day(const Row *headings, const Row *first, TimeCells *time)
{
    int *cell = time->cell;
    cell[PART_CLOCK] = find_clock(headings, first, cell[PART_DATE]);
    int from = 0;
    for (TimePart part = PART_HOUR; part <= PART_SECOND && cell[PART_CLOCK] == NO_CELL; part++) {
        cell[part] = find_part(headings, part, from);
        /* Away from the hour, Min is a minimum. */
        if (cell[part] == NO_CELL ||
            (cell[part] > from && span_is(headings->cells[cell[part]], "min") &&
             picks_find_cell(headings, 0, span_of("max")) != NO_CELL)) {
            cell[part] = NO_CELL;
            break;
        }
        from = cell[part] + 1;
    }
}

bool time_is_zone(Span text)
{
    double zone;
    return region_is_name(text) || date_scan_zone(text, &zone);
}

/* NAN if it is not known. GST is Guam's time to the USGS, but the Gulf's to others. */
static double zone_of_cell(const TimeCells *time, Span cell)
{
    double zone;
    cell = time->is_usgs && span_is(cell, "gst") ? span_of("+10") : cell;
    return !span_empty(cell) && date_scan_zone(cell, &zone) ? zone : NAN;
}

/* Under any heading, a cell can only be a zone if it names a region, UTC or an offset. An
 * abbreviation will not do, since EST may as well flag an estimate. */
static void find_zone(const Row *headings, const Row *first, TimeCells *time)
{
    int cell = find_part(headings, PART_ZONE, 0);
    /* Zone A is a flood zone. */
    cell = span_length(row_cell(first, cell)) == 1 && !time_is_zone(row_cell(first, cell)) &&
                   !heading_has_word(row_cell(headings, cell), "time tz timezone")
               ? NO_CELL
               : cell;
    for (int i = 0; i < (int)first->count && cell == NO_CELL; i++) {
        Span text = first->cells[i];
        const bool is_plain = span_has(text, "/") || span_has(text, ":") ||
                              span_index(span_take_letters(&text), "utc gmt") >= 0;
        cell = is_plain && time_is_zone(first->cells[i]) ? i : NO_CELL;
    }
    /* A heading such as "Date (zone UTC+1)" is that of the date itself. */
    const bool is_own = cell != time->cell[PART_DATE] && cell != time->cell[PART_CLOCK];
    time->cell[PART_ZONE] = is_own ? cell : NO_CELL;
    time->is_usgs = span_is(row_cell(headings, cell), "tz_cd");
    time->first_zone = row_cell(first, time->cell[PART_ZONE]);
    time->first_offset = zone_of_cell(time, time->first_zone);
    if (!span_empty(time->first_zone) && isnan(time->first_offset)) {
        time->hints.zone_name = time->first_zone;
    }
}

TimeCells time_none(void)
{
    TimeCells time = {.hints = {NAN, span_of(""), ORDER_UNKNOWN, false},
                      .first_zone = span_of(""),
                      .first_offset = NAN};
    for (TimePart part = 0; part < TIME_PARTS; part++) {
        time.cell[part] = NO_CELL;
    }
    return time;
}

TimeCells time_find(const Row *headings, const Row *first, const size_t *changes, int named)
{
    TimeCells time = time_none();
    const int date_cell = find_date(headings, first, changes, named);
    const Span elapsed = row_cell(first, named);
    if (cell_kind(elapsed) == CELL_NUMBER && !(time_is_military(elapsed) && date_cell != NO_CELL)) {
        return time;
    }
    time.cell[PART_DATE] = date_cell;
    WrittenDate date = {.has_time = false};
    if (!date_scan(row_cell(first, date_cell), true, &date)) {
        find_day_parts(headings, first, &time);
    }
    if (time_is_dated(&time)) {
        /* A spreadsheet may have given every date the time 00:00. */
        if (!date.has_time ||
            fmod(fmax(date.clock[DAY_FIRST], date.clock[MONTH_FIRST]), SECONDS_PER_DAY) == 0) {
            find_time_of_day(headings, first, &time);
        }
        hints_take(row_cell(headings, time.cell[PART_DATE]), &time.hints);
        hints_take(row_cell(headings, time.cell[PART_CLOCK]), &time.hints);
        hints_take(row_cell(headings, time.cell[PART_HOUR]), &time.hints);
        const int half = find_part(headings, PART_HALF, 0);
        time.cell[PART_HALF] = span_index(row_cell(first, half), "am pm") >= 0 ? half : NO_CELL;
        find_zone(headings, first, &time);
    }
    return time;
}

static double number_in(const Row *row, int cell)
{
    const Number number = number_scan(row_cell(row, cell));
    return number.form == NUMBER_OK ? number.value : NAN;
}

static bool read_day(const TimeCells *time, const Row *row, WrittenDate *date)
{
    const int *cell = time->cell;
    if (cell[PART_DATE] != NO_CELL) {
        return date_scan(row_cell(row, cell[PART_DATE]), true, date);
    }
    const double year = number_in(row, cell[PART_YEAR]);
    const double day =
        date_of_day(year, number_in(row, cell[PART_MONTH]), number_in(row, cell[PART_DAY]));
    *date = (WrittenDate){{day, day}, NAN, false};
    return !isnan(day) && year >= 100;
}

/* The cell at fault, or NO_CELL. A date that has its own time of day needs no other. */
static int add_time_of_day(const TimeCells *time, const Row *row, WrittenDate *date)
{
    static const double SECONDS[] = {SECONDS_PER_HOUR, 60, 1};
    const int *cell = time->cell;
    if (fmod(fmax(date->clock[DAY_FIRST], date->clock[MONTH_FIRST]), SECONDS_PER_DAY) != 0) {
        return NO_CELL;
    }
    if (cell[PART_CLOCK] != NO_CELL && !date_add_time(row_cell(row, cell[PART_CLOCK]), date)) {
        return cell[PART_CLOCK];
    }
    for (TimePart part = PART_HOUR; part <= PART_SECOND && cell[part] != NO_CELL; part++) {
        const double count = number_in(row, cell[part]);
        if (!(count >= 0 && count <= (part == PART_HOUR ? 24 : 60))) {
            return cell[part];
        }
        date->clock[DAY_FIRST] += count * SECONDS[part - PART_HOUR];
        date->clock[MONTH_FIRST] += count * SECONDS[part - PART_HOUR];
        date->has_time = true;
    }
    return NO_CELL;
}

/* Moves the time to the half of the day that a cell gives. */
static void move_to_half(Span cell, WrittenDate *date)
{
    const double half_day = 0.5 * SECONDS_PER_DAY;
    const int half = date->has_time ? span_index(cell, "am pm") : -1;
    for (DateOrder order = DAY_FIRST; half >= 0 && order <= MONTH_FIRST; order++) {
        const double day = SECONDS_PER_DAY * floor(date->clock[order] / SECONDS_PER_DAY);
        date->clock[order] = day + half * half_day + fmod(date->clock[order] - day, half_day);
    }
}

bool time_read(const TimeCells *time, const Row *row, Place place, WrittenDate *date,
               Faults *faults)
{
    if (!read_day(time, row, date)) {
        if (time->cell[PART_DATE] == NO_CELL) {
            faults_error(
                faults, place,
                "the year, month and day are not a date; mend them, with four digits for the year");
        } else {
            faults_error(
                faults, place,
                "'%s' is not a date, as the first row has; write one such as 2021-06-01 14:30",
                span_excerpt(row_cell(row, time->cell[PART_DATE])).text);
        }
        return false;
    }
    const int bad = add_time_of_day(time, row, date);
    if (bad != NO_CELL) {
        faults_error(faults, place, "'%s' is not a time of day; write one from 00:00 to 24:00",
                     span_excerpt(row_cell(row, bad)).text);
        return false;
    }
    move_to_half(row_cell(row, time->cell[PART_HALF]), date);
    const Span zone = row_cell(row, time->cell[PART_ZONE]);
    const bool is_first = span_equal(zone, time->first_zone);
    if (isnan(date->zone)) {
        date->zone = is_first ? time->first_offset : zone_of_cell(time, zone);
    }
    if (isnan(date->zone) && !span_empty(zone) && !is_first &&
        !(time->zone_is_given && region_is_name(time->hints.zone_name))) {
        faults_error(faults, place,
                     "the time zone '%s' is not that of the first row, nor a known abbreviation; "
                     "write it as UTC or +01:00",
                     span_excerpt(zone).text);
        return false;
    }
    date->zone = isnan(date->zone) ? time->hints.zone : date->zone;
    return true;
}

bool time_starts_with_zone(const TimeCells *time, const Row *row)
{
    WrittenDate date;
    return !read_day(time, row, &date) || add_time_of_day(time, row, &date) != NO_CELL ||
           !isnan(date.zone) || !isnan(time->first_offset) ||
           (!isnan(time->hints.zone) && span_empty(time->first_zone));
}

/* The first row that is no date in this reading, or `rows`. */
static size_t first_impossible(const double *clock, size_t rows)
{
    size_t row = 0;
    while (row < rows && !isnan(clock[row])) {
        row++;
    }
    return row;
}

static bool is_in_order(const double *clock, const double *zones, size_t rows)
{
    bool rises = false;
    bool falls = false;
    for (size_t row = 1; row < rows; row++) {
        const double step =
            clock[row] - clock[row - 1] - (isnan(zones[row]) ? 0 : zones[row] - zones[row - 1]);
        rises |= step > 0;
        falls |= step < 0;
    }
    return !(rises && falls);
}

DateOrder time_choose(const Readings *readings, const Table *table, DateOrder stated,
                      bool any_order, Place place, Faults *faults)
{
    const size_t rows = table->rows;
    double *const *clock = readings->clock;
    const size_t not_day_first = first_impossible(clock[DAY_FIRST], rows);
    const size_t not_month_first = first_impossible(clock[MONTH_FIRST], rows);
    if (not_day_first < rows && not_month_first < rows) {
        place.line = table->lines[not_day_first];
        faults_error(faults, place,
                     "this date starts with the month, but that on line %zu with the day; write "
                     "them all one way, best as YYYY-MM-DD",
                     table->lines[not_month_first]);
        return ORDER_UNKNOWN;
    }
    if (not_day_first < rows || not_month_first < rows) {
        return not_day_first < rows ? MONTH_FIRST : DAY_FIRST;
    }
    size_t open = 0;
    while (open < rows && clock[DAY_FIRST][open] == clock[MONTH_FIRST][open]) {
        open++;
    }
    if (open == rows || stated != ORDER_UNKNOWN) {
        return open == rows ? DAY_FIRST : stated;
    }
    const bool by_day = is_in_order(clock[DAY_FIRST], readings->zones, rows);
    if (!any_order && by_day != is_in_order(clock[MONTH_FIRST], readings->zones, rows)) {
        return by_day ? DAY_FIRST : MONTH_FIRST;
    }
    place.line = table->lines[open];
    faults_error(faults, place,
                 "no row shows whether this is %.10s or %.10s; set date_order to dmy for the "
                 "first, or mdy for the second",
                 date_word((Date){clock[DAY_FIRST][open], NAN}, 0).text,
                 date_word((Date){clock[MONTH_FIRST][open], NAN}, 0).text);
    return ORDER_UNKNOWN;
}
